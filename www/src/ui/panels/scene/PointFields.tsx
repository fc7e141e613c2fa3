/** The numbers of a start, a goal or a waypoint. */

import type { VNode } from "preact";
import type { Endpoint, Tolerance, Via } from "#wasm";
import { degrees, radians } from "../../../format";
import { NumberField } from "../../controls/NumberField";

type Key = "x" | "y" | "heading" | "curvature" | "speed" | "accel" | "curvature_rate";

const FIELDS: Record<Key, [label: string, unit: string]> = {
  x: ["x", "m"],
  y: ["y", "m"],
  heading: ["heading", "°"],
  curvature: ["curvature", "1/m"],
  speed: ["speed", "m/s"],
  accel: ["acceleration", "m/s²"],
  curvature_rate: ["curvature rate", "1/m²"],
};

interface Props<T> {
  owner: string;
  point: T;
  onChange: (point: T) => void;
}

/** With a placeholder, the field may be left empty. */
export function PointField<T extends Endpoint | Via>(
  props: Props<T> & { field: Key; placeholder?: string },
): VNode {
  const { owner, point, field, placeholder } = props;
  const [[label, unit], given] = [FIELDS[field], (point as Partial<Endpoint>)[field]];
  const angle = field === "heading";
  const onChange = (value: number | undefined) =>
    props.onChange({ ...point, [field]: angle && value !== undefined ? radians(value) : value });
  const value = angle && given !== undefined ? degrees(given) : given;
  const common = { label, owner, unit, value, decimals: angle ? 2 : 3, onChange };
  return placeholder ? (
    <NumberField {...common} {...{ placeholder }} />
  ) : (
    <NumberField {...common} />
  );
}

export function ToleranceFields<T extends Endpoint | Via>(props: Props<T>): VNode {
  const { owner, point } = props;
  const { position, heading } = point.tolerance ?? {};
  const change = (fields: Tolerance) =>
    props.onChange({ ...point, tolerance: { ...point.tolerance, ...fields } });
  return (
    <div class="fields">
      <NumberField
        owner={owner}
        label="position tolerance"
        unit="m"
        placeholder="0"
        value={position}
        onChange={(value: number | undefined) => change({ position: value })}
      />
      <NumberField
        owner={owner}
        label="heading tolerance"
        unit="°"
        placeholder="0"
        decimals={2}
        value={heading === undefined ? undefined : degrees(heading)}
        onChange={(value: number | undefined) => change({ heading: radians(value ?? 0) })}
      />
    </div>
  );
}
