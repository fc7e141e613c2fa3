/** The main thread's WebAssembly: the editor and its painter. */

import { XzReadableStream } from "xz-decompress";
import init, { SceneStage } from "#wasm";
import firstScene from "../../scenes/parking-lot.json?raw";
import wasmUrl from "../wasm/lattice_planner_bg.wasm.xz?url";

/** Compiled once, and shared with every worker. */
export const wasmModule: WebAssembly.Module = await compile(await fetch(wasmUrl));
await init({ module_or_path: wasmModule });

const canvas = (): HTMLCanvasElement => document.createElement("canvas");

export const canvases = [canvas(), canvas(), canvas()] as const;
export const stage: SceneStage = new SceneStage(...canvases, firstScene);

async function compile({ ok, status, body }: Response): Promise<WebAssembly.Module> {
  if (!ok || !body) throw new Error(`its download failed with the status ${status}`);
  const headers = { "content-type": "application/wasm" };
  return WebAssembly.compileStreaming(new Response(new XzReadableStream(body), { headers }));
}
