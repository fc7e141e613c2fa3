import { useSignal } from "@preact/signals";
import { Play, Route, Square } from "lucide-preact";
import type { VNode } from "preact";
import type { Solver } from "#tools";
import { generate, labProgress, labSpec, planWithLabSet, stopGenerating } from "../../state/lab";
import { exportSet, saveSet, saveSpec } from "../../state/saving";
import { facts, type LabForm, labForm, labRun } from "../../state/store";
import { SHIPPED_SPECS } from "../../workers/shipped";
import { NumberField } from "../controls/NumberField";
import { Section } from "../controls/Section";
import { Choice, Slider } from "../controls/Setting";
import { LabProgress } from "./LabProgress";

const SOLVERS: [Solver, string][] = [
  ["cuts", "Covering cuts"],
  ["milp", "The paper's MILP"],
  ["greedy", "Greedy"],
];

const numbered = (values: number[]): [number, string][] => values.map((it) => [it, String(it)]);

function change(fields: Partial<LabForm>): void {
  labForm.value = { ...labForm.peek(), ...fields };
}

export function LabPanel(): VNode {
  return (
    <>
      <Progress />
      <Form />
      <Exports />
    </>
  );
}

function Progress(): VNode {
  const [progress, running] = [labProgress.value, labRun.value?.running ?? false];
  return (
    <Section title="The smallest control set">
      <p class="hint">
        Of all the candidate motions, keep the fewest that still reach every target at no more than
        t times its cheapest cost. The fullest start counts.
      </p>
      <LabProgress />
      <div class="fields">
        <button type="button" class="button primary" onClick={running ? stopGenerating : generate}>
          {running ? <Square /> : <Play />} {running ? "Stop" : "Generate"}
        </button>
        <button
          type="button"
          class="button outlined"
          disabled={running || !progress?.size}
          onClick={planWithLabSet}
        >
          <Route /> Plan with it
        </button>
      </div>
    </Section>
  );
}

function Form(): VNode {
  const { t, fineness, window, headings, curvatures, prune, solver, spec } = labForm.value;
  const sources: [string | undefined, string][] = [
    [undefined, "These controls"],
    ...[...SHIPPED_SPECS].map(([name, text]): [string, string] => [text, `The ${name} spec`]),
  ];
  if (!sources.some(([text]) => text === spec)) sources.push([spec, "Your own spec"]);
  return (
    <Section title="Lattice">
      <Choice
        label="Made from"
        hint="A shipped set's spec may take a while."
        choices={sources}
        value={spec}
        onChange={(spec) => change({ spec })}
      />
      <fieldset hidden={spec !== undefined}>
        <Slider
          label="t"
          hint="The most that a way may cost, over the cheapest."
          range={[1.01, 2, 0.01]}
          value={t}
          text={t.toFixed(2)}
          onChange={(t) => change({ t })}
        />
        <Slider
          label="Window"
          hint="How far motions reach, either side of the start."
          range={[2, 14, 1]}
          value={window}
          text={`${window} cells`}
          onChange={(window) => change({ window })}
        />
        <Slider
          label="Fineness"
          hint="Cells to one turning radius of the scene's vehicle."
          range={[1, 8, 0.5]}
          value={fineness}
          text={String(fineness)}
          onChange={(fineness) => change({ fineness })}
        />
        <Slider
          label="Prune"
          hint="The longest candidate, over the straight distance."
          range={[1.05, 3, 0.05]}
          value={prune}
          text={prune.toFixed(2)}
          onChange={(prune) => change({ prune })}
        />
        <Choice
          label="Headings"
          hint="At each vertex, along directions that hit grid points."
          choices={numbered([4, 8, 16, 24, 32])}
          value={headings}
          onChange={(headings) => change({ headings })}
        />
        <Choice
          label="Curvatures"
          hint="Wheel angles at each vertex. With 1, it is straight."
          choices={numbered([1, 3, 5])}
          value={curvatures}
          onChange={(curvatures) => change({ curvatures })}
        />
      </fieldset>
      <Choice
        label="Solver"
        hint="Cuts and the MILP prove their answer; the MILP suits only tiny lattices."
        choices={SOLVERS}
        value={solver}
        onChange={(solver) => change({ solver })}
      />
      <details open={spec !== undefined}>
        <summary>As a spec file</summary>
        <textarea
          aria-label="Spec"
          rows={14}
          spellcheck={false}
          value={labSpec.value}
          onInput={(event) => change({ spec: event.currentTarget.value })}
        />
      </details>
    </Section>
  );
}

function Exports(): VNode {
  // SBPL's motions end within 127 cells, which a car's would overrun on a robot's map.
  const resolution = useSignal(facts.peek().turning_radius > 2.5 ? 0.2 : 0.05);
  const files: [string, () => void][] = [
    ["Control set", saveSet],
    ["Spec", saveSpec],
    ["Picture", () => exportSet("svg", resolution.value)],
    ["Nav2", () => exportSet("nav2", resolution.value)],
    ["SBPL", () => exportSet("sbpl", resolution.value)],
  ];
  const disabled = labRun.value?.running || !labProgress.value?.size;
  return (
    <Section title="Download">
      <div class="fields three downloads">
        {files.map(([label, save]) => (
          <button
            key={label}
            type="button"
            class="button outlined"
            {...{ disabled }}
            onClick={save}
          >
            {label}
          </button>
        ))}
        <NumberField
          label="Map resolution"
          unit="m"
          value={resolution.value}
          onChange={(value: number) => {
            resolution.value = value;
          }}
        />
      </div>
      <p class="hint">Nav2's and SBPL's files are scaled to the scene's vehicle and this map.</p>
    </Section>
  );
}
