// Declares `Symbol.dispose`, which frees an object, for projects whose own settings do not.
/// <reference lib="esnext.disposable" />

export * from "./api.js";
export type {
  Algorithm,
  End,
  Endpoint,
  Figures,
  Gear,
  Generation,
  InputFault,
  Obstacle,
  Outcome,
  Path,
  PlanOptions,
  Progress,
  Sample,
  Scene,
  Smoothing,
  Solver,
  Stage,
  Status,
  Vehicle,
} from "./wasm/lattice_planner.js";
