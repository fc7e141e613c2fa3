import type { Job, Outcome } from "#wasm";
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
