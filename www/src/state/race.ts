/** While the race is open, runs each planner to its first path on a thread of their own. */

import { effect } from "@preact/signals";
import type { Job } from "#wasm";
import { stage } from "../stage";
import { latestOnly } from "../workers/latest";
import { newPlannerThread } from "../workers/planner";
import { answers } from "./answers";
import { customSet, setName } from "./control-sets";
import {
  type Answer,
  dragging,
  facts,
  options,
  RACERS,
  race,
  restarts,
  revision,
  tab,
} from "./store";

/** A browser runs code slowly at first, so each planner is timed as the best of many runs. */
const RUNS = 40;
const MOST_MS = 600;

const thread = newPlannerThread();

const planningMs = (answer: Answer | undefined): number =>
  answer && !answer.fault ? answer.outcome.planning_ms : Number.POSITIVE_INFINITY;

async function quickest(job: Job, overtaken: () => boolean): Promise<Answer | undefined> {
  let best: Answer | undefined;
  const until = performance.now() + MOST_MS;
  for (let runs = 0; runs < RUNS && performance.now() < until && !best?.fault; runs += 1) {
    for await (const news of answers(thread, job)) {
      if (overtaken()) return undefined;
      if (!best || planningMs(news) < planningMs(best)) best = news;
    }
  }
  return best;
}

const run = latestOnly<boolean>(async (wanted, overtaken) => {
  if (!wanted) return;
  const scene = stage.sceneJson();
  // As on the command line, the paper's planner searches the paper's own lattice.
  const papersSet = facts.peek().road ? "road" : "paper";
  for (const [algorithm] of RACERS) {
    const set = algorithm === "paper" ? papersSet : setName.peek();
    const job = { scene, set, trace: false, options: { ...options.peek(), algorithm, improve: 0 } };
    const answer = await quickest(job, overtaken);
    if (overtaken()) return;
    race.value = { ...race.peek(), [algorithm]: answer };
  }
});

export function keepRacing(): void {
  effect(() => {
    void [revision.value, options.value, setName.value, customSet.value, restarts.value];
    race.value = {};
    run(tab.value === "race" && !dragging.value);
  });
}
