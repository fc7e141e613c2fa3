/** Keyboard shortcuts. */

import type { Tool } from "#wasm";
import { radians } from "../format";
import { type Command, run } from "../state/editing";
import { togglePlaying } from "../state/playback";
import { editor, inLab } from "../state/store";

export const ZOOM_STEP = 1.4;

export const TOOL_KEYS: Record<Tool, string> = {
  select: "V",
  car: "C",
  cone: "O",
  wall: "W",
  polygon: "P",
  person: "H",
  "moving-car": "T",
  via: "I",
  goal: "G",
  zone: "Z",
  route: "R",
};

export const SHORTCUTS: [keys: string[], meaning: string][] = [
  [["V"], "Select"],
  [["C", "O", "W", "P"], "Add a parked car, cone, wall or polygon"],
  [["H", "T"], "Draw the track of a person or a car"],
  [["I", "G", "Z", "R"], "Add a waypoint, goal, zone or route"],
  [["Enter"], "Add the tool's shape, or finish drawing"],
  [["N"], "Select the next thing; Shift goes back"],
  [["←", "↑", "↓", "→"], "Move it, or pan; Shift goes farther"],
  [["Q", "E"], "Turn it; Shift turns by 15°"],
  [["F"], "Flip it end for end"],
  [["Ctrl", "D"], "Duplicate"],
  [["Del"], "Delete"],
  [["Ctrl", "Z"], "Undo; Shift redoes"],
  [["S"], "Snapping; Alt reverses it in a drag"],
  [["+", "−", "0"], "Zoom in, out, or to fit"],
  [["Space"], "Play or pause"],
];

export function listenToKeys(): void {
  addEventListener("keydown", (event) => {
    const target = event.target instanceof Element ? event.target : document.body;
    const typing = target.matches("textarea, select, input:not([type=checkbox], [type=range])");
    if (typing || event.defaultPrevented || event.altKey || inLab.peek()) return;
    // Any other control has its own use for Enter, Space and the arrows.
    const onStage = target === document.body || target.matches(".picture");
    const key = event.key.toLowerCase();
    const command =
      event.ctrlKey || event.metaKey
        ? withControl(key, event.shiftKey)
        : (anywhere(key, event.shiftKey) ?? (onStage ? onPicture(key, event.shiftKey) : undefined));
    if (command) run(command);
    else if (onStage && key === " ") togglePlaying();
    else return;
    event.preventDefault();
  });
}

function withControl(key: string, shift: boolean): Command | undefined {
  const commands: Record<string, Command> = {
    z: { kind: shift ? "redo" : "undo" },
    y: { kind: "redo" },
    d: { kind: "duplicate" },
  };
  return commands[key];
}

function anywhere(key: string, shift: boolean): Command | undefined {
  const tool = (Object.keys(TOOL_KEYS) as Tool[]).find((it) => TOOL_KEYS[it].toLowerCase() === key);
  if (tool) return { kind: "use-tool", tool };
  const angle = radians(shift ? 15 : 1);
  const commands: Record<string, Command> = {
    n: { kind: "select-next", backwards: shift },
    q: { kind: "turn", angle },
    e: { kind: "turn", angle: -angle },
    f: { kind: "turn", angle: Math.PI },
    s: { kind: "snap", on: !editor.peek().snapping },
    "+": { kind: "zoom", factor: ZOOM_STEP },
    "=": { kind: "zoom", factor: ZOOM_STEP },
    "-": { kind: "zoom", factor: 1 / ZOOM_STEP },
    "0": { kind: "fit" },
    delete: { kind: "delete" },
    backspace: { kind: "delete" },
    escape: { kind: "escape" },
  };
  return commands[key];
}

function onPicture(key: string, shift: boolean): Command | undefined {
  const steps = shift ? 10 : 1;
  const commands: Record<string, Command> = {
    arrowleft: { kind: "nudge", x: -steps, y: 0 },
    arrowright: { kind: "nudge", x: steps, y: 0 },
    arrowup: { kind: "nudge", x: 0, y: steps },
    arrowdown: { kind: "nudge", x: 0, y: -steps },
    enter: { kind: "confirm" },
  };
  return commands[key];
}
