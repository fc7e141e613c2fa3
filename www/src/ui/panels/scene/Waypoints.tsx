/** The numbers of a selected waypoint, or of a further goal. */

import { batch } from "@preact/signals";
import type { VNode } from "preact";
import type { Endpoint, Via } from "#wasm";
import { amendScene, run } from "../../../state/editing";
import { scene } from "../../../state/store";
import { PointField, ToleranceFields } from "./PointFields";

export function ViaFields({ index }: { index: number }): VNode | null {
  const via = scene.value.via ?? [];
  const point = via[index];
  if (!point) return null;
  const onChange = (changed: Via) => amendScene({ via: via.with(index, changed) });
  const own = { owner: "Waypoint", point, onChange };
  const reorder = (label: string, to: number) => {
    const other = via[to];
    const swap = () =>
      batch(() => {
        if (other) amendScene({ via: via.with(index, other).with(to, point) });
        run({ kind: "select", item: { via: to } });
      });
    return (
      <button type="button" class="button outlined" disabled={!other} onClick={swap}>
        {label}
      </button>
    );
  };
  return (
    <>
      <div class="fields">
        <PointField {...own} field="x" />
        <PointField {...own} field="y" />
        <PointField {...own} field="heading" placeholder="any" />
      </div>
      <ToleranceFields {...own} />
      <div class="fields">
        {reorder("Pass it earlier", index - 1)}
        {reorder("Pass it later", index + 1)}
      </div>
    </>
  );
}

export function OtherGoalFields({ index }: { index: number }): VNode | null {
  const goals = scene.value.other_goals ?? [];
  const point = goals[index];
  if (!point) return null;
  const onChange = (changed: Endpoint) => amendScene({ other_goals: goals.with(index, changed) });
  const own = { owner: `Goal ${index + 2}`, point, onChange };
  return (
    <>
      <div class="fields">
        <PointField {...own} field="x" />
        <PointField {...own} field="y" />
        <PointField {...own} field="heading" />
      </div>
      <ToleranceFields {...own} />
      <div class="fields">
        <PointField {...own} field="curvature" placeholder="any" />
        <PointField {...own} field="speed" placeholder="0" />
      </div>
      <p class="hint">The path ends on whichever goal is cheapest. A blocked one is passed over.</p>
    </>
  );
}
