import { useSignalEffect } from "@preact/signals";
import { X } from "lucide-preact";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { listenToPointers } from "../input/pointer";
import { canvases } from "../stage";
import { labCanvas, showTargetAt } from "../state/lab";
import { editor, hovered, inLab as labShown, notes, size } from "../state/store";
import { IconButton } from "./controls/IconButton";
import { Legend } from "./Legend";
import { Status } from "./Status";
import { DrawingHint, Toolbar, ZoomControls } from "./Toolbar";
import { useSize } from "./use-size";

/** The picture, and all that floats over it. */
export function Workspace(): VNode {
  const inLab = labShown.value;
  const element = useSize<HTMLDivElement>((width, height) => {
    size.value = { width, height, density: devicePixelRatio };
  });
  return (
    <section class="workspace" aria-label="Picture">
      <div class={inLab ? "pictures" : "pictures over-toolbar"} ref={element}>
        <ScenePicture hidden={inLab} />
        <LabPicture hidden={!inLab} />
      </div>
      <Status />
      {!inLab && <Toolbar />}
      {!inLab && <ZoomControls />}
      {!inLab && <DrawingHint />}
      {!inLab && <Coordinates />}
      <Legend />
      <Notes />
    </section>
  );
}

function ScenePicture({ hidden }: { hidden: boolean }): VNode {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    element.current?.append(...canvases);
    if (element.current) listenToPointers(element.current);
  }, []);
  useSignalEffect(() => element.current?.style.setProperty("cursor", editor.value.cursor));
  return (
    <div
      id="picture"
      class="picture"
      role="application"
      aria-label="The scene. Press N to select, the arrows to move, and Q or E to turn."
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it is driven by the keyboard
      tabIndex={0}
      hidden={hidden}
      ref={element}
    />
  );
}

function LabPicture({ hidden }: { hidden: boolean }): VNode {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => element.current?.append(labCanvas), []);
  return (
    <div
      id="lab-picture"
      class="picture lab"
      role="img"
      aria-label="The candidate motions from one start, with the chosen ones drawn bolder"
      hidden={hidden}
      ref={element}
      onPointerUp={(event) => showTargetAt(event.offsetX, event.offsetY)}
    />
  );
}

function Coordinates(): VNode {
  const [x, y] = hovered.value.map((value) => value.toFixed(2));
  return <p id="coordinates">{x && `x ${x}  y ${y}`}</p>;
}

function Notes(): VNode {
  const dismiss = () => {
    notes.value = [];
  };
  useSignalEffect(() => {
    const readingMs = 3000 + 70 * notes.value.join().length;
    const timer = notes.value.length > 0 ? setTimeout(dismiss, readingMs) : undefined;
    return () => clearTimeout(timer);
  });
  return (
    <div class="notes" aria-live="polite">
      {notes.value.length > 0 && (
        <div class="floating">
          <div>
            {notes.value.map((note) => (
              <p key={note}>{note}</p>
            ))}
          </div>
          <IconButton icon={X} label="Dismiss" onClick={dismiss} />
        </div>
      )}
    </div>
  );
}
