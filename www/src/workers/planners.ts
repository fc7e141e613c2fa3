/** The two threads that plan the path in view. */

import type { Job } from "#wasm";
import { firstModule, wholeModule } from "./modules";
import { shippedSet } from "./shipped";
import { Thread } from "./thread";

const LOT_SET = "parking";

const forLots = new Thread(() => firstModule);
const forAnything = new Thread(wholeModule);
const warmed = new Map<Thread, Promise<void>>();

/**
 * The thread for a job, once it is warm. With a road, the set for lots is refused before any
 * planning. `www/bindgen/src/bin/split/reach.rs` has the other half of this rule.
 */
export async function threadFor({ set, options }: Omit<Job, "scene">): Promise<Thread> {
  const isUsual = (options.algorithm ?? "prac") === "prac" && options.lambda !== 1;
  const thread = set === LOT_SET && isUsual ? forLots : forAnything;
  await warm(thread);
  return thread;
}

/** Begins while the rest of the page loads. */
export function warmPlanner(): void {
  void warm(forLots);
}

/** A failure is left for the first plan to meet and report. */
export function warm(thread: Thread): Promise<void> {
  if (!warmed.has(thread)) {
    const set = shippedSet(LOT_SET).catch(() => undefined);
    const warming = thread.call(async (worker) => {
      const bytes = await set;
      if (bytes) await worker.warm(bytes);
    });
    warmed.set(
      thread,
      warming.catch(() => undefined),
    );
  }
  return warmed.get(thread) ?? Promise.resolve();
}
