import type { VNode } from "preact";
import type { End } from "#wasm";
import { degrees, radians } from "../../format";
import { SHORTCUTS } from "../../input/keyboard";
import { amendScene } from "../../state/editing";
import { scene, sceneName } from "../../state/store";
import { NumberField } from "../controls/NumberField";
import { Section } from "../controls/Section";
import { Selection } from "./Selection";
import { VehicleSection } from "./VehicleSection";

export function ScenePanel(): VNode {
  return (
    <>
      <Selection />
      <Ends />
      <VehicleSection />
      <Lot />
      <Shortcuts />
    </>
  );
}

type EndKey = "x" | "y" | "heading" | "curvature" | "speed";

const ENDS: [End, string][] = [
  ["start", "Start"],
  ["goal", "Goal"],
];

function EndField(props: { end: End; owner: string; field: EndKey; unit: string }): VNode {
  const { end, owner, field, unit } = props;
  const given = scene.value[end][field];
  const angle = field === "heading";
  const change = (value: number | undefined) => {
    const stored = angle && value !== undefined ? radians(value) : value;
    amendScene({ [end]: { ...scene.peek()[end], [field]: stored } });
  };
  const value = angle ? degrees(given ?? 0) : given;
  const common = { label: field, owner, unit, value, decimals: angle ? 2 : 3, onChange: change };
  return field === "speed" || field === "curvature" ? (
    <NumberField {...common} placeholder={field === "speed" ? "0" : "any"} />
  ) : (
    <NumberField {...common} />
  );
}

function Ends(): VNode {
  const rows = (fields: [EndKey, string][]) =>
    ENDS.map(([end, owner]) => (
      <div key={end} class="fields named">
        <span class={`tag ${end}`}>{owner}</span>
        {fields.map(([field, unit]) => (
          <EndField key={field} {...{ end, owner, field, unit }} />
        ))}
      </div>
    ));
  return (
    <Section title="Start and goal">
      {rows([
        ["x", "m"],
        ["y", "m"],
        ["heading", "°"],
      ])}
      <details>
        <summary>Wheel and speed</summary>
        {rows([
          ["curvature", "1/m"],
          ["speed", "m/s"],
        ])}
        <p class="hint">A speed at the start makes the scene a road, driven forward only.</p>
      </details>
    </Section>
  );
}

function Lot(): VNode {
  const { bounds } = scene.value;
  return (
    <Section title="Lot">
      <label class="field">
        <span>Name</span>
        <span class="box">
          <input
            type="text"
            key={sceneName.value}
            defaultValue={sceneName.value}
            onChange={(event) => amendScene({ name: event.currentTarget.value })}
          />
        </span>
      </label>
      <div class="fields">
        {["x min", "y min", "x max", "y max"].map((label, index) => (
          <NumberField
            key={label}
            label={label}
            owner="Bounds"
            value={bounds[index]}
            onChange={(value: number) => amendScene({ bounds: bounds.with(index, value) })}
          />
        ))}
      </div>
    </Section>
  );
}

function Shortcuts(): VNode {
  return (
    <details class="section">
      <summary>Keyboard</summary>
      <dl class="shortcuts">
        {SHORTCUTS.map(([keys, meaning]) => (
          <div key={meaning}>
            <dt>
              {keys.map((key) => (
                <kbd key={key}>{key}</kbd>
              ))}
            </dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
    </details>
  );
}
