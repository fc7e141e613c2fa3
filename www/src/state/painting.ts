/** Hands the store's state to the stage, and paints at most once a frame. */

import { computed, effect } from "@preact/signals";
import type { Item } from "#wasm";
import { stage } from "../stage";
import * as store from "./store";
import { answer, comparison, growth, layers, moment, report, tab, waiting } from "./store";

let scheduled = false;

export function repaint(): void {
  if (scheduled) return;
  scheduled = true;
  requestAnimationFrame(() => {
    scheduled = false;
    stage.paint();
  });
}

export function keepPainting(): void {
  const stale = computed(() => waiting.value === "slow");
  const show = (update: () => void) =>
    effect(() => {
      update();
      repaint();
    });

  show(() => stage.setScreen(store.screen.value));
  show(() => stage.setLayers(layers.value, growth.value, stale.value));
  show(() => stage.showFaults(stale.value ? [] : faults(answer.value)));
  show(() => {
    const columns = stage.showPlan(report.value?.drawing);
    const { s, t, curvature, rate, speed } = columns;
    columns.free();
    store.series.value = s.length > 0 ? { s, t, curvature, rate, speed } : undefined;
  });
  show(() => {
    const shown = tab.value === "compare" ? comparison.value : {};
    const [plain, smoothed] = [shown["hybrid-astar"], shown["smoothed-hybrid-astar"]].map(
      (rival) => (rival?.fault ? undefined : rival?.drawing),
    );
    stage.showRivals(plain, smoothed);
  });
  show(() => void moment.value);
  void document.fonts.ready.then(repaint);
}

function faults(latest: store.Answer | undefined): Item[] {
  if (latest?.fault) {
    const { end, obstacle } = latest.fault;
    return end ? [end, obstacle === undefined ? "bounds" : { obstacle }] : [];
  }
  if (!latest || latest.outcome.path) return [];
  return latest.outcome.enclosed ? [latest.outcome.enclosed] : ["start", "goal"];
}
