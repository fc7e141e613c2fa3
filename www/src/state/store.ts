/** All the page's state. The scene itself lives in Rust; `editor` is the view of it. */

import { computed, signal } from "@preact/signals";
import type {
  Algorithm,
  EditorView,
  Generation,
  InputFault,
  LabStart,
  Outcome,
  Screen,
  Settings,
  Solver,
  Trip,
} from "#wasm";
import { stage } from "../stage";
import type { Report } from "../workers/worker";

export type Tab = "scene" | "method" | "compare" | "lab";

export const DEFAULT_SETTINGS: Settings = {
  options: { improve: 1.5 },
  layers: { swept: true },
};

export const tab = signal<Tab>("scene");
export const dark = signal(false);
export const size = signal({ width: 1000, height: 600, density: 1 });
export const screen = computed<Screen>(() => ({ ...size.value, dark: dark.value }));

// What is asked.

export const editor = signal<EditorView>(stage.view());
/** The place under the pointer, if there is one. */
export const hovered = signal<number[]>([]);
export const revision = computed(() => editor.value.revision);
export const dragging = computed(() => editor.value.dragging);
export const scene = computed(() => perRevision(() => stage.head()));
export const facts = computed(() => perRevision(() => stage.facts()));
export const sceneName = computed(() => scene.value.name);
export const settings = signal<Settings>(DEFAULT_SETTINGS);
export const options = computed(() => settings.value.options);
export const inForce = computed(() => perRevision(() => stage.optionsInForce(options.value)));
export const layers = computed(() => settings.value.layers);

// What came of it.

/** A report, with the outcome at the first path; or why the scene was refused. */
export type Answer = (Report & { first: Outcome; fault?: undefined }) | { fault: InputFault };

/** The latest answer, which during a drag may be to a scene of a moment ago. */
export const answer = signal<Answer | undefined>(undefined);
export const report = computed(() => (answer.value?.fault ? undefined : answer.value));
/** Whether the scene as it now stands has no answer yet; `slow` once that is worth showing. */
export const waiting = signal<"no" | "yes" | "slow">("yes");
export const hasPath = computed(() => waiting.value === "no" && !!report.value?.outcome.path);
export const comparison = signal<Partial<Record<Algorithm, Answer>>>({});

// Playback.

export const series = signal<Record<"s" | "t" | "curvature" | "rate" | "speed", Float64Array>>();
export const duration = computed(() => series.value?.t.at(-1) ?? 0);
export const time = signal(0);
export const playing = signal(false);
export const pace = signal(4);
export const moment = computed(() => series.value && stage.seek(time.value));
/** While the search is replayed, the part of the trees that has grown. */
export const growth = signal<number | undefined>(undefined);

// The lab.

export interface LabForm {
  t: number;
  /** Cells to one turning radius. */
  fineness: number;
  window: number;
  headings: number;
  curvatures: number;
  prune: number;
  solver: Solver;
  /** A spec that was typed or opened, which stands in for the lattice above. */
  spec?: string;
}

export interface LabRun {
  t: number;
  starts: LabStart[];
  running: boolean;
  /** Progress as it was reported, with the seconds since the run began. */
  log: (Generation & { seconds: number })[];
}

export const labForm = signal<LabForm>({
  t: 1.3,
  fineness: 2,
  window: 5,
  headings: 16,
  curvatures: 1,
  prune: 2,
  solver: "cuts",
});
export const labRun = signal<LabRun | undefined>(undefined);
export const labStart = signal(0);
export const labFan = signal<Uint8Array | undefined>(undefined);
export const labTrip = signal<Trip | undefined>(undefined);

// What the user is told.

/** Why a file, a link or an edit was refused. It stays until the next change. */
export const refusal = signal<string | undefined>(undefined);
export const opening = signal(false);
export const notes = signal<string[]>([]);

function perRevision<T>(read: () => T): T {
  void revision.value;
  return read();
}
