import type { VNode } from "preact";
import type uPlot from "uplot";
import { series } from "../../state/store";
import { Swatch } from "../controls/Swatch";
import { addCursor } from "./cursor";
import { axis, ink, markSpace, usePlot } from "./use-plot";

/** Distance against time. The line keeps out of what traffic blocks, and is level in a wait. */
export function DistancePlot(): VNode {
  const element = usePlot(
    {
      padding: [7, 16, 0, 0],
      scales: { x: { time: false }, y: { range: (_, _least, most) => [0, most || 1] } },
      series: [{}, { stroke: ink("forward"), width: 2, points: { show: false } }],
      axes: [
        axis({ size: 20, space: markSpace, values: (_, marks) => marks.map((it) => `${it} s`) }),
        axis({ size: 42, space: 22, values: (_, marks) => marks.map((it) => `${it} m`) }),
      ],
      hooks: { drawAxes: [shadeBlocked] },
    },
    () => [series.value?.t ?? [], series.value?.s ?? []],
    (plot) => addCursor(plot, "t"),
  );
  return (
    <figure id="plot-distance">
      <figcaption>
        Distance in time
        <span>
          <Swatch kind="blocked" /> traffic in the way
        </span>
      </figcaption>
      <div class="plot" ref={element} />
    </figure>
  );
}

function shadeBlocked(plot: uPlot): void {
  const [boxes, { ctx }] = [series.peek()?.blocked ?? [], plot];
  const pixel = (at: number, scale: string) => plot.valToPos(boxes[at] ?? 0, scale, true);
  ctx.beginPath();
  for (let at = 0; at < boxes.length; at += 4) {
    const [left, top] = [pixel(at, "x"), pixel(at + 3, "y")];
    ctx.rect(left, top, pixel(at + 1, "x") - left, pixel(at + 2, "y") - top);
  }
  ctx.save();
  ctx.fillStyle = `${ink("traffic")()}80`;
  ctx.fill();
  ctx.restore();
}
