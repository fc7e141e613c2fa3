import type { VNode } from "preact";

/** Each line's ink, width and dashes, after the picture's. */
const LINES = {
  forward: ["forward", 3],
  reverse: ["reverse", 3, "3 6"],
  swept: ["forward", 12],
  lattice: ["line", 2.5, "0 6"],
  primitives: ["primitive", 1.5],
  trees: ["goal", 1.5],
  unsmoothed: ["line", 1.5],
  shortcuts: ["shortcut", 1.5],
  track: ["traffic", 1.5, "2 4"],
  blocked: ["traffic", 12],
  prac: ["forward", 3],
  paper: ["paper", 2],
  "hybrid-astar": ["hybrid-astar", 2.5, "0 5"],
  "smoothed-hybrid-astar": ["smoothed-hybrid-astar", 2, "8 4"],
  chosen: ["forward", 1.5],
  candidate: ["line", 0.5],
  concatenation: ["reverse", 3.5],
  direct: ["line", 1.5, "3 4.5"],
  bound: ["goal", 2, "4 4"],
} satisfies Record<string, [string, number, string?]>;

export type SwatchKind = keyof typeof LINES | "stop";

export function Swatch({ kind }: { kind: SwatchKind }): VNode {
  const [ink, width, dashes] = kind === "stop" ? ["line", 2] : LINES[kind];
  return (
    <svg
      class={`swatch ${kind}`}
      viewBox="0 0 26 12"
      aria-hidden="true"
      stroke={`var(--ink-${ink})`}
      stroke-width={width}
      stroke-dasharray={dashes}
    >
      {kind === "stop" ? <circle cx={18} cy={6} r={4} /> : <path d="M2 6H24" />}
    </svg>
  );
}
