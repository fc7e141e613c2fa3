/** What runs off the main thread. No call takes long, so the caller cancels by not calling again. */

import { expose } from "comlink";
import init, {
  type Generation,
  type InputFault,
  Lab,
  type Outcome,
  type PlanOptions,
  type Pose,
  readFile,
  Session,
  type SetFormat,
  type Solver,
  type Vehicle,
} from "#wasm";

/** How long a call works before it reports, in milliseconds. */
const SLICE = 25;

export interface Job {
  scene: string;
  options: PlanOptions;
  set: string;
  trace: boolean;
}

export interface Report {
  outcome: Outcome;
  drawing: Uint8Array;
  done: boolean;
}

let session: Session;
let lab: Lab;

const api = {
  async start(module: WebAssembly.Module): Promise<void> {
    await init({ module_or_path: module });
    session = new Session();
  },

  readFile,
  addSet: (name: string, bytes: Uint8Array) => session.addSet(name, bytes),
  primitivesAt: (near: Pose) => session.primitivesAt(near),
  pathCsv: (step: number) => session.pathCsv(step),
  pathJson: (step: number) => session.pathJson(step),

  /** Bad input is returned, since a thrown error would arrive without its properties. */
  begin({ scene, options, set, trace }: Job): InputFault | undefined {
    try {
      session.begin(scene, options, set, trace);
      return undefined;
    } catch (error) {
      if (!(error instanceof Error) || error.name !== "InputError") throw error;
      return { ...error, message: error.message };
    }
  },

  /** Plans on, and reports if there is news. */
  advance(): Report | undefined {
    for (const until = performance.now() + SLICE; performance.now() < until; ) {
      const progress = session.step(500);
      if (progress !== "working") {
        const snapshot = session.snapshot();
        const { outcome, drawing } = snapshot;
        snapshot.free();
        return { outcome, drawing, done: progress === "done" };
      }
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

export type Api = typeof api;

expose(api);
