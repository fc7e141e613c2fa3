/** The lab: generating a control set in a worker, and looking into it. */

import { batch, computed, effect } from "@preact/signals";
import type { Solver } from "#tools";
import { LabStage } from "#wasm";
import { messageOf } from "../format";
import { SHIPPED_SPECS } from "../workers/shipped";
import { newToolsThread } from "../workers/tools";
import { planWith } from "./control-sets";
import * as store from "./store";
import { facts, labFan, labForm, labRun, labStart, labTrip, refusal } from "./store";

export const labThread = newToolsThread();
export const labCanvas: HTMLCanvasElement = document.createElement("canvas");
const picture = new LabStage(labCanvas);

export const labProgress = computed(() => labRun.value?.log.at(-1));

/** The spec as text: the user's own, or the form's for the scene's vehicle. */
export const labSpec = computed(() => specOf(labForm.value));

function specOf({ spec, t, fineness, window, headings, curvatures, prune }: store.LabForm): string {
  const { turning_radius, max_curvature, max_curvature_rate, max_curvature_accel } = facts.value;
  const short = (value: number) => Number(value.toPrecision(6));
  const spacing = short(turning_radius / fineness);
  return (
    spec ??
    `t = ${t}

[vehicle]
max_curvature = ${short(max_curvature)}
max_curvature_rate = ${short(max_curvature_rate)}
max_curvature_accel = ${short(max_curvature_accel)}

[lattice]
spacing = [${spacing}, ${spacing}]
window = [${window}, ${window}]
headings = ${headings}
heading_layout = "grid"
curvatures = ${curvatures}
prune = ${prune}
`
  );
}

/** Generates the lab's own spec. */
export function generate(): Promise<void> {
  return begin(labSpec.peek(), labForm.peek().solver, false);
}

/**
 * Generates a shipped set's spec with another t, and leaves the lab's form as it is. With `finer`,
 * its lattice is one that takes the solver some steps.
 */
export function generateForTour(t: number, finer: boolean): Promise<void> {
  const spec = finer ? specOf(store.FIRST_LAB_FORM) : (SHIPPED_SPECS.get("parking") ?? "");
  return begin(spec.replace(/^t = .*/m, `t = ${t}`), "cuts", true);
}

async function begin(spec: string, solver: Solver, forTour: boolean): Promise<void> {
  // A new worker also ends the loop of any earlier run, whose call then never returns.
  labThread.stop();
  batch(() => {
    labRun.value = { t: labForm.peek().t, starts: [], running: true, forTour, log: [] };
    labFan.value = labTrip.value = refusal.value = undefined;
  });
  try {
    await solve(spec, solver);
  } catch (error) {
    batch(() => {
      labRun.value = labFan.value = undefined;
      refusal.value = messageOf(error);
    });
  }
}

async function solve(spec: string, solver: Solver): Promise<void> {
  const { t, starts } = await labThread.call((worker) => worker.beginLab(spec, solver));
  const began = performance.now();
  update({ t, starts });
  const straight = starts.findIndex((start) => start.curvature === 0);
  labStart.value = Math.max(straight, 0);
  while (labRun.peek()?.running) {
    const progress = await labThread.call((worker) => worker.advanceLab(labProgress.peek()));
    const resized = progress.size !== labProgress.peek()?.size;
    const entry = { ...progress, seconds: (performance.now() - began) / 1000 };
    update({ log: [...(labRun.peek()?.log ?? []), entry] });
    if (progress.stage === "done") stopGenerating();
    else if (resized) await loadFan();
  }
  await showStart(labStart.peek());
}

/** Keeps the best set so far. */
export function stopGenerating(): void {
  update({ running: false });
}

function update(change: Partial<store.LabRun>): void {
  const run = labRun.peek();
  if (run) labRun.value = { ...run, ...change };
}

async function loadFan(): Promise<void> {
  labFan.value = await labThread.call((worker) => worker.fan(labStart.peek()));
}

export async function showStart(start: number): Promise<void> {
  labStart.value = start;
  labTrip.value = undefined;
  await loadFan();
  showNextTarget(true);
}

async function showTarget(candidate: number | undefined): Promise<void> {
  if (candidate === undefined) return;
  labTrip.value = await labThread.call((worker) => worker.trip(candidate));
}

export function showTargetAt(x: number, y: number): void {
  void showTarget(picture.pick(x, y));
}

export function showNextTarget(backwards: boolean): void {
  void showTarget(picture.nextTarget(backwards));
}

export async function planWithLabSet(): Promise<void> {
  planWith(await labThread.call((worker) => worker.labBytes()));
  store.tab.value = "method";
}

export function keepLabPainted(): void {
  // What the lab was refused is of no concern to the scene.
  effect(() => {
    if (!store.inLab.value) return undefined;
    return () => {
      refusal.value = undefined;
    };
  });
  effect(() => {
    if (store.inLab.value) picture.show(store.screen.value, labFan.value, labTrip.value);
  });
}
