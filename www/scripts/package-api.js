/** What the npm package promises beyond its manual's examples. Runs where it is installed. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as api from "lattice-planner";

const { ControlSet, ControlSetGenerator, Planner, Planning, Replanner, Trajectory, plan } = api;
const scene = JSON.parse(readFileSync("lot.json", "utf8"));
const keys = (object) => Object.keys(object).sort().join(" ");

assert.equal(
  keys(api),
  "ControlSet ControlSetGenerator Planner Planning Replanner Trajectory plan",
);
const methods = (type) =>
  Object.getOwnPropertyNames(type.prototype).filter((it) => /^[a-z]/.test(it));
assert.deepEqual(
  [ControlSet, ControlSetGenerator, Planner, Planning, Replanner, Trajectory].map((type) =>
    methods(type).sort().join(" "),
  ),
  [
    "constructor free toBytes",
    "constructor controlSet free step",
    "begin constructor free plan",
    "constructor free outcome step trajectory",
    "constructor free replan setObstacles setPath setScene setTrackingTolerance trajectory",
    "atDistance atTime check constructor free nearest toJson",
  ],
);

const outcome = plan(scene, { step: 0.5, time_limit: 600 });
assert.equal(
  keys(outcome),
  "cannot_stop cause cut_short enclosed goal_index lattice_share path planning_ms proved setup_ms status warnings",
);
assert.equal(keys(outcome.path), "cost cusps figures length samples stops timed");
assert.equal(
  keys(outcome.path.samples[0]),
  "accel curvature curvature_rate gear heading s speed t x y",
);
assert.deepEqual(structuredClone(outcome), outcome);

const file = readFileSync(new URL(import.meta.resolve("lattice-planner/primitives/parking.bin")));
const set = ControlSet.fromBytes(file);
assert.ok(file.equals(set.toBytes()));
const planner = Planner.withControlSet(scene.vehicle, set);
assert.deepEqual(planner.plan(scene, { step: 0.5, time_limit: 600 }).path, outcome.path);

const rolling = outcome.path.samples.find((row) => row.speed > 1);
const resumed = plan({ ...scene, start: rolling }).path.samples[0];
assert.deepEqual([resumed.speed, resumed.gear], [rolling.speed, rolling.gear]);

const driving = new Replanner(planner, scene);
driving.replan(scene.start);
assert.ok(Math.abs(driving.trajectory().atDistance(rolling.s).t - rolling.t) < 1e-9);
const resuming = new Replanner(planner, scene);
resuming.setPath(driving.trajectory().toJson(1));
assert.equal(resuming.replan(rolling).change, "kept");

const { x, y } = scene.goal;
const square = (half) =>
  [-1, 1, 1, -1, -1].map((it, i) => [x + it * half, y + (i & 2 ? half : -half)]);
const walled = { ...scene, bounds: [-50, -50, 100, 100], obstacles: [{ polyline: square(6) }] };
assert.equal(plan(walled).status, "no-path");
assert.equal(plan(walled).enclosed, "goal");

assert.equal(plan(JSON.parse(readFileSync("road.json", "utf8"))).status, "found");

const refusals = [
  [() => plan({ ...walled, obstacles: [{ polygon: square(6) }] }), { end: "goal", obstacle: 0 }],
  [
    () => plan({ ...scene, vehicle: { ...scene.vehicle, margin: NaN } }),
    { field: "vehicle.margin" },
  ],
  [() => plan(scene, { time_limit: Infinity }), { field: "time_limit" }],
  [() => plan(scene, { step: 0 }), { field: "step" }],
  [() => driving.setObstacles([{ polygon: [] }]), { field: "obstacles[0].polygon" }],
  [() => driving.replan({ ...rolling, x: NaN }), { field: "start.x" }],
  [() => plan(), { field: "scene" }],
  [() => ControlSet.fromBytes(file.subarray(0, 500)), { message: /truncated/ }],
  [() => new ControlSetGenerator("", "simplex"), { field: "solver" }],
];
for (const [call, fault] of refusals) assert.throws(call, { name: "InputError", ...fault });
