/** Planning, off the main thread. No call takes long, so the caller cancels by not calling again. */

import { expose } from "comlink";
import {
  type InputFault,
  initSync,
  type Job,
  type Outcome,
  type Pose,
  readScene,
  Session,
  type Snapshot,
} from "#wasm";
import { SLICE_MS } from "./slice";
import { warm } from "./warming";

export interface Report {
  outcome: Outcome;
  drawing: Uint8Array;
  done: boolean;
}

let session: Session;

const api = {
  start(module: WebAssembly.Module): void {
    initSync({ module });
    session = new Session();
  },

  warm,
  readScene,
  addSet: (name: string, bytes: Uint8Array) => session.addSet(name, bytes),
  primitivesAt: (near: Pose) => session.primitivesAt(near),
  pathCsv: (step: number) => session.pathCsv(step),
  pathJson: (step: number) => session.pathJson(step),

  begin: (job: Job) => orFault(() => session.begin(job)),
  replan: (job: Job, time: number) =>
    orFault(() => {
      const snapshot = session.replan(job, time);
      return { refused: snapshot.fault, report: reportOf(snapshot, true) };
    }),
  cheapestGoal: (job: Job, time?: number) => orFault(() => session.cheapestGoal(job, time)),

  /** Plans on, and reports if there is news. */
  advance(): Report | undefined {
    for (const until = performance.now() + SLICE_MS; performance.now() < until; ) {
      const progress = session.step(500);
      if (progress !== "working") return reportOf(session.snapshot(), progress === "done");
    }
    return undefined;
  },
};

function reportOf(snapshot: Snapshot, done: boolean): Report {
  const { outcome, drawing } = snapshot;
  snapshot.free();
  return { outcome, drawing, done };
}

/** Bad input is returned, since a thrown error would arrive without its properties. */
function orFault<T>(work: () => T): { value: T; fault?: undefined } | { fault: InputFault } {
  try {
    return { value: work() };
  } catch (error) {
    if (!(error instanceof Error) || error.name !== "InputError") throw error;
    return { fault: { ...error, message: error.message } };
  }
}

export type PlannerApi = typeof api;

expose(api);
