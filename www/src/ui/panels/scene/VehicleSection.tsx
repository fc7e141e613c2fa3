import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import type { Vehicle } from "#wasm";
import { figure } from "../../../format";
import { amendScene, amendVehicle } from "../../../state/editing";
import { facts, scene } from "../../../state/store";
import { NumberField } from "../../controls/NumberField";
import { Section } from "../../controls/Section";
import { Choice } from "../../controls/Setting";
import { Footprint } from "./Footprint";

const body = (
  wheelbase: number,
  front_overhang: number,
  rear_overhang: number,
  width: number,
  max_curvature: number,
): Vehicle => ({ wheelbase, front_overhang, rear_overhang, width, max_curvature });

const PRESETS: [Vehicle, string][] = [
  [body(2.75, 0.95, 0.95, 1.85, 0.1982), "Family car"],
  [body(2.3, 0.7, 0.55, 1.63, 0.27), "City car"],
  [body(3.3, 1.0, 1.0, 2.0, 0.18), "Van"],
  [body(1.5, 1.1, 0.4, 1.1, 0.6), "Tug"],
  [body(0.6, 0.15, 0.15, 0.55, 1.25), "Small robot"],
];

const BODY = [
  ["wheelbase", "Wheelbase"],
  ["front_overhang", "Front overhang"],
  ["rear_overhang", "Rear overhang"],
  ["width", "Width"],
] as const;

const LIMITS = [
  ["max_curvature_rate", "Curvature rate", "1/m²"],
  ["max_curvature_accel", "Its rate", "1/m³"],
  ["steering_time", "Time to lock", "s"],
  ["max_speed", "Speed", "m/s"],
  ["max_accel", "Acceleration", "m/s²"],
  ["max_jerk", "Jerk", "m/s³"],
  ["max_reverse_speed", "Reverse speed", "m/s"],
  ["max_lateral_accel", "Sideways", "m/s²"],
  ["max_steering_rate", "Steering rate", "rad/s"],
] as const;

export function VehicleSection(): VNode {
  // As text, so that moving the ends does not count as a change.
  const text = useComputed(() => JSON.stringify([scene.value.vehicle, facts.value])).value;
  const [vehicle, inForce] = JSON.parse(text) as [Vehicle, typeof facts.value];
  const fits = (preset: Vehicle) =>
    !vehicle.footprint &&
    Object.entries(preset).every(([key, value]) => vehicle[key as keyof Vehicle] === value);
  const usual = (key: string) => {
    const value = inForce[key as keyof typeof inForce];
    return typeof value === "number" ? figure(value) : "any";
  };
  const preset = PRESETS.find(([each]) => fits(each))?.[0];
  const choices: [Vehicle, string][] = preset ? PRESETS : [[vehicle, "Your own"], ...PRESETS];
  return (
    <Section title="Vehicle">
      <Choice
        label="Preset"
        hint="The control set is scaled to fit the vehicle."
        choices={choices}
        value={preset ?? vehicle}
        onChange={(chosen) => amendScene({ vehicle: { ...chosen, margin: vehicle.margin } })}
      />
      <div class="fields three">
        {(vehicle.footprint ? BODY.slice(0, 1) : BODY).map(([key, label]) => (
          <NumberField
            key={key}
            label={label}
            unit="m"
            value={vehicle[key]}
            onChange={(value: number) => amendVehicle({ [key]: value })}
          />
        ))}
        <NumberField
          label="Turning radius"
          unit="m"
          value={inForce.turning_radius}
          onChange={(min_turning_radius: number) =>
            amendVehicle({ max_curvature: undefined, min_turning_radius })
          }
        />
        <NumberField
          label="Margin"
          unit="m"
          placeholder="0"
          value={vehicle.margin}
          onChange={(margin: number | undefined) => amendVehicle({ margin })}
        />
        <NumberField
          label="Preferred room"
          unit="m"
          placeholder="usual"
          value={vehicle.preferred_clearance}
          onChange={(preferred_clearance: number | undefined) =>
            amendVehicle({ preferred_clearance })
          }
        />
      </div>
      <p class="hint">
        Poses and the radius are those of the rear axle's middle. The margin is always kept from
        obstacles, and the preferred room where there is space.
      </p>
      <Footprint vehicle={vehicle} />
      <details>
        <summary>Limits</summary>
        <div class="fields three">
          {LIMITS.map(([key, label, unit]) => (
            <NumberField
              key={key}
              label={label}
              owner="Limit on"
              unit={unit}
              decimals={5}
              placeholder={usual(key)}
              value={vehicle[key]}
              onChange={(value: number | undefined) => amendVehicle({ [key]: value })}
            />
          ))}
        </div>
        <p class="hint">How fast the wheel and the speed may change. Leave empty for comfort.</p>
      </details>
    </Section>
  );
}
