import { useComputed } from "@preact/signals";
import { Copy, RotateCw, Trash2 } from "lucide-preact";
import type { VNode } from "preact";
import type { Pose, Rectangle, Selected } from "#wasm";
import { degrees, radians } from "../../format";
import { run } from "../../state/editing";
import { editor, facts } from "../../state/store";
import { IconButton } from "../controls/IconButton";
import { NumberField } from "../controls/NumberField";
import { Section } from "../controls/Section";

const TITLES: Partial<Record<Selected["kind"], string>> = {
  car: "Parked car",
  wall: "Wall",
  polygon: "Polygon",
  several: "Several things",
};

/** The selected obstacles' numbers. The ends and the bounds have sections of their own. */
export function Selection(): VNode {
  const selected = useComputed(() => {
    const { selected } = editor.value;
    return selected && TITLES[selected.kind] ? selected : undefined;
  }).value;
  if (!selected) return <Welcome />;
  const { kind, index, frame, corners } = selected;
  const place = (change: Partial<Rectangle>) =>
    run({ kind: "place", frame: { ...frame, ...change } });
  const move = (change: Partial<Pose>) => place({ centre: { ...frame.centre, ...change } });
  const field = (label: string, value: number, onChange: (value: number) => void, unit = "m") => (
    <NumberField owner="Selection" {...{ label, value, unit, onChange }} />
  );
  return (
    <Section
      title={`${TITLES[kind]}${index === undefined ? ` (${selected.count})` : ` ${index}`}`}
      actions={
        <>
          <IconButton
            icon={RotateCw}
            label="Turn by a quarter"
            onClick={() => run({ kind: "turn", angle: radians(-90) })}
          />
          <IconButton
            icon={Copy}
            label="Duplicate"
            shortcut="Ctrl+D"
            onClick={() => run({ kind: "duplicate" })}
          />
          <IconButton
            icon={Trash2}
            label="Delete"
            shortcut="Del"
            onClick={() => run({ kind: "delete" })}
          />
        </>
      }
    >
      <div class="fields">
        {field("x", frame.centre.x, (x) => move({ x }))}
        {field("y", frame.centre.y, (y) => move({ y }))}
        {kind !== "several" &&
          field(
            "heading",
            degrees(frame.centre.heading),
            (it) => move({ heading: radians(it) }),
            "°",
          )}
      </div>
      {kind !== "several" && (
        <div class="fields">
          {field("length", frame.length, (length) => place({ length }))}
          {corners.length !== 2 && field("width", frame.width, (width) => place({ width }))}
        </div>
      )}
      {corners.length > 0 && <Corners corners={corners} />}
    </Section>
  );
}

function Corners({ corners }: { corners: Selected["corners"] }): VNode {
  return (
    <details>
      <summary>Corners</summary>
      {corners.map(([x, y], index) => {
        const owner = `Corner ${index}`;
        const move = (to: [number, number]) => run({ kind: "move-corner", index, to });
        return (
          <div key={owner} class="fields">
            <NumberField owner={owner} label="x" value={x} onChange={(x: number) => move([x, y])} />
            <NumberField owner={owner} label="y" value={y} onChange={(y: number) => move([x, y])} />
          </div>
        );
      })}
    </details>
  );
}

function Welcome(): VNode {
  const road = useComputed(() => facts.value.road).value;
  return (
    <div class="section welcome">
      <h2>Drag a car and watch it {road ? "drive" : "park"}</h2>
      <p class="hint">
        Drag the <span class="tag goal">Goal</span> {road ? "along the road" : "into a free bay"},
        or turn it by the grip at its nose. Select anything else to edit it. Or drop in your own
        scene, ROS map or vehicle: nothing leaves your browser.
      </p>
    </div>
  );
}
