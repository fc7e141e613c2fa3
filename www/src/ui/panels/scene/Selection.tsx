import { useComputed } from "@preact/signals";
import { Copy, RotateCw, Trash2 } from "lucide-preact";
import type { VNode } from "preact";
import type { Pose, Rectangle, Selected, TrackFigures, ZoneRules } from "#wasm";
import { degrees, radians } from "../../../format";
import { run } from "../../../state/editing";
import { editor, facts } from "../../../state/store";
import { IconButton } from "../../controls/IconButton";
import { NumberField } from "../../controls/NumberField";
import { Section } from "../../controls/Section";
import { Corners } from "./Corners";
import { GoalRegionFields } from "./GoalRegionFields";
import { OtherGoalFields, ViaFields } from "./Waypoints";

/** Obstacles and zones have their index in the file, and waypoints and goals the picture's number. */
const TITLES: Partial<Record<Selected["kind"], [title: string, firstNumber?: number]>> = {
  car: ["Parked car"],
  cone: ["Cone"],
  wall: ["Wall"],
  polygon: ["Polygon"],
  moving: ["Moving obstacle"],
  zone: ["Zone"],
  route: ["Route"],
  "goal-region": ["Goal region"],
  via: ["Waypoint", 1],
  "other-goal": ["Goal", 2],
  several: ["Several things"],
};

/** The selection's numbers. The start, the goal and the bounds have sections of their own. */
export function Selection(): VNode {
  const selected = useComputed(() => {
    const { selected } = editor.value;
    return selected && TITLES[selected.kind] ? selected : undefined;
  }).value;
  if (!selected) return <Welcome />;
  const { kind, index, count, zone, track } = selected;
  const [name, firstNumber = 0] = TITLES[kind] ?? [""];
  const number = index === undefined ? (count > 1 ? ` (${count})` : "") : ` ${index + firstNumber}`;
  return (
    <Section title={name + number} actions={<Actions single={kind === "route"} />}>
      {kind === "via" && <ViaFields index={index ?? 0} />}
      {kind === "other-goal" && <OtherGoalFields index={index ?? 0} />}
      {kind === "goal-region" && <GoalRegionFields index={index ?? 0} />}
      {zone && <ZoneFields rules={zone} />}
      {track && <TrackFields track={track} />}
      {!track && !["via", "other-goal", "route"].includes(kind) && (
        <FrameFields {...{ selected }} />
      )}
      {selected.corners.length > 0 && <SelectedCorners {...{ selected }} />}
      {kind === "route" && (
        <p class="hint">The lane to follow. Only obstacles and bounds forbid.</p>
      )}
    </Section>
  );
}

/** `single` is for what a scene has only one of. */
function Actions({ single }: { single: boolean }): VNode {
  const turn = () => run({ kind: "turn", angle: radians(-90) });
  const duplicate = () => run({ kind: "duplicate" });
  return (
    <>
      {!single && <IconButton icon={RotateCw} label="Turn by a quarter" onClick={turn} />}
      {!single && (
        <IconButton icon={Copy} label="Duplicate" shortcut="Ctrl+D" onClick={duplicate} />
      )}
      <IconButton
        icon={Trash2}
        label="Delete"
        shortcut="Del"
        onClick={() => run({ kind: "delete" })}
      />
    </>
  );
}

const field = (label: string, value: number, onChange: (value: number) => void, unit = "m") => (
  <NumberField owner="Selection" {...{ label, value, unit, onChange }} />
);

function FrameFields({ selected: { kind, frame, corners } }: { selected: Selected }): VNode {
  const place = (change: Partial<Rectangle>) =>
    run({ kind: "place", frame: { ...frame, ...change } });
  const move = (change: Partial<Pose>) => place({ centre: { ...frame.centre, ...change } });
  const shaped = kind !== "several" && kind !== "cone";
  const turn = (heading: number) => move({ heading: radians(heading) });
  return (
    <>
      <div class="fields">
        {field("x", frame.centre.x, (x) => move({ x }))}
        {field("y", frame.centre.y, (y) => move({ y }))}
        {shaped && field("heading", degrees(frame.centre.heading), turn, "°")}
        {kind === "cone" && field("width", frame.width, (width) => place({ width, length: width }))}
      </div>
      {shaped && (
        <div class="fields">
          {field("length", frame.length, (length) => place({ length }))}
          {corners.length !== 2 && field("width", frame.width, (width) => place({ width }))}
        </div>
      )}
    </>
  );
}

function ZoneFields({ rules }: { rules: ZoneRules }): VNode {
  const rule = (change: Partial<ZoneRules>) =>
    run({ kind: "rule-zone", rules: { ...rules, ...change } });
  return (
    <>
      <div class="fields">
        {field("cost", rules.cost, (cost) => rule({ cost }), "×")}
        <NumberField
          owner="Selection"
          label="speed limit"
          unit="m/s"
          placeholder="none"
          value={rules.max_speed}
          onChange={(max_speed: number | undefined) => rule({ max_speed })}
        />
      </div>
      <p class="hint">Both hold while the rear axle is inside. A cost of 1 is no extra.</p>
    </>
  );
}

function TrackFields({ track: { times, speed, size } }: { track: TrackFigures }): VNode {
  return (
    <>
      <div class="fields">
        {field(
          "sets off at",
          times[0] ?? 0,
          (time) => run({ kind: "retime", index: 0, time }),
          "s",
        )}
        {field("speed", speed, (speed) => run({ kind: "set-speed", speed }), "m/s")}
      </div>
      <div class="fields">
        {field("length", size[0], (length) => run({ kind: "size-body", size: [length, size[1]] }))}
        {field("width", size[1], (width) => run({ kind: "size-body", size: [size[0], width] }))}
      </div>
      <p class="hint">
        It is there from its track's first time to its last, and gives way to no one.
      </p>
    </>
  );
}

function SelectedCorners({ selected: { corners, solid, track } }: { selected: Selected }): VNode {
  const timeField = (index: number, owner: string) => (
    <NumberField
      {...{ owner }}
      label="time"
      decimals={2}
      value={track?.times[index]}
      onChange={(time: number) => run({ kind: "retime", index, time })}
    />
  );
  return (
    <Corners
      noun="Corner"
      corners={corners}
      least={solid ? 3 : 2}
      onMove={(index, to) => run({ kind: "move-corner", index, to })}
      onAdd={(after) => run({ kind: "add-corner", after })}
      onRemove={(index) => run({ kind: "remove-corner", index })}
      more={track && timeField}
    />
  );
}

function Welcome(): VNode {
  const road = useComputed(() => facts.value.road).value;
  return (
    <div class="section welcome">
      <h2>Drag a car and watch it {road ? "drive" : "park"}</h2>
      <p class="hint">
        Drag the <span class="tag goal">Goal</span> {road ? "along the road" : "into a free bay"}.
        While the car drives, drop a cone ahead of it or send someone across its way: it replans as
        it rolls. Or drop in your own scene, ROS map or CommonRoad file. Nothing leaves your
        browser.
      </p>
    </div>
  );
}
