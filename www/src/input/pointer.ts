/** Mouse, pen and touch on the stage. One pointer edits; two fingers pan and zoom. */

import type { Pointer } from "#wasm";
import { stage } from "../stage";
import { edit, run } from "../state/editing";
import { followPointer } from "../state/planning";

export function listenToPointers(element: HTMLElement): void {
  const down = new Map<number, Pointer>();
  /** Whether the pointers that are down move the view rather than edit. */
  let viewing = false;

  const pointerOf = (event: MouseEvent): Pointer => {
    const { left, top } = element.getBoundingClientRect();
    const touch = event instanceof PointerEvent && event.pointerType === "touch";
    const [x, y] = [event.clientX - left, event.clientY - top];
    return { x, y, shift: event.shiftKey, alt: event.altKey, touch };
  };

  element.addEventListener("pointerdown", (event) => {
    // A number that is half typed takes effect now, while what it belongs to is still selected.
    if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
    const pointer = pointerOf(event);
    element.setPointerCapture(event.pointerId);
    down.set(event.pointerId, pointer);
    viewing = down.size > 1 || event.button !== 0;
    edit(() => (viewing ? stage.cancelGesture() : stage.press(pointer)));
  });

  element.addEventListener("pointermove", (event) => {
    const [pointer, last] = [pointerOf(event), down.get(event.pointerId)];
    if (last) down.set(event.pointerId, pointer);
    if (viewing && last) {
      const other = [...down.values()].find((finger) => finger !== pointer);
      moveView(last, pointer, other);
    } else {
      edit(() => stage.moveTo(pointer));
      followPointer();
    }
  });

  element.addEventListener("pointerup", (event) => {
    if (down.delete(event.pointerId) && !viewing) edit(() => stage.release(pointerOf(event)));
  });

  element.addEventListener("pointercancel", (event) => {
    down.delete(event.pointerId);
    edit(() => stage.cancelGesture());
  });

  element.addEventListener("pointerleave", () => {
    edit(() => stage.leave());
    followPointer();
  });

  element.addEventListener("contextmenu", (event) => event.preventDefault());

  const zoom = (event: WheelEvent) => {
    event.preventDefault();
    const { x, y } = pointerOf(event);
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    // A pinch on a trackpad arrives as a slow wheel with Ctrl held.
    const power = Math.max(-0.4, Math.min(0.4, -pixels * (event.ctrlKey ? 0.01 : 0.002)));
    run({ kind: "zoom", factor: Math.exp(power), about: [x, y] });
  };
  element.addEventListener("wheel", zoom, { passive: false });
}

/** Keeps what was under each pointer under it, as far as panning and zooming can. */
function moveView(from: Pointer, to: Pointer, other: Pointer | undefined): void {
  const share = other ? 0.5 : 1;
  run({ kind: "pan", x: (to.x - from.x) * share, y: (to.y - from.y) * share });
  if (!other) return;
  const spread = ({ x, y }: Pointer) => Math.max(Math.hypot(x - other.x, y - other.y), 1);
  const about: [number, number] = [(to.x + other.x) / 2, (to.y + other.y) / 2];
  run({ kind: "zoom", factor: spread(to) / spread(from), about });
}
