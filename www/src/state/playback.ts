/** Time: driving along the path, and replaying the search. */

import { batch, computed, effect } from "@preact/signals";
import { changeLayers } from "./editing";
import * as store from "./store";
import { dragging, duration, growth, pace, playing, report, time, waiting } from "./store";

const REPLAY_SECONDS = 4;

/** Whether the vehicle has yet to drive the path for the scene as it stands. */
let unseen = true;

export function seek(seconds: number): void {
  unseen = false;
  batch(() => {
    playing.value = false;
    time.value = seconds;
  });
}

export function togglePlaying(): void {
  unseen = false;
  if (!playing.peek() && time.peek() >= duration.peek()) time.value = 0;
  playing.value = !playing.peek() && duration.peek() > 0;
}

export function replaySearch(): void {
  seek(0);
  changeLayers({ trees: true });
  growth.value = 0;
}

export function keepPlaying(): void {
  effect(() => {
    void store.revision.value;
    seek(0);
    unseen = true;
  });
  effect(() => {
    const settled = report.value?.done && waiting.value === "no" && !dragging.value;
    const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
    if (settled && unseen && !still && store.tab.peek() === "scene") togglePlaying();
  });
  effect(() => {
    if (!playing.value) return undefined;
    return everyFrame((seconds) => {
      time.value = Math.min(time.peek() + seconds * pace.peek(), duration.peek());
      playing.value = time.peek() < duration.peek();
    });
  });
  const replaying = computed(() => growth.value !== undefined && waiting.value === "no");
  effect(() => {
    if (!replaying.value) return undefined;
    return everyFrame((seconds) => {
      const grown = (growth.peek() ?? 1) + seconds / REPLAY_SECONDS;
      growth.value = grown < 1 ? grown : undefined;
    });
  });
}

/** Calls `advance` with the seconds since the last frame, until the returned function is called. */
function everyFrame(advance: (seconds: number) => void): () => void {
  let last: number | undefined;
  let request = requestAnimationFrame(function frame(now) {
    request = requestAnimationFrame(frame);
    // A tab that was hidden carries on from where it was.
    advance(Math.min(now - (last ?? now), 100) / 1000);
    last = now;
  });
  return () => cancelAnimationFrame(request);
}
