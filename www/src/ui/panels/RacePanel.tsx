import type { VNode } from "preact";
import type { Algorithm, InputFault, Path } from "#wasm";
import { figure, milliseconds } from "../../format";
import { type Answer, facts, RACERS, race } from "../../state/store";
import { Figures } from "../controls/Figures";
import { Section } from "../controls/Section";
import { Swatch } from "../controls/Swatch";

const ABOUT: Record<Algorithm, string> = {
  prac: "PrAC on a coarse lattice, with short manoeuvres where it is tight, the DAG, and an optimiser.",
  "hybrid-astar": "Arcs and straights. Its wheel jumps while the car rolls, which no real one can.",
  "smoothed-hybrid-astar": "That path, evened out by gradient descent, after Dolgov et al.",
  paper: "The paper as it is written: its fine lattice, PrAC, and the DAG.",
};

const FAILURES = { found: "", "no-path": "It found no path.", "time-limit": "It ran out of time." };

const timeOf = (answer: Answer | undefined): number | undefined =>
  answer && !answer.fault && answer.outcome.path ? answer.outcome.planning_ms : undefined;

export function RacePanel(): VNode {
  const answers = RACERS.map(([algorithm]) => race.value[algorithm]);
  const slowest = Math.max(...answers.map((answer) => timeOf(answer) ?? 0), 0.1);
  return (
    <Section title="Four planners, one scene">
      <p class="hint">
        Each runs to its first path, here in your browser, with the same collision test. Play to see
        them drive, or drag the goal to try another case. Less is better in every figure.
      </p>
      <ol id="race" aria-busy={answers.includes(undefined)}>
        {RACERS.map(([algorithm, name], index) => (
          <Racer key={algorithm} {...{ algorithm, name, slowest }} answer={answers[index]} />
        ))}
      </ol>
    </Section>
  );
}

interface Props {
  algorithm: Algorithm;
  name: string;
  answer: Answer | undefined;
  /** The time that fills the bar. */
  slowest: number;
}

function Racer({ algorithm, name, answer, slowest }: Props): VNode {
  const time = timeOf(answer);
  const ink = `var(--ink-${algorithm === "prac" ? "forward" : algorithm})`;
  return (
    <li data-planner={algorithm}>
      <div class="row">
        <h3>
          {name} <Swatch kind={algorithm} />
        </h3>
        <strong>{time === undefined ? (answer ? "–" : "…") : milliseconds(time)}</strong>
      </div>
      <div class="bar" style={{ width: `${(100 * (time ?? 0)) / slowest}%`, background: ink }} />
      <p class="hint">{ABOUT[algorithm]}</p>
      {answer && <Result answer={answer} />}
    </li>
  );
}

function Result({ answer }: { answer: Answer }): VNode {
  if (answer.fault) return <p>{explain(answer.fault)}</p>;
  const { path, status } = answer.outcome;
  if (!path) return <p>{FAILURES[status]}</p>;
  const blind = !path.timed && facts.value.traffic_until !== undefined;
  return (
    <>
      <Figures items={figuresOf(path)} />
      {blind && <p>It plans no timing, and takes no notice of what moves.</p>}
    </>
  );
}

function explain({ field = "", message }: InputFault): string {
  if (field.endsWith(".track")) return "It plans no timing, so it sits out a lot with traffic.";
  if (field.endsWith(".speed"))
    return "Its lattice does not have this road's speeds, so it sits out.";
  return field === "goal_regions" ? "It takes no goal regions, so it sits out." : message;
}

function figuresOf({ length, stops, figures }: Path): [string, string][] {
  return [
    ["Length", `${length.toFixed(1)} m`],
    ["Stops", String(stops)],
    ["Squared jerk", figure(figures.squared_jerk)],
  ];
}
