import type { VNode } from "preact";
import type { Generation } from "#tools";
import { labProgress } from "../../state/lab";
import { labRun } from "../../state/store";
import { Figures } from "../controls/Figures";

const STAGES: Record<Generation["stage"], string> = {
  candidates: "Steering to every target…",
  costs: "Finding the cheapest costs…",
  greedy: "Choosing a first set…",
  proof: "Closing the gap with microlp…",
  done: "Done, with the gap still open.",
};

const count = (value: number | undefined): string => (value ? value.toLocaleString("en") : "–");

function summary(progress: Generation | undefined, running: boolean): string {
  if (!progress) return running ? STAGES.candidates : "Choose a lattice, and generate.";
  if (progress.size === progress.lower_bound && !running) return "Proved minimal.";
  if (running || progress.stage === "done") return STAGES[progress.stage];
  return progress.size ? "Stopped. The best set so far is valid." : "Stopped.";
}

/** How far the making of a control set has got. */
export function LabProgress(): VNode {
  const [progress, running] = [labProgress.value, labRun.value?.running ?? false];
  return (
    <>
      <Figures
        items={[
          ["Candidates", count(progress?.candidates)],
          ["Kept per start", count(progress?.size)],
          ["Lower bound", count(progress?.lower_bound)],
        ]}
      />
      <progress
        aria-label="This stage"
        value={running ? (progress?.fraction ?? 0) : progress ? 1 : 0}
      />
      <p id="lab-status" role="status">
        {summary(progress, running)}
      </p>
    </>
  );
}
