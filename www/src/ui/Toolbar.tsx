import { useComputed } from "@preact/signals";
import {
  BrickWall,
  CarFront,
  type LucideIcon,
  Magnet,
  Minus,
  MousePointer2,
  Pentagon,
  Plus,
  Redo2,
  Scan,
  Undo2,
} from "lucide-preact";
import type { VNode } from "preact";
import type { Command, Tool } from "#wasm";
import { ZOOM_STEP } from "../input/keyboard";
import { run } from "../state/editing";
import { editor } from "../state/store";
import { IconButton } from "./controls/IconButton";

const TOOLS: [Tool, LucideIcon, label: string, key: string][] = [
  ["select", MousePointer2, "Select", "V"],
  ["car", CarFront, "Add a parked car", "C"],
  ["wall", BrickWall, "Draw a wall", "W"],
  ["polygon", Pentagon, "Draw a polygon", "P"],
];

const HINTS: Record<Exclude<Tool, "select">, string> = {
  car: "Click to park a car.",
  wall: "Drag a straight wall, or click its corners.",
  polygon: "Drag a box, or click its corners.",
};

const running = (command: Command) => () => run(command);

export function Toolbar(): VNode {
  const tool = useComputed(() => editor.value.tool).value;
  const snapping = useComputed(() => editor.value.snapping).value;
  const canUndo = useComputed(() => editor.value.can_undo).value;
  const canRedo = useComputed(() => editor.value.can_redo).value;
  return (
    <div class="toolbar floating" role="toolbar" aria-label="Tools">
      {TOOLS.map(([each, icon, label, key]) => (
        <IconButton
          key={each}
          icon={icon}
          label={label}
          shortcut={key}
          pressed={each === tool}
          onClick={running({ kind: "use-tool", tool: each })}
        />
      ))}
      <hr />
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
  const { tool, draft } = editor.value;
  if (tool === "select") return null;
  return (
    <div class="drawing-hint floating">
      <span>{draft > 0 ? "Click the next corner." : HINTS[tool]}</span>
      <button
        type="button"
        class="button outlined"
        disabled={draft > 0 && draft < (tool === "wall" ? 2 : 3)}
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
