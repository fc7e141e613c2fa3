import type { VNode } from "preact";
import type { Outcome, Path } from "#wasm";
import { figure, milliseconds } from "../../format";
import { PLANNERS } from "../../state/comparing";
import { type Answer, comparison } from "../../state/store";
import { Section } from "../controls/Section";
import { Swatch } from "../controls/Swatch";

type Measure = (path: Path, outcome: Outcome) => number;

/** Lower is better in each. */
const ROWS: [string, Measure, (value: number) => string][] = [
  ["Planning time", (_, outcome) => outcome.planning_ms, milliseconds],
  ["Length", (path) => path.length, (metres) => `${metres.toFixed(1)} m`],
  ["Stops", (path) => path.stops, String],
  ["Gear changes", (path) => path.cusps, String],
  ["Squared jerk", (path) => path.figures.squared_jerk, figure],
];

const FAILURES = { found: "", "no-path": "no path", "time-limit": "out of time" };

export function ComparePanel(): VNode {
  const answers = PLANNERS.map(([algorithm]) => comparison.value[algorithm]);
  const fault = answers.find((answer) => answer?.fault)?.fault;
  return (
    <>
      <Section title="Three planners, one scene">
        <table id="comparison" aria-busy={answers.includes(undefined)}>
          <thead>
            <tr>
              <td />
              {PLANNERS.map(([algorithm, name]) => (
                <th key={algorithm} scope="col">
                  {name}
                  <Swatch kind={algorithm} />
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {ROWS.map((row) => (
              <Row key={row[0]} row={row} answers={answers} />
            ))}
          </tbody>
        </table>
        {fault && <p class="hint">{fault.message}</p>}
        <p class="hint">
          Each runs to its first path, here in your browser, with the same collision checker. The
          best of each row is bold. Drag the cars to try another case.
        </p>
      </Section>
      <Section title="What differs">
        <p class="hint">
          <strong>PrAC</strong> searches a lattice of precomputed motions from both ends. Its wheel
          turns smoothly, or else while the car stands still.
        </p>
        <p class="hint">
          <strong>Hybrid A*</strong> joins arcs and straights, so its wheel jumps while the car
          rolls, which no real one can.
        </p>
        <p class="hint">
          <strong>Smoothed Hybrid A*</strong> then evens that path out by gradient descent, after
          Dolgov et al.
        </p>
      </Section>
    </>
  );
}

function Row(props: { row: (typeof ROWS)[number]; answers: (Answer | undefined)[] }): VNode {
  const [name, measure, format] = props.row;
  const cells = props.answers.map((answer) => {
    if (!answer) return "…";
    if (answer.fault) return "–";
    const { outcome } = answer;
    if (outcome.path) return measure(outcome.path, outcome);
    return name === "Planning time" ? FAILURES[outcome.status] : "–";
  });
  const best = Math.min(...cells.filter((cell) => typeof cell === "number"));
  return (
    <tr>
      <th scope="row">{name}</th>
      {cells.map((cell, index) => (
        <td key={PLANNERS[index]?.[0]} class={cell === best ? "best" : undefined}>
          {typeof cell === "number" ? format(cell) : cell}
        </td>
      ))}
    </tr>
  );
}
