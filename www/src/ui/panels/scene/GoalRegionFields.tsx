import type { VNode } from "preact";
import type { GoalRegion } from "#wasm";
import { degrees, radians } from "../../../format";
import { amendScene } from "../../../state/editing";
import { scene } from "../../../state/store";
import { NumberField } from "../../controls/NumberField";

/** Each with what stands in for a limit that is left out while the other is given. */
const INTERVALS = [
  ["time", "s", [0, 1e6]],
  ["speed", "m/s", [0, 200]],
  ["heading", "°", [-Math.PI, Math.PI]],
] as const;

export function GoalRegionFields({ index }: { index: number }): VNode | null {
  const regions = scene.value.goal_regions ?? [];
  const region = regions[index];
  if (!region) return null;
  const change = (fields: GoalRegion) =>
    amendScene({ goal_regions: regions.with(index, { ...region, ...fields }) });
  return (
    <>
      {INTERVALS.map(([key, unit, widest]) => (
        <div key={key} class="fields">
          {["Least", "Most"].map((side, at) => {
            const [shown, stored] = key === "heading" ? [degrees, radians] : [Number, Number];
            const value = region[key]?.[at];
            const limit = (typed: number | undefined) =>
              change({
                [key]:
                  typed === undefined ? undefined : (region[key] ?? widest).with(at, stored(typed)),
              });
            return (
              <NumberField
                key={side}
                owner={`Goal region ${index}`}
                label={`${side} ${key}`}
                unit={unit}
                placeholder="any"
                value={value === undefined ? undefined : shown(value)}
                onChange={limit}
              />
            );
          })}
        </div>
      ))}
      <p class="hint">The drive ends in a region, and not on the goal, until you move the goal.</p>
    </>
  );
}
