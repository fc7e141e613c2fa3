/** While the comparison is open, runs each planner to its first path on a thread of their own. */

import { effect } from "@preact/signals";
import type { Algorithm } from "#wasm";
import { stage } from "../stage";
import { latestOnly } from "../workers/latest";
import { Thread } from "../workers/thread";
import type { Job } from "../workers/worker";
import { answers } from "./answers";
import { customSet, setName } from "./control-sets";
import { type Answer, comparison, dragging, options, revision, tab } from "./store";

export const PLANNERS: [Exclude<Algorithm, "paper">, string][] = [
  ["prac", "PrAC"],
  ["hybrid-astar", "Hybrid A*"],
  ["smoothed-hybrid-astar", "Smoothed Hybrid A*"],
];

/** A browser runs code slowly at first, so a planner that is quick is timed as the best of these. */
const RUNS = 3;
const QUICK_MS = 300;

const thread = new Thread();

const planningMs = (answer: Answer | undefined): number =>
  answer && !answer.fault ? answer.outcome.planning_ms : Number.POSITIVE_INFINITY;

async function quickest(job: Job, overtaken: () => boolean): Promise<Answer | undefined> {
  let best: Answer | undefined;
  for (let run = 0; run < RUNS && (!best || planningMs(best) < QUICK_MS); run += 1) {
    for await (const news of answers(thread, job)) {
      if (overtaken()) return undefined;
      if (!best || planningMs(news) < planningMs(best)) best = news;
    }
  }
  return best;
}

const compare = latestOnly<boolean>(async (wanted, overtaken) => {
  if (!wanted) return;
  const shared = { scene: stage.sceneJson(), set: setName.peek(), trace: false };
  for (const [algorithm] of PLANNERS) {
    const job = { ...shared, options: { ...options.peek(), algorithm, improve: 0 } };
    const answer = await quickest(job, overtaken);
    if (overtaken()) return;
    comparison.value = { ...comparison.peek(), [algorithm]: answer };
  }
});

export function keepComparing(): void {
  effect(() => {
    void [revision.value, options.value, setName.value, customSet.value];
    comparison.value = {};
    compare(tab.value === "compare" && !dragging.value);
  });
}
