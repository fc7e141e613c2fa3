import type { VNode } from "preact";
import { SHORTCUTS } from "../../input/keyboard";
import { amendScene, run } from "../../state/editing";
import { facts, scene, sceneName } from "../../state/store";
import { NumberField } from "../controls/NumberField";
import { Section } from "../controls/Section";
import { Ends } from "./scene/Ends";
import { GoalRegionFields } from "./scene/GoalRegionFields";
import { Selection } from "./scene/Selection";
import { VehicleSection } from "./scene/VehicleSection";

export function ScenePanel(): VNode {
  return (
    <>
      <Selection />
      <Ends />
      <Road />
      <VehicleSection />
      <Lot />
      <Shortcuts />
    </>
  );
}

function Road(): VNode | null {
  if (!facts.value.road) return null;
  const { route, cruise_speed, goal_regions = [] } = scene.value;
  return (
    <Section title="Road">
      <div class="fields">
        <NumberField
          label="Cruising speed"
          unit="m/s"
          placeholder="none"
          value={cruise_speed}
          onChange={(speed: number | undefined) => amendScene({ cruise_speed: speed })}
        />
        <button
          type="button"
          class="button outlined"
          onClick={() =>
            run(route ? { kind: "select", item: "route" } : { kind: "use-tool", tool: "route" })
          }
        >
          {route ? "Edit the route" : "Draw a route"}
        </button>
      </div>
      <p class="hint">
        A road is driven forward only, along its route. With no cruising speed, as fast as is
        allowed.
      </p>
      {goal_regions.map((_, index) => (
        <details key={index}>
          <summary>Goal region {index}</summary>
          <GoalRegionFields index={index} />
        </details>
      ))}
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
