/** Keeps the path up to date with the scene and the settings. */

import { batch, computed, effect, untracked } from "@preact/signals";
import type { Job } from "#wasm";
import { messageOf } from "../format";
import { stage } from "../stage";
import { latestOnly } from "../workers/latest";
import { planner, warmFor } from "../workers/planner";
import { answers } from "./answers";
import { customSet, setBytes, setName } from "./control-sets";
import { repaint } from "./painting";
import { rewind } from "./playback";
import * as store from "./store";
import {
  type Answer,
  answer,
  dragging,
  drive,
  fork,
  layers,
  options,
  scene,
  tab,
  time,
  underWay,
  waiting,
} from "./store";

/** During a drag, a plan that is overtaken has this long to finish, or none might ever be shown. */
const GRACE_MS = 300;

const POLL_MS = 50;
/** Seconds of the scene between the tries of a vehicle that waits among traffic. */
const RETRY_SECONDS = 1;
/** The least time between replans, as on a real vehicle. It leaves a drag its frames. */
const REPLAN_MS = 100;
/** The least and the most that a replan is expected to take, in seconds. */
const LEAD = { least: 0.04, most: 0.3 };

let lead = LEAD.least;
let lastFork = 0;

const pause = (ms: number) => new Promise<undefined>((resolve) => setTimeout(resolve, ms));

const tracing = computed(() => {
  const { trees, unsmoothed, shortcuts } = layers.value;
  return Boolean(trees || unsmoothed || shortcuts);
});

/** The race and the tour speak of the first path from the start, so that is the one to show. */
const showing = computed(() => tab.value === "race" || tab.value === "tour");

export const request = computed<Omit<Job, "scene">>(() => {
  const step = store.touring.value;
  // The greediest search weaves most, and so shows best what smoothing does.
  const tours = step === "dag" ? 0 : store.tourLambda.value;
  const lambda = step ? tours : options.value.lambda;
  const own = showing.value ? { ...options.value, lambda, improve: 0 } : options.value;
  return { options: own, set: setName.value, trace: tracing.value };
});

/** When any of this changes, the drive so far no longer holds. */
const premises = computed(() => {
  const { start, vehicle } = scene.value;
  const road = store.facts.value.road;
  return JSON.stringify([start, vehicle, road, request.value, showing.value, store.restarts.value]);
});

const plan = latestOnly<void>(async (_, overtaken) => {
  const job = { ...request.peek(), scene: stage.sceneJson() };
  await (drive.peek() === "none" ? planFromStart : replan)(job, overtaken);
});

async function planFromStart(job: Job, overtaken: () => boolean): Promise<void> {
  if (!(await getReady(job.set, overtaken))) return;
  const graceEnds = performance.now() + GRACE_MS;
  let answered = false;
  for await (const news of answers(planner, job)) {
    const stale = overtaken();
    if (stale && !isWantedThoughStale(answered)) return;
    answered ||= news !== undefined;
    // A better path would take the ground from under a vehicle that has set off.
    const isFinal = answered && time.peek() > 0;
    batch(() => {
      if (news) showFromStart(news, job, stale);
      if (isFinal) stopImproving();
    });
    if (isFinal || (stale && (answered || performance.now() > graceEnds))) return;
  }
}

/** It gives up when overtaken, since a slow download must not hold up a job that needs none. */
async function getReady(set: string, overtaken: () => boolean): Promise<boolean> {
  const ready = Promise.allSettled([warmFor(set), setBytes(set)]);
  while (!(await Promise.race([ready, pause(POLL_MS)]))) {
    if (overtaken()) return false;
  }
  return true;
}

/**
 * Whether an overtaken plan's next answer is still shown. A drag needs a first path to follow it.
 * A replan goes on from the worker's latest path, so a drive needs each better one.
 */
function isWantedThoughStale(answered: boolean): boolean {
  return answered ? drive.peek() !== "none" : dragging.peek();
}

function showFromStart(news: Answer, job: Job, stale: boolean): void {
  show(news, stale);
  const timed = !news.fault && news.outcome.path?.timed;
  if (timed && !stale && !job.trace && !showing.peek()) drive.value = "planned";
}

function stopImproving(): void {
  const shown = store.report.peek();
  if (shown) answer.value = { ...shown, done: true };
}

/** The new path leaves the old a little ahead of the vehicle, which drives on meanwhile. */
async function replan(job: Job, overtaken: () => boolean): Promise<void> {
  const began = performance.now();
  const at = forkTime();
  fork.value = lastFork = at;
  const reply = await planner
    .call(async (worker) => worker.replan(job, at))
    .catch((error) => {
      drive.value = "none";
      return { fault: { message: messageOf(error) } };
    });
  lead = Math.min(Math.max((1.5 * (performance.now() - began)) / 1000, LEAD.least), LEAD.most);
  if (overtaken() && drive.peek() === "none") return;
  batch(() => {
    if (drive.peek() !== "none") drive.value = "replanned";
    if (reply.fault) return show({ ...reply, drawing: answer.peek()?.drawing }, overtaken());
    fork.value = undefined;
    const { refused, report } = reply.value;
    const news = refused
      ? { fault: refused, drawing: report.drawing }
      : { ...report, first: report.outcome };
    show(news, overtaken());
  });
  await pause(began + REPLAN_MS - performance.now());
}

export function forkTime(): number {
  const ahead = store.playing.peek() ? lead * store.pace.peek() : 0;
  return Math.min(time.peek() + ahead, fork.peek() ?? store.duration.peek());
}

function show(news: Answer, overtaken: boolean): void {
  answer.value = news;
  waiting.end();
  if (overtaken) waiting.begin();
}

const fetchPrimitives = latestOnly<void>(async () => {
  const near = stage.fanPose();
  const curves = await planner.call((worker) => worker.primitivesAt(near)).catch(() => undefined);
  if (curves) stage.showPrimitives(curves);
  repaint();
});

/** Shows the primitives of the vertex at the pointer, or else at the vehicle. */
export function followPointer(): void {
  if (layers.peek().primitives) fetchPrimitives();
}

export function keepPlanning(): void {
  let last: unknown[] = [];
  effect(() => {
    const now = [premises.value, customSet.value];
    void store.revision.value;
    untracked(() => {
      if (now.some((it, index) => it !== last[index]) || !underWay.peek()) rewind();
      last = now;
      waiting.begin();
      plan();
    });
  });
  effect(() => {
    const stopped = Math.max(store.series.value?.t.at(-1) ?? 0, lastFork + RETRY_SECONDS);
    const isDue = store.halted.value && fork.value === undefined && time.value > stopped;
    // Not waiting for it, so that the status stays as it is unless there is news.
    if (isDue && waiting.value === "no") untracked(plan);
  });
  effect(() => {
    void [layers.value, store.report.value, store.moment.value];
    followPointer();
  });
}
