/** The main thread's WebAssembly: the editor and its painter. */

import init, { SceneStage } from "#wasm";
import firstScene from "../../scenes/parking-lot.json?raw";
import wasmUrl from "../wasm/lattice_planner_bg.wasm?url";

/** Compiled once, and shared with every worker. */
export const wasmModule: WebAssembly.Module = await compile(await fetch(wasmUrl));
await init({ module_or_path: wasmModule });

const canvas = (): HTMLCanvasElement => document.createElement("canvas");

export const canvases = [canvas(), canvas(), canvas()] as const;
export const stage: SceneStage = new SceneStage(...canvases, firstScene);

async function compile(response: Response): Promise<WebAssembly.Module> {
  // Streaming needs a media type that not every static host sends.
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}
