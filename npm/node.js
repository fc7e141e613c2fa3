import { readFileSync } from "node:fs";
import { initSync } from "./wasm/lattice_planner.js";

initSync({ module: readFileSync(new URL("wasm/lattice_planner_bg.wasm", import.meta.url)) });

export * from "./api.js";
