import type { VNode } from "preact";
import { generate } from "../state/lab";
import { labRun, type Tab, tab } from "../state/store";
import { later } from "./later";
import { MethodPanel } from "./panels/MethodPanel";
import { ScenePanel } from "./panels/ScenePanel";

const TABS: [Tab, string, () => VNode | null][] = [
  ["scene", "Scene", ScenePanel],
  ["method", "Method", MethodPanel],
  ["tour", "Tour", later(async () => (await import("./panels/TourPanel")).TourPanel)],
  ["race", "Race", later(async () => (await import("./panels/RacePanel")).RacePanel)],
  ["lab", "Lab", later(async () => (await import("./panels/LabPanel")).LabPanel)],
];

function open(name: Tab): void {
  tab.value = name;
  if (name === "lab" && (labRun.peek()?.forTour ?? true)) void generate();
  // On a phone these two move up under the picture.
  if (name === "tour" || name === "race") scrollTo(0, 0);
}

function step(event: KeyboardEvent): void {
  const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const index = TABS.findIndex(([name]) => name === tab.peek());
  const next = by && TABS.at((index + by) % TABS.length)?.[0];
  if (!next) return;
  open(next);
  document.getElementById(`tab-${next}`)?.focus();
}

export function Panel(): VNode {
  const Content = TABS.find(([name]) => name === tab.value)?.[2] ?? ScenePanel;
  return (
    <section class="panel" aria-label="Settings">
      <div class="tabs" role="tablist" onKeyDown={step}>
        {TABS.map(([name, label]) => (
          <button
            key={name}
            id={`tab-${name}`}
            type="button"
            role="tab"
            aria-selected={name === tab.value}
            aria-controls="tab-content"
            tabIndex={name === tab.value ? 0 : -1}
            onClick={() => open(name)}
          >
            {label}
          </button>
        ))}
      </div>
      <div id="tab-content" key={tab.value} role="tabpanel" aria-labelledby={`tab-${tab.value}`}>
        <Content />
      </div>
    </section>
  );
}
