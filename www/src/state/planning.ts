/** Keeps the path up to date with the scene and the settings. */

import { batch, computed, effect } from "@preact/signals";
import { stage } from "../stage";
import { latestOnly } from "../workers/latest";
import { Thread } from "../workers/thread";
import { answers } from "./answers";
import { customSet, setName } from "./control-sets";
import { repaint } from "./painting";
import { answer, dragging, layers, moment, options, report, revision, tab, waiting } from "./store";

/** During a drag, a plan that is overtaken has this long to finish, or none might ever be shown. */
const GRACE_MS = 300;
/** A shorter wait is not shown, so that the path does not flicker. */
const SLOW_MS = 250;

export const plannerThread = new Thread();

const tracing = computed(() => {
  const { trees, unsmoothed, shortcuts } = layers.value;
  return Boolean(trees || unsmoothed || shortcuts);
});

/** Beside the baselines, the path that is shown must be the one in the table: the first. */
const comparing = computed(() => tab.value === "compare");

let slowTimer: number | undefined;

const plan = latestOnly<void>(async (_, overtaken) => {
  const began = performance.now();
  const job = {
    scene: stage.sceneJson(),
    options: comparing.peek() ? { ...options.peek(), improve: 0 } : options.peek(),
    set: setName.peek(),
    trace: tracing.peek(),
  };
  let answered = false;
  for await (const news of answers(plannerThread, job)) {
    if (overtaken() && (answered || !dragging.peek())) return;
    if (news) {
      answered = true;
      batch(() => {
        answer.value = news;
        waiting.value = "no";
        window.clearTimeout(slowTimer);
        if (overtaken()) beginWaiting();
      });
    }
    if (overtaken() && (answered || performance.now() - began > GRACE_MS)) return;
  }
});

function beginWaiting(): void {
  if (waiting.peek() !== "no") return;
  waiting.value = "yes";
  slowTimer = window.setTimeout(() => {
    waiting.value = "slow";
  }, SLOW_MS);
}

const fetchPrimitives = latestOnly<void>(async () => {
  const near = stage.fanPose();
  stage.showPrimitives(await plannerThread.call((worker) => worker.primitivesAt(near)));
  repaint();
});

/** Shows the primitives of the vertex at the pointer, or else at the vehicle. */
export function followPointer(): void {
  if (layers.peek().primitives) fetchPrimitives();
}

export function keepPlanning(): void {
  effect(() => {
    void [
      revision.value,
      options.value,
      setName.value,
      customSet.value,
      tracing.value,
      comparing.value,
    ];
    beginWaiting();
    plan();
  });
  effect(() => {
    void [layers.value, report.value, moment.value];
    followPointer();
  });
}
