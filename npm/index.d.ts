// Declares `Symbol.dispose`, which frees an object, for projects whose own settings do not.
/// <reference lib="esnext.disposable" />

export * from "./api.js";
export type {
  Algorithm,
  Change,
  End,
  Endpoint,
  Figures,
  FootprintVehicle,
  Gear,
  Generation,
  InputFault,
  Obstacle,
  Outcome,
  Path,
  PlanOptions,
  Progress,
  Replanned,
  Sample,
  Scene,
  Smoothing,
  Solver,
  Stage,
  Status,
  Tolerance,
  Vehicle,
  Via,
  Zone,
} from "./wasm/lattice_planner.js";
