/** One planning problem, as in a scene file. Units are metres, radians and seconds. */
export interface Scene {
  version?: number;
  name?: string;
  vehicle: Vehicle;
  /** `[x_min, y_min, x_max, y_max]`. The whole body stays inside. */
  bounds: readonly number[];
  start: Endpoint;
  goal: Endpoint;
  obstacles?: readonly Obstacle[];
}

/** The pose of the rear axle's centre. The heading runs counter-clockwise from +x. */
export interface Endpoint {
  x: number;
  y: number;
  heading: number;
  /** When left out, the planner chooses. */
  curvature?: number;
  /** Above 0 at the start, it makes the scene a road. */
  speed?: number;
}

/** A solid polygon, or a wall with no thickness, as `[x, y]` points. */
export type Obstacle =
  { polygon: readonly (readonly number[])[] } | { polyline: readonly (readonly number[])[] };

/** Give exactly one of `max_curvature`, `min_turning_radius` and `max_steering_angle`. */
export interface Vehicle {
  wheelbase: number;
  front_overhang: number;
  rear_overhang: number;
  width: number;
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
}
