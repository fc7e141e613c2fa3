import type { Remote } from "comlink";
import type { Job, Outcome } from "#wasm";
import { messageOf } from "../format";
import type { PlannerApi } from "../workers/planner-worker";
import type { Thread } from "../workers/thread";
import { setBytes } from "./control-sets";
import type { Answer } from "./store";

/** The control sets that each worker has been given. One that starts afresh has none. */
const givenSets = new WeakMap<Remote<PlannerApi>, Map<string, Uint8Array>>();

/** Calls a planner's worker once it has the named control set. */
export async function callWithSet<T>(
  thread: Thread<PlannerApi>,
  setName: string,
  action: (worker: Remote<PlannerApi>) => Promise<T>,
): Promise<T> {
  const bytes = await setBytes(setName);
  return thread.call(async (worker) => {
    const given = givenSets.get(worker) ?? new Map<string, Uint8Array>();
    givenSets.set(worker, given);
    if (given.get(setName) !== bytes) await worker.addSet(setName, bytes);
    given.set(setName, bytes);
    return action(worker);
  });
}

/**
 * Plans a job on a thread. After each slice of work it yields the new answer, if there is one.
 * Leaving the loop cancels the plan.
 */
export async function* answers(
  thread: Thread<PlannerApi>,
  job: Job,
): AsyncGenerator<Answer | undefined> {
  try {
    const { fault } = await callWithSet(thread, job.set, async (worker) => worker.begin(job));
    if (fault) return yield { fault };
    let first: Outcome | undefined;
    for (let done = false; !done; ) {
      const report = await thread.call((worker) => worker.advance());
      done = report?.done ?? false;
      first ??= report?.outcome;
      yield report && first && { ...report, first };
    }
  } catch (error) {
    yield { fault: { message: messageOf(error) } };
  }
}
