/** Time: driving along the path, and replaying the search. */

import { batch, computed, effect } from "@preact/signals";
import * as store from "./store";
import {
  dragging,
  drive,
  duration,
  fork,
  growth,
  pace,
  playing,
  report,
  time,
  waiting,
} from "./store";

const REPLAY_SECONDS = 4;

/** Whether the vehicle has yet to drive the path for the scene as it stands. */
let unseen = true;

export const mayAutoplay = (): boolean => !matchMedia("(prefers-reduced-motion: reduce)").matches;

export function seek(seconds: number): void {
  unseen = false;
  batch(() => {
    playing.value = false;
    // A slider rounds its last value.
    const reached = Math.abs(seconds - duration.peek()) < 1e-6 ? duration.peek() : seconds;
    time.value = Math.min(reached, fork.peek() ?? reached);
  });
}

/** Puts the vehicle back on the start, where it waits for a new path. */
export function rewind(): void {
  batch(() => {
    fork.value = undefined;
    drive.value = "none";
    seek(0);
  });
  unseen = true;
}

export function restart(): void {
  store.restarts.value += 1;
}

export function togglePlaying(): void {
  unseen = false;
  const arrived = time.peek() >= duration.peek() && !store.underWay.peek();
  if (!playing.peek() && arrived) time.value = 0;
  playing.value = !playing.peek() && duration.peek() > 0;
}

export function replaySearch(): void {
  seek(0);
  growth.value = 0;
}

export function keepPlaying(): void {
  effect(() => {
    const settled = report.value?.done && waiting.value === "no" && !dragging.value;
    const raced = Object.keys(store.race.value).length === store.RACERS.length;
    const watched = store.tab.peek() === "scene" || raced;
    if (settled && unseen && mayAutoplay() && watched && store.series.peek()) togglePlaying();
  });
  effect(() => {
    if (!playing.value) return undefined;
    return everyFrame((seconds) => {
      // Time stands while the user draws corner by corner.
      if (store.editor.peek().draft > 0) return;
      time.value = Math.min(time.peek() + seconds * pace.peek(), fork.peek() ?? duration.peek());
      // A vehicle that has had to stop goes on as soon as it has a way again.
      playing.value = time.peek() < duration.peek() || store.underWay.peek();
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
