/** The lab's generator and the file readers, off the main thread. */

import { expose } from "comlink";
import {
  type Generation,
  initSync,
  Lab,
  readFile,
  type SetFormat,
  type Solver,
  type Vehicle,
} from "#tools";
import { SLICE_MS } from "./slice";

let lab: Lab;

const api = {
  start(module: WebAssembly.Module): void {
    initSync({ module });
  },

  readFile,

  beginLab(spec: string, solver: Solver) {
    lab = new Lab(spec, solver);
    return { t: lab.t(), starts: lab.starts() };
  },

  /** Generates on until the slice is used up, or there is news since the `last` report. */
  advanceLab(last: Generation | undefined): Generation {
    for (const until = performance.now() + SLICE_MS; ; ) {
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

export type ToolsApi = typeof api;

expose(api);
