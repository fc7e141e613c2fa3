import { RotateCcw, Sprout } from "lucide-preact";
import type { VNode } from "preact";
import type { Layers, Smoothing } from "#wasm";
import { figure, rounded } from "../../format";
import { CUSTOM } from "../../state/control-sets";
import { changeLayers, changeOptions, changeSettings } from "../../state/editing";
import { replaySearch } from "../../state/playback";
import { DEFAULT_SETTINGS, facts, inForce, layers, report, settings } from "../../state/store";
import { SHIPPED_SETS } from "../../workers/shipped";
import { Figures } from "../controls/Figures";
import { IconButton } from "../controls/IconButton";
import { Section } from "../controls/Section";
import { Choice, Slider, Switch } from "../controls/Setting";
import { Swatch } from "../controls/Swatch";

const LAYERS: [keyof Layers, label: string, hint: string][] = [
  ["swept", "Swept body", "All the ground that the body passes over."],
  ["lattice", "Lattice", "The vertices, each with a few headings."],
  ["primitives", "Primitives", "The motions from the vertex at your pointer."],
  ["trees", "Search trees", "Blue from the start, green from the goal."],
  ["unsmoothed", "Before smoothing", "The first path, as the search found it."],
  ["shortcuts", "Shortcuts", "The clear ones that smoothing chose among."],
];

const SMOOTHINGS: [Smoothing, string][] = [
  ["dag", "DAG"],
  ["greedy", "Greedy"],
  ["none", "None"],
];

export function MethodPanel(): VNode {
  return (
    <>
      <LayerSection />
      <SearchSection />
      <CostSection />
      <PathSection />
    </>
  );
}

function LayerSection(): VNode {
  const replayTrees = () => {
    changeLayers({ trees: true });
    replaySearch();
  };
  const replay = (
    <button type="button" class="button outlined" onClick={replayTrees}>
      <Sprout /> Replay the search
    </button>
  );
  return (
    <Section title="Layers" actions={replay}>
      {LAYERS.map(([layer, label, hint]) => (
        <Switch
          key={layer}
          {...{ label, hint }}
          swatch={<Swatch kind={layer} />}
          value={layers.value[layer]}
          onChange={(on) => changeLayers({ [layer]: on })}
        />
      ))}
    </Section>
  );
}

function SearchSection(): VNode {
  const { lambda, smoothing, improve, time_limit } = inForce.value;
  const sets: [string | undefined, string][] = [
    [undefined, `Automatic (${facts.value.default_set})`],
    ...SHIPPED_SETS.map((name): [string, string] => [name, name]),
  ];
  if (settings.value.custom_set) sets.push([CUSTOM, "Your own"]);
  const reset = (
    <IconButton
      icon={RotateCcw}
      label="Reset the planner's settings"
      onClick={() => changeSettings({ options: DEFAULT_SETTINGS.options, control_set: undefined })}
    />
  );
  return (
    <Section title="Search" actions={reset}>
      <Choice
        label="Control set"
        hint="The motions to search with. Make your own in the Lab."
        choices={sets}
        value={settings.value.control_set}
        onChange={(control_set) => changeSettings({ control_set })}
      />
      <Slider
        label="λ"
        hint="1 gives the cheapest lattice path; lower is quicker."
        range={[0, 1, 0.01]}
        value={lambda}
        text={lambda.toFixed(2)}
        onChange={(lambda) => changeOptions({ lambda })}
      />
      <Choice
        label="Smoothing"
        hint="DAG takes the cheapest chain of shortcuts; greedy, the farthest each time."
        choices={SMOOTHINGS}
        value={smoothing}
        onChange={(smoothing) => changeOptions({ smoothing })}
      />
      <Slider
        label="Improve for"
        hint="How long to go on lowering the first path's cost."
        range={[0, 10, 0.5]}
        value={improve}
        text={`${improve} s`}
        onChange={(improve) => changeOptions({ improve })}
      />
      <Slider
        label="Give up after"
        hint="How long to look for a first path."
        range={[1, 60, 1]}
        value={time_limit}
        text={`${time_limit} s`}
        onChange={(time_limit) => changeOptions({ time_limit })}
      />
    </Section>
  );
}

function CostSection(): VNode {
  const chosen = inForce.value;
  const radius = facts.value.turning_radius;
  const step = 10 ** Math.floor(Math.log10(radius / 20));
  return (
    <Section title="Cost of parking">
      <Slider
        label="Reverse penalty"
        hint="What a metre in reverse costs, in forward metres."
        range={[1, 5, 0.1]}
        value={chosen.reverse_penalty}
        text={`${rounded(chosen.reverse_penalty, 2)}×`}
        onChange={(reverse_penalty) => changeOptions({ reverse_penalty })}
      />
      <Slider
        label="Stop penalty"
        hint="What a stop costs, to change gear or to turn the wheel."
        range={[0, Math.ceil(3 * radius), step]}
        value={chosen.stop_penalty}
        text={`${rounded(chosen.stop_penalty, 2)} m`}
        onChange={(stop_penalty) => changeOptions({ stop_penalty })}
      />
      <Switch
        label="Forward only"
        hint="Never reverse."
        value={chosen.forward_only}
        onChange={(forward_only) => changeOptions({ forward_only })}
      />
      <Switch
        label="Either way round"
        hint="Nose in or tail in, whichever is cheaper."
        value={chosen.either_way}
        onChange={(either_way) => changeOptions({ either_way })}
      />
    </Section>
  );
}

function PathSection(): VNode | null {
  const { outcome, first } = report.value ?? {};
  if (!outcome?.path || !first?.path) return null;
  const { cost, figures } = outcome.path;
  return (
    <Section title="This path">
      <Figures
        items={[
          ["First cost", figure(first.path.cost)],
          ["Cost now", figure(cost)],
          ["On the lattice", `${(100 * outcome.lattice_share).toFixed(0)}%`],
          ["In reverse", `${figures.reverse_length.toFixed(1)} m`],
          ["Squared jerk", figure(figures.squared_jerk)],
          ["Peak lateral", `${figures.peak_lateral_accel.toFixed(2)} m/s²`],
        ]}
      />
    </Section>
  );
}
