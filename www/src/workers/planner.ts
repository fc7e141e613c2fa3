/** The thread that plans the path in view. */

import farBay from "../../../scenes/next-aisle.json?raw";
import road from "../../../scenes/road.json?raw";
import kerb from "../../../scenes/tight-parallel.json?raw";
import { plannerModule } from "./modules";
import type { PlannerApi } from "./planner-worker";
import { shippedSet } from "./shipped";
import { Thread } from "./thread";

export function newPlannerThread(): Thread<PlannerApi> {
  const spawn = () =>
    new Worker(new URL("./planner-worker.ts", import.meta.url), { type: "module" });
  return new Thread(spawn, () => plannerModule);
}

export const planner = newPlannerThread();

export const warmForLots = warmer("parking", [farBay, kerb]);
const warmForRoads = warmer("route", [road]);

/** Resolves once the planner has run the code that plans with this set. */
export function warmFor(setName: string): Promise<void> {
  return setName === "route" ? warmForRoads() : warmForLots();
}

/** Warms the planner once. A failure is left for the first plan to meet and report. */
function warmer(setName: string, scenes: string[]): () => Promise<void> {
  let warming: Promise<unknown> | undefined;
  return async () => {
    const set = shippedSet(setName).catch(() => undefined);
    warming ??= planner
      .call(async (worker) => {
        const bytes = await set;
        if (bytes) await worker.warm(bytes, scenes);
      })
      .catch(() => undefined);
    await warming;
  };
}
