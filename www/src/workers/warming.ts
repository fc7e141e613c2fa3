/**
 * A browser compiles each function when it is first called, and well only once it has run for a
 * while. So a worker plans a few small scenes before the user's.
 */

import { Session } from "#wasm";

/** After this many, the optimising compiler has taken up all that a plan spends its time in. */
const ROUNDS = 60;
/** Between plans, so that the user's own never waits for more than one. In milliseconds. */
const PAUSE = 10;
/** Time for the user's first plan, and for the page to show it. */
const FIRST_PAUSE = 500;

/** Returns after the first round, and goes on in idle time. */
export function warm(set: Uint8Array, scenes: string[]): void {
  const session = new Session();
  session.addSet("set", set);
  const jobOf = (scene: string) => ({ scene, options: {}, set: "set", trace: false });
  const plan = (scene: string) => {
    session.begin(jobOf(scene));
    while (session.step(500) === "working");
    session.snapshot().free();
  };
  scenes.forEach(plan);
  const later = Array.from({ length: ROUNDS - 1 }, () => scenes).flat();
  const next = () => {
    const scene = later.pop();
    if (scene === undefined) return session.free();
    plan(scene);
    session.replan(jobOf(scene), 2).free();
    setTimeout(next, PAUSE);
  };
  setTimeout(next, FIRST_PAUSE);
}
