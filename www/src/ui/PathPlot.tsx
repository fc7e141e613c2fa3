import { effect, useComputed } from "@preact/signals";
import type { VNode } from "preact";
import type uPlot from "uplot";
import type { Sample } from "#wasm";
import { figure } from "../format";
import { seek } from "../state/playback";
import { facts, moment, series } from "../state/store";
import { axis, ink, usePlot } from "./use-plot";

interface Quantity {
  title: string;
  unit: string;
  limit: "max_curvature" | "max_curvature_rate" | "max_speed";
  read: (now: Sample) => string;
}

const QUANTITIES = {
  curvature: {
    title: "Curvature",
    unit: "1/m",
    limit: "max_curvature",
    read: (now) => now.curvature.toFixed(3),
  },
  rate: {
    title: "Curvature rate",
    unit: "1/m²",
    limit: "max_curvature_rate",
    read: (now) => now.curvature_rate.toFixed(3),
  },
  speed: {
    title: "Speed",
    unit: "m/s",
    limit: "max_speed",
    read: (now) => (now.gear === "reverse" ? -now.speed : now.speed).toFixed(2),
  },
} satisfies Record<string, Quantity>;

/** Closer on a narrow plot, which would otherwise have no mark but 0. */
const markSpace: uPlot.Axis.Space = (_plot, _axis, _least, _most, width) =>
  Math.min(60, width / 2.5);

/** One quantity against the distance driven, between its limits, with the playback's cursor. */
export function PathPlot({ column }: { column: keyof typeof QUANTITIES }): VNode {
  const quantity: Quantity = QUANTITIES[column];
  const limit = () => facts.value[quantity.limit];
  const oneSided = () => column === "speed" && facts.value.road;
  const marks = () => [oneSided() ? undefined : -(limit() ?? 0), 0, limit()];
  const range = (_: uPlot, least: number, most: number): uPlot.Range.MinMax => {
    const reach = 1.15 * Math.max(limit() ?? 0, -least, most, 1e-9);
    return [oneSided() ? 0 : -reach, reach];
  };
  const element = usePlot(
    {
      padding: [4, 16, 0, 0],
      scales: { x: { time: false }, y: { range } },
      series: [{}, { stroke: ink("forward"), fill: () => `${ink("forward")()}22`, width: 1.5 }],
      axes: [
        axis({
          size: 20,
          space: markSpace,
          values: (_, marks) => marks.map((mark) => `${mark} m`),
        }),
        axis({
          size: 42,
          splits: () => marks().filter((mark) => mark !== undefined),
          values: (_, marks) => marks.map((mark) => (mark === 0 ? "0" : figure(mark))),
          grid: { stroke: () => `${ink("line")()}70`, width: 1, dash: [4, 4] },
        }),
      ],
    },
    () => {
      void limit();
      return [series.value?.s ?? [], series.value?.[column] ?? []];
    },
    addCursor,
  );
  const reading = useComputed(() => (moment.value ? quantity.read(moment.value) : "–"));
  return (
    <figure id={`plot-${column}`}>
      <figcaption>
        {quantity.title}
        <span>
          <strong>{reading}</strong> {quantity.unit}
        </span>
      </figcaption>
      <div class="plot" ref={element} />
    </figure>
  );
}

/** The cursor follows the playback, and pressing on the plot moves the playback. */
function addCursor(plot: uPlot): () => void {
  const cursor = plot.over.appendChild(document.createElement("div"));
  cursor.className = "playhead";
  const scrub = (event: PointerEvent) => {
    if (event.buttons !== 1) return;
    plot.over.setPointerCapture(event.pointerId);
    const index = plot.posToIdx(event.clientX - plot.over.getBoundingClientRect().left);
    seek(series.peek()?.t[index] ?? 0);
  };
  plot.over.addEventListener("pointerdown", scrub);
  plot.over.addEventListener("pointermove", scrub);
  return effect(() => {
    const length = series.value?.s.at(-1);
    cursor.hidden = !length;
    cursor.style.left = `${(100 * (moment.value?.s ?? 0)) / (length || 1)}%`;
  });
}
