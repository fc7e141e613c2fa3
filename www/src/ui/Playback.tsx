import { useComputed } from "@preact/signals";
import { Pause, Play, SkipBack } from "lucide-preact";
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { restart, seek, togglePlaying } from "../state/playback";
import { duration, pace, playing, series, time } from "../state/store";
import { IconButton } from "./controls/IconButton";
import { later } from "./later";

const Plots = later(async () => (await import("./plots/Plots")).Plots);

const PACES = [1, 2, 4, 8, 16];

export function Playback(): VNode {
  const empty = useComputed(() => duration.value === 0).value;
  const hadPath = useRef(false);
  const hasSeries = useComputed(() => series.value !== undefined).value;
  hadPath.current ||= hasSeries;
  return (
    <section class="dock" aria-label="Playback">
      <div class="transport">
        <IconButton
          icon={playing.value ? Pause : Play}
          label={playing.value ? "Pause" : "Play"}
          shortcut="Space"
          disabled={empty}
          onClick={togglePlaying}
        />
        <IconButton icon={SkipBack} label="Plan again from the start" onClick={restart} />
        <Scrubber />
        <select
          aria-label="Playback speed"
          value={pace.value}
          onChange={(event) => {
            pace.value = Number(event.currentTarget.value);
          }}
        >
          {PACES.map((each) => (
            <option key={each} value={each}>
              {each}×
            </option>
          ))}
        </select>
      </div>
      <div class="plots">{hadPath.current && <Plots />}</div>
    </section>
  );
}

function Scrubber(): VNode {
  const [now, whole] = [Math.min(time.value, duration.value), duration.value];
  return (
    <>
      <input
        type="range"
        aria-label="Time along the path"
        aria-valuetext={`${now.toFixed(1)} seconds`}
        min={0}
        max={whole}
        step="any"
        value={now}
        disabled={whole === 0}
        style={{ "--filled": whole > 0 ? now / whole : 0 }}
        onInput={(event) => seek(event.currentTarget.valueAsNumber)}
      />
      <span id="clock">
        <strong>{now.toFixed(1)}</strong> / {whole.toFixed(1)} s
      </span>
    </>
  );
}
