/** While the comparison is open, runs each planner to its first path on a thread of their own. */

import { effect } from "@preact/signals";
import type { Algorithm } from "#wasm";
import { stage } from "../stage";
import { latestOnly } from "../workers/latest";
import { Thread } from "../workers/thread";
import { answers } from "./answers";
import { customSet, setName } from "./control-sets";
import { comparison, dragging, options, revision, tab } from "./store";

export const PLANNERS: [Algorithm, string][] = [
  ["prac", "PrAC"],
  ["hybrid-astar", "Hybrid A*"],
  ["smoothed-hybrid-astar", "Smoothed Hybrid A*"],
];

const thread = new Thread();

const compare = latestOnly<boolean>(async (wanted, overtaken) => {
  if (!wanted) return;
  const shared = { scene: stage.sceneJson(), set: setName.peek(), trace: false };
  for (const [algorithm] of PLANNERS) {
    const job = { ...shared, options: { ...options.peek(), algorithm, improve: 0 } };
    for await (const news of answers(thread, job)) {
      if (overtaken()) return;
      if (news) comparison.value = { ...comparison.peek(), [algorithm]: news };
    }
  }
});

export function keepComparing(): void {
  effect(() => {
    void [revision.value, options.value, setName.value, customSet.value];
    comparison.value = {};
    compare(tab.value === "compare" && !dragging.value);
  });
}
