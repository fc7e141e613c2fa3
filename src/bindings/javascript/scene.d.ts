/** One planning problem, as in a scene file. Units are metres, radians and seconds. */
export interface Scene<Body = Vehicle> {
  version?: number;
  name?: string;
  vehicle: Body;
  /** `[x_min, y_min, x_max, y_max]`. The whole body stays inside. */
  bounds: readonly number[];
  start: Endpoint;
  goal: Endpoint;
  obstacles?: readonly Obstacle[];
  /** The path ends on whichever goal is cheapest. A blocked one is passed over. */
  other_goals?: readonly Endpoint[];
  /** Points that the rear axle passes in order, with no need to stop. */
  via?: readonly Via[];
  zones?: readonly Zone[];
  /** `[x, y]` points along the middle of the lane to follow. They make the scene a road. */
  route?: readonly (readonly number[])[];
  /** With a route: where, when and how the path may end, in place of the goals. */
  goal_regions?: readonly GoalRegion[];
  /** On a road: the speed to keep where nothing calls for another. */
  cruise_speed?: number;
}

/**
 * The pose of the rear axle's centre. The heading runs counter-clockwise from +x.
 * A `Sample` of a path is a valid start.
 */
export interface Endpoint {
  x: number;
  y: number;
  heading: number;
  /** When left out, the planner chooses. */
  curvature?: number;
  /** Above 0 at the goal, or at a start with no `direction`, it makes the scene a road. */
  speed?: number;
  /** Of the start: its gear, 1 or -1. */
  direction?: number;
  /** Of the start: d(speed)/dt. */
  accel?: number;
  /** Of the start: d(curvature)/ds. */
  curvature_rate?: number;
  /** Of a goal: the path may end anywhere within it. */
  tolerance?: Tolerance;
  /** This end may lie inside the margin of still obstacles. */
  allow_inside_margin?: boolean;
}

/** Each is 0 by default. A heading of π means any. */
export interface Tolerance {
  position?: number;
  heading?: number;
}

export interface Via {
  x: number;
  y: number;
  /** When left out, any. */
  heading?: number;
  tolerance?: Tolerance;
}

/** Each interval is `[least, most]`. With no polygon, the path may end anywhere. */
export interface GoalRegion {
  polygon?: readonly (readonly number[])[];
  /** The point that has to be in the polygon lies this far ahead of the rear axle. */
  ahead?: number;
  time?: readonly number[];
  /** The path's duration is a whole multiple of this. */
  time_step?: number;
  speed?: readonly number[];
  heading?: readonly number[];
}

/** It applies while the rear axle is inside. Where zones overlap, the worst counts. */
export interface Zone {
  polygon: readonly (readonly number[])[];
  /** Each metre costs this many times as much: 1 or more. */
  cost?: number;
  max_speed?: number;
}

/**
 * A solid polygon, or a wall with no thickness, as `[x, y]` points. With a `track` of rows
 * `[t, x, y, heading]`, the polygon is in its own frame, and moves.
 */
export type Obstacle =
  | { polygon: readonly (readonly number[])[]; track?: readonly (readonly number[])[] }
  | { polyline: readonly (readonly number[])[] };

/** A vehicle whose body is a polygon of up to 32 points `[forward, left]` from the rear axle. */
export interface FootprintVehicle
  extends Omit<Vehicle, "front_overhang" | "rear_overhang" | "width"> {
  footprint: readonly (readonly number[])[];
}

/** Give exactly one of `max_curvature`, `min_turning_radius` and `max_steering_angle`. */
export interface Vehicle {
  wheelbase: number;
  front_overhang: number;
  rear_overhang: number;
  width: number;
  /** It replaces the width and the overhangs. See `FootprintVehicle`. */
  footprint?: readonly (readonly number[])[];
  max_curvature?: number;
  min_turning_radius?: number;
  max_steering_angle?: number;
  max_curvature_rate?: number;
  max_curvature_accel?: number;
  /** The least distance from the body to any obstacle. */
  margin?: number;
  max_speed?: number;
  max_accel?: number;
  max_jerk?: number;
  /** The time to turn the wheel from centre to full lock at a stop. */
  steering_time?: number;
  /** Room to keep where the scene has it. */
  preferred_clearance?: number;
  /** The limit on speed² · curvature. Default 3. */
  max_lateral_accel?: number;
  max_reverse_speed?: number;
  /** In radians per second of the wheel's angle. */
  max_steering_rate?: number;
}
