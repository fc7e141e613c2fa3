/** All the page's state. The scene itself lives in Rust; `editor` is the view of it. */

import { computed, signal } from "@preact/signals";
import type { Generation, LabStart, Solver } from "#tools";
import type {
  Algorithm,
  EditorView,
  InputFault,
  Layers,
  Outcome,
  Screen,
  Series,
  Settings,
  Trip,
} from "#wasm";
import { stage } from "../stage";
import type { Report } from "../workers/planner-worker";
import { Wait } from "./wait";

export type Tab = "scene" | "method" | "tour" | "race" | "lab";
export type TourStep = "lattice" | "spanning" | "milp" | "trees" | "dag";

/** In the order in which they run, with the paper's, which may take longest, last. */
export const RACERS: [Algorithm, name: string][] = [
  ["prac", "The default"],
  ["hybrid-astar", "Hybrid A*"],
  ["smoothed-hybrid-astar", "Smoothed Hybrid A*"],
  ["paper", "The paper's PrAC"],
];

export const DEFAULT_SETTINGS: Settings = {
  options: { improve: 1.5 },
  layers: { swept: true },
};

/** Seconds of traffic that can be played while there is no path. */
const LONGEST_WITHOUT_PATH = 120;

/** The tour shows its own layers, and leaves the user's settings as they are. */
const TOUR_LAYERS: Partial<Record<TourStep, Layers>> = {
  lattice: { lattice: true, primitives: true },
  trees: { trees: true },
  dag: { unsmoothed: true, shortcuts: true },
};

export const tab = signal<Tab>("scene");
export const tourStep = signal<TourStep>("lattice");
export const touring = computed(() => (tab.value === "tour" ? tourStep.value : undefined));
/** Whether the picture is the lab's, and not the scene's. */
export const inLab = computed(
  () => tab.value === "lab" || touring.value === "spanning" || touring.value === "milp",
);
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
export const layers = computed(
  () => (touring.value && TOUR_LAYERS[touring.value]) ?? settings.value.layers,
);
/** The tour's own λ. */
export const tourLambda = signal(0.9);
/** Counts the times that the vehicle was sent back to the start, to plan afresh. */
export const restarts = signal(0);

// What came of it.

/**
 * A report, with the outcome at the first path; or why the scene was refused, with the drive so far
 * if the vehicle is under way.
 */
export type Answer =
  (Report & { first: Outcome; fault?: undefined }) | { fault: InputFault; drawing?: Uint8Array };

/** The latest answer, which during a drag may be to a scene of a moment ago. */
export const answer = signal<Answer | undefined>(undefined);
export const report = computed(() => (answer.value?.fault ? undefined : answer.value));
/** Whether the scene as it now stands has no answer yet. */
export const waiting = new Wait("slow");
/** A scene that has just been opened appears together with its path, unless that is slow to come. */
export const arriving = computed(() => !answer.value && waiting.value === "yes");
export const hasPath = computed(() => waiting.value === "no" && !!report.value?.outcome.path);
export const race = signal<Partial<Record<Algorithm, Answer>>>({});

// Playback.

export const series = signal<Omit<Series, "free" | typeof Symbol.dispose>>();
/** Of the longest of the other planners' paths in a race. */
export const raceDuration = signal(0);
/** With no path, there may still be traffic to watch. */
export const duration = computed(() => {
  const driven = series.value?.t.at(-1) ?? 0;
  const until = facts.value.traffic_until;
  const hasWay = series.value && !halted.value;
  const watched =
    hasWay || until === undefined ? 0 : Math.min(until + 2, driven + LONGEST_WITHOUT_PATH);
  return Math.max(driven, watched, raceDuration.value);
});
export const time = signal(0);
export const playing = signal(false);
export const pace = signal(2);
export const moment = computed(() => {
  void series.value;
  return stage.seek(time.value);
});
/**
 * `planned` once a path from the start can be replanned on the way, and `replanned` when it has
 * been.
 */
export const drive = signal<"none" | "planned" | "replanned">("none");
/** Whether the drive ends in a stop, for want of a way on. */
export const halted = computed(() => drive.value === "replanned" && !report.value?.outcome.path);
/** The time from which the path is being replanned. The playback waits there for the answer. */
export const fork = signal<number | undefined>(undefined);
/** Whether an edit now replans from where the vehicle is, and not from the start. */
export const underWay = computed(() => {
  const mayGoOn = drive.value === "replanned" && (dragging.value || !hasPath.value);
  return drive.value !== "none" && time.value > 0 && (time.value < duration.value || mayGoOn);
});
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
  forTour: boolean;
  /** Progress as it was reported, with the seconds since the run began. */
  log: (Generation & { seconds: number })[];
}

export const FIRST_LAB_FORM: LabForm = {
  t: 1.3,
  fineness: 2,
  window: 5,
  headings: 16,
  curvatures: 1,
  prune: 2,
  solver: "cuts",
};
export const labForm = signal(FIRST_LAB_FORM);
export const labRun = signal<LabRun | undefined>(undefined);
export const labStart = signal(0);
export const labFan = signal<Uint8Array | undefined>(undefined);
export const labTrip = signal<Trip | undefined>(undefined);

// What the user is told.

/** Why a file, a link or an edit was refused. It stays until the next change. */
export const refusal = signal<string | undefined>(undefined);
export const opening = new Wait("no");
export const notes = signal<string[]>([]);

function perRevision<T>(read: () => T): T {
  void revision.value;
  return read();
}
