import { effect } from "@preact/signals";
import type uPlot from "uplot";
import { seek } from "../../state/playback";
import { moment, series } from "../../state/store";

/**
 * For a plot against distance or time. The cursor follows the playback, and pressing on the plot
 * moves the playback.
 */
export function addCursor(plot: uPlot, across: "s" | "t"): () => void {
  const cursor = plot.over.appendChild(document.createElement("div"));
  cursor.className = "playhead";
  const scrub = (event: PointerEvent) => {
    if (event.buttons !== 1) return;
    plot.over.setPointerCapture(event.pointerId);
    const left = event.clientX - plot.over.getBoundingClientRect().left;
    const { t = [] } = series.peek() ?? {};
    const time = across === "t" ? plot.posToVal(left, "x") : t[plot.posToIdx(left)];
    seek(Math.max(Math.min(time ?? 0, t.at(-1) ?? 0), 0));
  };
  plot.over.addEventListener("pointerdown", scrub);
  plot.over.addEventListener("pointermove", scrub);
  return effect(() => {
    const whole = series.value?.[across].at(-1);
    cursor.hidden = !whole;
    cursor.style.left = `${(100 * (moment.value?.[across] ?? 0)) / (whole || 1)}%`;
  });
}
