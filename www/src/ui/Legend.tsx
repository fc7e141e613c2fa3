import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import { facts, inLab } from "../state/store";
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
  const traffic = useComputed(() => facts.value.traffic_until !== undefined).value;
  const scene: [SwatchKind, string][] = traffic ? [...PATH, ["track", "Track"]] : PATH;
  return (
    <ul class={inLab.value ? "legend lab" : "legend"} aria-label="Legend">
      {(inLab.value ? LAB : scene).map(([kind, label]) => (
        <li key={kind}>
          <Swatch kind={kind} />
          {label}
        </li>
      ))}
    </ul>
  );
}
