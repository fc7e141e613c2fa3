// The package's whole surface. The rest of what wasm-bindgen writes is not promised.
export {
  ControlSet,
  ControlSetGenerator,
  Planner,
  Planning,
  plan,
  Replanner,
  Trajectory,
} from "./wasm/lattice_planner.js";
