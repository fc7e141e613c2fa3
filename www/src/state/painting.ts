/** Hands the store's state to the stage, and paints at most once a frame. */

import { computed, effect } from "@preact/signals";
import type { Item } from "#wasm";
import { stage } from "../stage";
import * as store from "./store";
import { answer, growth, layers, moment, race, waiting } from "./store";

let scheduled = false;

export function repaint(): void {
  if (scheduled) return;
  scheduled = true;
  requestAnimationFrame(() => {
    scheduled = false;
    if (!store.arriving.peek()) stage.paint();
  });
}

export function keepPainting(): void {
  const stale = computed(() => waiting.value === "slow");
  const drawing = computed(() => answer.value?.drawing);
  const show = (update: () => void) =>
    effect(() => {
      update();
      repaint();
    });

  show(() => stage.setScreen(store.screen.value));
  show(() => stage.setLayers(layers.value, growth.value, stale.value));
  show(() => stage.showFaults(stale.value ? [] : faults(answer.value)));
  show(() => {
    if (store.arriving.value) return;
    const columns = stage.showPlan(drawing.value);
    const { s, t, curvature, rate, speed, blocked } = columns;
    columns.free();
    store.series.value = s.length > 0 ? { s, t, curvature, rate, speed, blocked } : undefined;
  });
  show(() => {
    const rivals = (["paper", "hybrid-astar", "smoothed-hybrid-astar"] as const).map(
      (algorithm, index) => stage.showRival(index, race.value[algorithm]?.drawing),
    );
    store.raceDuration.value = Math.max(...rivals);
  });
  show(() => void moment.value);
  void document.fonts.ready.then(repaint);
}

function faults(latest: store.Answer | undefined): Item[] {
  if (latest?.fault) {
    const { end, obstacle, via } = latest.fault;
    if (via !== undefined) return [{ via }];
    const culprit: Item = obstacle === undefined ? "bounds" : { obstacle };
    // Under way, the start that is blocked is the vehicle, wherever it has got to.
    if (end === "start" && latest.drawing) return [culprit];
    return end ? [end, culprit] : [];
  }
  if (!latest || latest.outcome.path) return [];
  if (store.drive.peek() === "replanned") return latest.outcome.enclosed === "goal" ? ["goal"] : [];
  return latest.outcome.enclosed ? [latest.outcome.enclosed] : ["start", "goal"];
}
