import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import type { Vehicle } from "#wasm";
import { amendVehicle } from "../../../state/editing";
import { Switch } from "../../controls/Setting";
import { type Corner, Corners } from "./Corners";

/** Millimetres are as fine as a pointer can be here. */
const tidy = (value: number): number => Math.round(value * 1e3) / 1e3;

/** The body as any polygon, in place of its width and overhangs. */
export function Footprint({ vehicle }: { vehicle: Vehicle }): VNode {
  const corners = vehicle.footprint as Corner[] | undefined;
  const change = (footprint: Corner[]) => amendVehicle({ footprint });
  const add = (after: number) => {
    const [a, b] = [corners?.[after], corners?.[(after + 1) % corners.length]];
    if (!corners || !a || !b) return;
    change(corners.toSpliced(after + 1, 0, [tidy((a[0] + b[0]) / 2), tidy((a[1] + b[1]) / 2)]));
  };
  return (
    <>
      <Switch
        label="Own footprint"
        hint="Any outline of up to 32 corners, such as a forklift's."
        value={corners !== undefined}
        onChange={() =>
          amendVehicle(
            corners ? rectangleAround(corners, vehicle) : { footprint: cornersOf(vehicle) },
          )
        }
      />
      {corners && <Outline {...{ corners, change, add }} wheelbase={vehicle.wheelbase} />}
      {corners && (
        <Corners
          noun="Footprint corner"
          corners={corners}
          least={3}
          onMove={(index, to) => change(corners.with(index, to))}
          onAdd={add}
          onRemove={(index) => change(corners.toSpliced(index, 1))}
        />
      )}
    </>
  );
}

function cornersOf({ wheelbase, front_overhang, rear_overhang, width }: Vehicle): Corner[] {
  const [back, nose, side] = [-rear_overhang, tidy(wheelbase + front_overhang), width / 2];
  return [
    [back, -side],
    [nose, -side],
    [nose, side],
    [back, side],
  ];
}

/** How far the corners and both axles reach back, forward and to either side. */
function extent(corners: Corner[], wheelbase: number): [number, number, number] {
  const along = corners.map(([forward]) => forward);
  const side = Math.max(...corners.map(([, left]) => Math.abs(left)));
  return [Math.min(0, ...along), Math.max(wheelbase, ...along), side];
}

function rectangleAround(corners: Corner[], { wheelbase }: Vehicle): Partial<Vehicle> {
  const [back, nose, side] = extent(corners, wheelbase);
  const [front_overhang, rear_overhang] = [tidy(nose - wheelbase), -back];
  return { footprint: undefined, front_overhang, rear_overhang, width: 2 * side };
}

interface Props {
  corners: Corner[];
  wheelbase: number;
  change: (corners: Corner[]) => void;
  add: (after: number) => void;
}

/** For a pointer. The list of corners does the same for the keyboard. */
function Outline({ corners, wheelbase, change, add }: Props): VNode {
  const dragged = useSignal<Corner[] | undefined>(undefined);
  const shown = dragged.value ?? corners;
  const [back, nose, side] = extent(corners, wheelbase);
  const unit = Math.max(nose - back, 4 * side) / 50;
  const box = [back - 6 * unit, -side - 4 * unit, nose - back + 12 * unit, 2 * side + 8 * unit];
  const drag = (index: number) => (event: PointerEvent & { currentTarget: SVGCircleElement }) => {
    const toBody = event.currentTarget.getScreenCTM()?.inverse();
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toBody);
    dragged.value = corners.with(index, [tidy(x), tidy(y)]);
  };
  const drop = (keep: boolean) => () => {
    if (keep && dragged.peek()) change(shown);
    dragged.value = undefined;
  };
  return (
    <svg id="footprint" viewBox={box.join(" ")} role="img" stroke-width={unit / 4}>
      <title>The footprint, nose to the right. Drag a corner, or press on a side to add one.</title>
      <g transform="scale(1 -1)">
        <polygon points={shown.join(" ")} />
        <path d={`M0 ${-side}V${side}M${wheelbase} ${-side}V${side}M0 0H${wheelbase}`} />
        {shown.map(([x, y], index) => {
          const [nextX, nextY] = shown[(index + 1) % shown.length] ?? [x, y];
          const ends = { x1: x, y1: y, x2: nextX, y2: nextY };
          return (
            <line key={index} {...ends} stroke-width={2 * unit} onPointerUp={() => add(index)} />
          );
        })}
        {shown.map(([x, y], index) => (
          <circle
            key={index}
            {...{ cx: x, cy: y, r: 1.1 * unit }}
            onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
            onPointerMove={drag(index)}
            onPointerUp={drop(true)}
            onPointerCancel={drop(false)}
          />
        ))}
      </g>
    </svg>
  );
}
