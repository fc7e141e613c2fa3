/** The two threads that plan the path in view. */

import type { Job } from "#wasm";
import farBay from "../../../scenes/next-aisle.json?raw";
import road from "../../../scenes/road.json?raw";
import kerb from "../../../scenes/tight-parallel.json?raw";
import { firstModule, wholeModule } from "./modules";
import { shippedSet } from "./shipped";
import { Thread } from "./thread";

export const forLots = new Thread(() => firstModule);
const forAnything = new Thread(wholeModule);

const warmForLots = warmer(forLots, "parking", [farBay, kerb]);
const warmForRoads = warmer(forAnything, "route", [road]);
const warmForOthers = warmer(forAnything, "parking", [farBay, kerb]);

/**
 * The thread for a job, once it is warm. A road is refused with the set for lots before any
 * planning. `www/bindgen/src/bin/split/reach.rs` has the other half of this rule.
 */
export function threadFor({ set, options }: Omit<Job, "scene">): Promise<Thread> {
  const isUsual = (options.algorithm ?? "prac") === "prac" && options.lambda !== 1;
  if (set === "parking" && isUsual) return warmForLots();
  return set === "route" ? warmForRoads() : warmForOthers();
}

/** Begins while the rest of the page loads. */
export function warmPlanner(): void {
  void warmForLots();
}

/** Warms the thread once. A failure is left for the first plan to meet and report. */
function warmer(thread: Thread, setName: string, scenes: string[]): () => Promise<Thread> {
  let warming: Promise<unknown> | undefined;
  return async () => {
    const set = shippedSet(setName).catch(() => undefined);
    warming ??= thread
      .call(async (worker) => {
        const bytes = await set;
        if (bytes) await worker.warm(bytes, scenes);
      })
      .catch(() => undefined);
    await warming;
    return thread;
  };
}
