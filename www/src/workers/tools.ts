import { toolsModule } from "./modules";
import { Thread } from "./thread";
import type { ToolsApi } from "./tools-worker";

export function newToolsThread(): Thread<ToolsApi> {
  const spawn = () => new Worker(new URL("./tools-worker.ts", import.meta.url), { type: "module" });
  return new Thread(spawn, toolsModule);
}
