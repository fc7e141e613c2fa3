import init from "./wasm/lattice_planner.js";

await init();

export * from "./api.js";
