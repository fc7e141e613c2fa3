import { useComputed } from "@preact/signals";
import {
  BrickWall,
  Car,
  CarFront,
  Flag,
  Footprints,
  type LucideIcon,
  Magnet,
  MapPin,
  Minus,
  MousePointer2,
  Pentagon,
  Plus,
  Redo2,
  Route,
  Scan,
  SquareDashed,
  TrafficCone,
  Undo2,
} from "lucide-preact";
import type { VNode } from "preact";
import type { Tool } from "#wasm";
import { TOOL_KEYS, ZOOM_STEP } from "../input/keyboard";
import { type Command, run } from "../state/editing";
import { editor } from "../state/store";
import { IconButton } from "./controls/IconButton";

const TOOLS: [Tool, LucideIcon, label: string, hint: string][] = [
  ["select", MousePointer2, "Select", ""],
  ["cone", TrafficCone, "Drop a cone", "Click to drop a cone."],
  ["car", CarFront, "Add a parked car", "Click to park a car."],
  ["wall", BrickWall, "Draw a wall", "Drag a straight wall, or click its corners."],
  ["polygon", Pentagon, "Draw a polygon", "Drag a box, or click its corners."],
  ["zone", SquareDashed, "Draw a zone", "Drag a box, or click its corners."],
  ["person", Footprints, "Draw a person's track", "Drag the way, or click its corners."],
  ["moving-car", Car, "Draw a car's track", "Drag the way, or click its corners."],
  ["via", MapPin, "Add a waypoint", "Click where the rear axle is to pass."],
  ["goal", Flag, "Add another goal", "Click to add a goal. The cheapest is taken."],
  ["route", Route, "Draw a route", "Drag or click along the lane, to make a road."],
];

const running = (command: Command) => () => run(command);

export function Toolbar(): VNode {
  const tool = useComputed(() => editor.value.tool).value;
  const snapping = useComputed(() => editor.value.snapping).value;
  const canUndo = useComputed(() => editor.value.can_undo).value;
  const canRedo = useComputed(() => editor.value.can_redo).value;
  return (
    <div class="toolbar floating" role="toolbar" aria-label="Tools">
      {TOOLS.map(([each, icon, label]) => (
        <IconButton
          key={each}
          icon={icon}
          label={label}
          shortcut={TOOL_KEYS[each]}
          pressed={each === tool}
          onClick={running({ kind: "use-tool", tool: each })}
        />
      ))}
      <IconButton
        icon={Magnet}
        label="Snap to bays"
        shortcut="S"
        pressed={snapping}
        onClick={running({ kind: "snap", on: !snapping })}
      />
      <hr />
      <IconButton
        icon={Undo2}
        label="Undo"
        shortcut="Ctrl+Z"
        disabled={!canUndo}
        onClick={running({ kind: "undo" })}
      />
      <IconButton
        icon={Redo2}
        label="Redo"
        shortcut="Ctrl+Shift+Z"
        disabled={!canRedo}
        onClick={running({ kind: "redo" })}
      />
    </div>
  );
}

export function ZoomControls(): VNode {
  const zoom = (factor: number) => running({ kind: "zoom", factor });
  return (
    <div class="zoom floating" role="toolbar" aria-label="View">
      <IconButton icon={Minus} label="Zoom out" shortcut="−" onClick={zoom(1 / ZOOM_STEP)} />
      <IconButton icon={Plus} label="Zoom in" shortcut="+" onClick={zoom(ZOOM_STEP)} />
      <IconButton icon={Scan} label="Show all" shortcut="0" onClick={running({ kind: "fit" })} />
    </div>
  );
}

export function DrawingHint(): VNode | null {
  const { tool, draft, least_corners } = editor.value;
  if (tool === "select") return null;
  return (
    <div class="drawing-hint floating">
      <span>
        {draft > 0 ? "Click the next corner." : TOOLS.find(([each]) => each === tool)?.[3]}
      </span>
      <button
        type="button"
        class="button outlined"
        disabled={draft > 0 && draft < least_corners}
        onClick={running({ kind: "confirm" })}
      >
        {draft > 0 ? "Finish" : "Add one here"}
      </button>
      <button type="button" class="button" onClick={running({ kind: "escape" })}>
        Cancel
      </button>
    </div>
  );
}
