import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import type uPlot from "uplot";
import type { Sample } from "#wasm";
import { figure } from "../../format";
import { facts, moment, series } from "../../state/store";
import { addCursor } from "./cursor";
import { axis, ink, markSpace, usePlot } from "./use-plot";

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
    (plot) => addCursor(plot, "s"),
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
