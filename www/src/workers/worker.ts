/** What runs off the main thread. No call takes long, so the caller cancels by not calling again. */

import { expose } from "comlink";
import {
  type Generation,
  type InputFault,
  initSync,
  type Job,
  Lab,
  type Outcome,
  type Pose,
  readFile,
  readScene,
  Session,
  type SetFormat,
  type Snapshot,
  type Solver,
  type Vehicle,
} from "#wasm";
import { warm } from "./warming";

/** How long a call works before it reports, in milliseconds. */
const SLICE = 25;

export interface Report {
  outcome: Outcome;
  drawing: Uint8Array;
  done: boolean;
}

let session: Session;
let lab: Lab;

const api = {
  start(module: WebAssembly.Module): void {
    initSync({ module });
    session = new Session();
  },

  warm,
  readScene,
  readFile,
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
    for (const until = performance.now() + SLICE; performance.now() < until; ) {
      const progress = session.step(500);
      if (progress !== "working") return reportOf(session.snapshot(), progress === "done");
    }
    return undefined;
  },

  beginLab(spec: string, solver: Solver) {
    lab = new Lab(spec, solver);
    return { t: lab.t(), starts: lab.starts() };
  },

  /** Generates on until the slice is used up, or there is news since the `last` report. */
  advanceLab(last: Generation | undefined): Generation {
    for (const until = performance.now() + SLICE; ; ) {
      const now = lab.step();
      const news = (["stage", "size", "lower_bound"] as const).some((it) => now[it] !== last?.[it]);
      if (news || now.stage === "done" || performance.now() > until) return now;
    }
  },

  fan: (start: number) => lab.fan(start),
  trip: (candidate: number) => lab.trip(candidate),
  labBytes: () => lab.bytes(),
  exportLab: (format: SetFormat, resolution: number, vehicle: Vehicle) =>
    lab.export(format, resolution, vehicle),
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

export type Api = typeof api;

expose(api);
