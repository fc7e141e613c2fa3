import { ChevronLeft, ChevronRight } from "lucide-preact";
import type { VNode } from "preact";
import uPlot from "uplot";
import type { LabStart } from "#tools";
import { counted, degrees, rounded } from "../format";
import { showNextTarget, showStart } from "../state/lab";
import { labFan, labRun, labStart, labTrip } from "../state/store";
import { Figures } from "./controls/Figures";
import { IconButton } from "./controls/IconButton";
import { Swatch } from "./controls/Swatch";
import { axis, ink, usePlot } from "./plots/use-plot";

export function LabDock(): VNode {
  return (
    <section class="dock lab" aria-label="The lab's results">
      <GapPlot />
      <Target />
    </section>
  );
}

function GapPlot(): VNode {
  const paths = uPlot.paths.stepped?.({ align: 1 });
  const element = usePlot(
    {
      padding: [8, 18, 0, 0],
      scales: { x: { time: false } },
      series: [
        {},
        { stroke: ink("forward"), width: 2, paths, points: { show: false } },
        { stroke: ink("goal"), width: 2, dash: [6, 5], paths, points: { show: false } },
      ],
      bands: [{ series: [1, 2], fill: () => `${ink("forward")()}22` }],
      axes: [
        axis({ size: 20, space: 70, values: (_, marks) => marks.map((mark) => `${mark} s`) }),
        axis({ size: 36, space: 24, incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 5000] }),
      ],
    },
    () => {
      const sized = labRun.value?.log.filter((entry) => entry.size !== undefined) ?? [];
      // The steep fall before the proof would leave the proof itself no room.
      const proof = sized.findIndex((entry) => entry.stage === "proof");
      const log = sized.slice(Math.max(proof, 0));
      return [
        log.map((entry) => entry.seconds),
        log.map((entry) => entry.size),
        log.map((entry) => entry.lower_bound),
      ];
    },
  );
  return (
    <figure id="plot-gap">
      <figcaption>
        Closing the gap
        <span>
          <Swatch kind="forward" /> best set <Swatch kind="bound" /> lower bound
        </span>
      </figcaption>
      <div class="plot" ref={element} />
    </figure>
  );
}

function describe({ heading, curvature, speed }: LabStart): string {
  const wheel = curvature === 0 ? "straight" : `curvature ${rounded(curvature, 3)}`;
  return `${rounded(degrees(heading), 1)}°, ${wheel}${speed ? `, ${rounded(speed, 2)} m/s` : ""}`;
}

function Target(): VNode {
  const [run, trip, disabled] = [labRun.value, labTrip.value, !labFan.value];
  return (
    <div class="target">
      <div class="row">
        <select
          aria-label="Start"
          value={labStart.value}
          disabled={disabled}
          onChange={(event) => showStart(Number(event.currentTarget.value))}
        >
          {run?.starts.map((start, index) => (
            <option key={describe(start)} value={index}>
              From {describe(start)}
            </option>
          ))}
        </select>
        <IconButton
          icon={ChevronLeft}
          label="Previous target"
          disabled={disabled}
          onClick={() => showNextTarget(true)}
        />
        <IconButton
          icon={ChevronRight}
          label="Next target"
          disabled={disabled}
          onClick={() => showNextTarget(false)}
        />
      </div>
      {trip && run ? (
        <div id="trip" aria-live="polite">
          <p class="hint">
            {counted(Math.abs(trip.cells[0]), "cell")} {trip.cells[0] < 0 ? "down" : "up"} and{" "}
            {Math.abs(trip.cells[1])} {trip.cells[1] < 0 ? "right" : "left"}, at {describe(trip)},
            by {counted(trip.curves.length, "chosen motion")}. Click another target's tick.
          </p>
          <Figures
            items={[
              ["Cost", trip.cost.toFixed(2)],
              ["Optimum", trip.optimum.toFixed(2)],
              [`Ratio, at most ${run.t}`, (trip.cost / trip.optimum).toFixed(3)],
            ]}
          />
        </div>
      ) : (
        <p class="hint">Click a target to see how the chosen motions reach it.</p>
      )}
    </div>
  );
}
