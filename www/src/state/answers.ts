import type { InputFault, Job, Outcome } from "#wasm";
import { messageOf } from "../format";
import type { Thread } from "../workers/thread";
import { setBytes } from "./control-sets";
import type { Answer } from "./store";

/**
 * Plans a job on a thread. After each slice of work it yields the new answer, if there is one.
 * Leaving the loop cancels the plan.
 */
export async function* answers(thread: Thread, job: Job): AsyncGenerator<Answer | undefined> {
  try {
    await thread.provideSet(job.set, await setBytes(job.set));
    const { fault } = await thread.call(async (worker) => worker.begin(job));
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

/** The index of the waypoint that a fault finds blocked, if it does. */
export function blockedVia({ field }: InputFault): number | undefined {
  const index = field?.match(/^via\[(\d+)\]$/)?.[1];
  return index === undefined ? undefined : Number(index);
}
