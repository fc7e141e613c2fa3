// Declares `Symbol.dispose`, which frees an object, for projects whose own settings do not.
/// <reference lib="esnext.disposable" />

export * from "./api.js";
export type {
  Algorithm,
  Cause,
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
  Rule,
  Sample,
  Scene,
  Smoothing,
  Solver,
  Stage,
  Status,
  Tolerance,
  Vehicle,
  Via,
  Violation,
  Zone,
} from "./wasm/lattice_planner.js";
