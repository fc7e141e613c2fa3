import { useComputed } from "@preact/signals";
import { SquareParking } from "lucide-preact";
import type { VNode } from "preact";
import type { Endpoint } from "#wasm";
import { parkAnywhere } from "../../../state/bays";
import { amendScene } from "../../../state/editing";
import { editor, facts, scene } from "../../../state/store";
import { Section } from "../../controls/Section";
import { Choice, Switch } from "../../controls/Setting";
import { PointField, ToleranceFields } from "./PointFields";

const GEARS: [number | undefined, string][] = [
  [undefined, "Not given"],
  [1, "Forward"],
  [-1, "Reverse"],
];

export function Ends(): VNode {
  const ends = (["start", "goal"] as const).map((end) => ({
    end,
    owner: end === "start" ? "Start" : "Goal",
    point: scene.value[end],
    onChange: (point: Endpoint) => amendScene({ [end]: point }),
  }));
  const [start, goal] = ends as [(typeof ends)[0], (typeof ends)[0]];
  const rows = (fields: (end: typeof start) => VNode) =>
    ends.map((it) => (
      <div key={it.end} class="fields named">
        <span class={`tag ${it.end}`}>{it.owner}</span>
        {fields(it)}
      </div>
    ));
  return (
    <Section title="Start and goal" actions={<ParkAnywhere />}>
      {rows((end) => (
        <>
          <PointField {...end} field="x" />
          <PointField {...end} field="y" />
          <PointField {...end} field="heading" />
        </>
      ))}
      <details>
        <summary>Wheel and speed</summary>
        {rows((end) => (
          <>
            <PointField {...end} field="curvature" placeholder="any" />
            <PointField {...end} field="speed" placeholder="0" />
          </>
        ))}
        <Choice
          label="Gear at the start"
          hint="A start with a speed and no gear makes the scene a road, as a goal with a speed does."
          choices={GEARS}
          value={start.point.direction}
          onChange={(direction) => start.onChange({ ...start.point, direction })}
        />
        <div class="fields">
          <PointField {...start} field="accel" placeholder="0" />
          <PointField {...start} field="curvature_rate" placeholder="0" />
        </div>
      </details>
      <details>
        <summary>Tolerance and margin</summary>
        <ToleranceFields {...goal} />
        <p class="hint">The path may end anywhere this near to the goal. 180° is any heading.</p>
        {ends.map(({ end, owner, point, onChange }) => (
          <Switch
            key={end}
            label={`${owner} inside the margin`}
            hint="It may be nearer to an obstacle than the margin."
            value={point.allow_inside_margin}
            onChange={(allow_inside_margin) => onChange({ ...point, allow_inside_margin })}
          />
        ))}
      </details>
    </Section>
  );
}

function ParkAnywhere(): VNode | null {
  const offered = useComputed(() => editor.value.has_bays && !facts.value.road).value;
  if (!offered) return null;
  return (
    <button
      type="button"
      class="button outlined"
      title="Move the goal into the free bay that is nearest to drive to"
      onClick={parkAnywhere}
    >
      <SquareParking /> Park anywhere
    </button>
  );
}
