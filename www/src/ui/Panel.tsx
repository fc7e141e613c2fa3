import type { VNode } from "preact";
import { generate } from "../state/lab";
import { labRun, type Tab, tab } from "../state/store";
import { ComparePanel } from "./panels/ComparePanel";
import { LabPanel } from "./panels/LabPanel";
import { MethodPanel } from "./panels/MethodPanel";
import { ScenePanel } from "./panels/ScenePanel";

const TABS: [Tab, string, () => VNode][] = [
  ["scene", "Scene", ScenePanel],
  ["method", "Method", MethodPanel],
  ["compare", "Compare", ComparePanel],
  ["lab", "Lab", LabPanel],
];

function open(name: Tab): void {
  tab.value = name;
  if (name === "lab" && !labRun.peek()) void generate();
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
