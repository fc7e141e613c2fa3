/** The page's two WebAssembly modules, from the features `page-planner` and `page-tools`. */

import plannerUrl from "../../wasm/planner/lattice_planner_bg.wasm?url";
import toolsUrl from "../../wasm/tools/lattice_planner_bg.wasm?url";

/** The editor, its picture and the planners. */
export const plannerModule: Promise<WebAssembly.Module> = compile(plannerUrl);

let tools: Promise<WebAssembly.Module> | undefined;

/** The generator and the file readers. It is fetched when first asked for, and after a failure. */
export function toolsModule(): Promise<WebAssembly.Module> {
  tools ??= compile(toolsUrl).catch(() => {
    tools = undefined;
    throw new Error("The lab and the file readers could not be fetched. Check your connection.");
  });
  return tools;
}

/** It does not stream, because that fails on a host that gives WebAssembly the wrong media type. */
async function compile(address: string): Promise<WebAssembly.Module> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`its download failed with the status ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}
