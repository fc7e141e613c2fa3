/** The main thread's WebAssembly: the editor and its painter. */

import init, { SceneStage } from "#wasm";
import firstScene from "../../scenes/parking-lot.json?raw";
import { plannerModule } from "./workers/modules";

await init({ module_or_path: await plannerModule });

const canvas = (): HTMLCanvasElement => document.createElement("canvas");

export const canvases = [canvas(), canvas(), canvas()] as const;
export const stage: SceneStage = new SceneStage(...canvases, firstScene);
