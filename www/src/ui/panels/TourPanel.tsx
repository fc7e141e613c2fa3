import { untracked, useSignal, useSignalEffect } from "@preact/signals";
import { ChevronLeft, ChevronRight, Play, Sprout } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { generateForTour } from "../../state/lab";
import { EXAMPLES, openExample } from "../../state/opening";
import { mayAutoplay, replaySearch } from "../../state/playback";
import * as store from "../../state/store";
import { facts, type TourStep, tourStep } from "../../state/store";
import { Slider } from "../controls/Setting";
import { Swatch } from "../controls/Swatch";
import { LabProgress } from "./LabProgress";

const STEPS: [TourStep, title: string, () => VNode][] = [
  ["lattice", "The lattice", Lattice],
  ["spanning", "A few motions t-span it", Spanning],
  ["milp", "The MILP finds the fewest", Milp],
  ["trees", "PrAC searches from both ends", Trees],
  ["dag", "The DAG smooths the path", Dag],
];

/** The paper's method in five steps, each shown by the planner itself. */
export function TourPanel(): VNode {
  const index = STEPS.findIndex(([step]) => step === tourStep.value);
  const [, title, Content] = STEPS[index] ?? ["", "", Lattice];
  const go = (by: number) => {
    const next = STEPS[index + by]?.[0];
    if (next) tourStep.value = next;
    else store.tab.value = "race";
  };
  return (
    <div id="tour" class="section">
      <div class="row">
        <p class="hint">
          Step {index + 1} of {STEPS.length}
        </p>
        <button type="button" class="button" disabled={index === 0} onClick={() => go(-1)}>
          <ChevronLeft /> Back
        </button>
        <button type="button" class="button primary" onClick={() => go(1)}>
          {index + 1 < STEPS.length ? "Next" : "To the race"} <ChevronRight />
        </button>
      </div>
      <h2 aria-live="polite">{title}</h2>
      <Content />
      {facts.value.road && !store.inLab.value && <LotOffer />}
    </div>
  );
}

function LotOffer(): VNode {
  const lot = EXAMPLES.find(({ title }) => title === "Parking lot");
  return (
    <>
      <p class="hint">This scene is a road, whose lattice bends with it. The tour needs a lot.</p>
      <button type="button" class="button outlined" onClick={() => lot && openExample(lot)}>
        Open the parking lot
      </button>
    </>
  );
}

function Lattice(): VNode {
  return (
    <>
      <p>
        A car cannot move sideways, and its wheel cannot jump. So the planner builds paths from
        motions that it already knows to be drivable.
      </p>
      <p>
        The dots <Swatch kind="lattice" /> are a grid of places, each with a few headings. A place
        with a heading is a <strong>vertex</strong>, and all of them are the{" "}
        <strong>lattice</strong>.
      </p>
      <p>
        The curves <Swatch kind="primitives" /> are the <strong>motion primitives</strong> that
        leave one vertex. Each ends exactly on another, with its curvature and the rate of that
        continuous, which is called G3. The grid repeats, so one <strong>control set</strong> of
        primitives serves every place.
      </p>
      <p class="try">Point at the picture, or touch it, to see the primitives of another vertex.</p>
    </>
  );
}

function Spanning(): VNode {
  const t = useSignal(1.1);
  useSignalEffect(() => {
    const chosen = t.value;
    untracked(() => void generateForTour(chosen, false));
  });
  return (
    <>
      <p>
        This is the same lattice, seen from one vertex. The grey curves <Swatch kind="candidate" />{" "}
        are its <strong>candidates</strong>: one motion to each vertex nearby. Trying them all at
        every step would be slow.
      </p>
      <p>
        Most are not needed. The dashed one <Swatch kind="direct" /> can go, since a chain{" "}
        <Swatch kind="concatenation" /> of chosen ones <Swatch kind="chosen" /> reaches the same
        vertex for little more.
      </p>
      <p>
        A set <strong>t-spans</strong> the lattice if it reaches every vertex for at most t times
        the cheapest cost. A larger t allows fewer primitives, and so a quicker search.
      </p>
      <p class="try">Click the end of any curve, and read its ratio below. Then change t.</p>
      <Slider
        label="t"
        hint="The most that a chain may cost, over the cheapest."
        range={[1, 1.2, 0.01]}
        value={t.value}
        text={t.value.toFixed(2)}
        onChange={(chosen) => {
          t.value = chosen;
        }}
      />
      <LabProgress />
    </>
  );
}

function Milp(): VNode {
  const solve = () => void generateForTour(store.FIRST_LAB_FORM.t, true);
  useEffect(solve, []);
  return (
    <>
      <p>
        A vertex that heads along the grid needs other primitives than one that heads across it.
        Each such kind is a <strong>start</strong>, with a set of its own. The paper asks for the
        t-spanning sets whose largest is smallest.
      </p>
      <p>
        That is NP-hard, so it poses a <strong>mixed-integer linear program</strong>: one yes or no
        for each candidate, and the demand that every vertex is reached within t. Here it is solved
        for a finer lattice.
      </p>
      <p>
        The plot follows the solver. The best set so far <Swatch kind="forward" /> shrinks. The{" "}
        <strong>lower bound</strong> <Swatch kind="bound" />, which no set can beat, rises as the
        solver learns groups of candidates of which one must stay.
      </p>
      <p>
        When the two meet, the gap is closed and the set is proved minimal. This is done once for a
        vehicle, before any scene is known.
      </p>
      <LabProgress />
      <button type="button" class="button outlined" onClick={solve}>
        <Play /> Solve again
      </button>
    </>
  );
}

function Trees(): VNode {
  useEffect(() => {
    if (mayAutoplay()) replaySearch();
    return () => {
      store.growth.value = undefined;
    };
  }, []);
  const lambda = store.tourLambda.value;
  return (
    <>
      <p>
        <strong>PrAC</strong>, or Primitive A* Connect, is A* with two trees: one{" "}
        <Swatch kind="chosen" /> grows from the start, and one <Swatch kind="trees" /> from the
        goal. Each branch is a primitive that keeps the whole body clear.
      </p>
      <p>
        The ends seldom lie on the lattice, so each is first steered on to it. Where the trees come
        near each other, one direct motion joins them. The thinnest branches are our addition: short
        manoeuvres for bays that are tighter than any lattice.
      </p>
      <Slider
        label="λ"
        hint="The weight of the cost so far against the estimate of the rest. At 0 the search is greedy; at 1 it is plain A*, which explores most."
        range={[0, 0.95, 0.05]}
        value={lambda}
        text={lambda.toFixed(2)}
        onChange={(chosen) => {
          store.tourLambda.value = chosen;
        }}
      />
      <p class="try">Change λ, or drag the goal, and watch the trees change.</p>
      <button type="button" class="button outlined" onClick={replaySearch}>
        <Sprout /> Replay the search
      </button>
    </>
  );
}

function Dag(): VNode {
  return (
    <>
      <p>
        The search's path <Swatch kind="unsmoothed" /> has to pass through vertices, so it turns
        more than it need. Zoom in to see where it differs from the final path.
      </p>
      <p>
        Smoothing takes points along it, and tries a direct motion from each to later ones. The
        clear ones are <strong>shortcuts</strong> <Swatch kind="shortcuts" />. They all lead
        onwards, so they form a <strong>directed acyclic graph</strong>, whose cheapest chain is
        found in one pass. The old path is one of the chains, so the result is never worse.
      </p>
      <p>
        The paper ends there. Our default planner then adjusts the length and the curvature of each
        piece, for gentler steering and more room. That gives the final path{" "}
        <Swatch kind="forward" />.
      </p>
      <p class="try">Drag the goal to see other shortcuts.</p>
    </>
  );
}
