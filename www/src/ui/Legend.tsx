import type { VNode } from "preact";
import { tab } from "../state/store";
import { Swatch, type SwatchKind } from "./controls/Swatch";

const PATH: [SwatchKind, string][] = [
  ["forward", "Forward"],
  ["reverse", "Reverse"],
  ["stop", "Stop"],
];

const LAB: [SwatchKind, string][] = [
  ["chosen", "Chosen"],
  ["candidate", "Candidate"],
  ["concatenation", "Concatenation"],
  ["direct", "Direct"],
];

export function Legend(): VNode {
  const inLab = tab.value === "lab";
  return (
    <ul class={inLab ? "legend lab" : "legend"} aria-label="Legend">
      {(inLab ? LAB : PATH).map(([kind, label]) => (
        <li key={kind}>
          <Swatch kind={kind} />
          {label}
        </li>
      ))}
    </ul>
  );
}
