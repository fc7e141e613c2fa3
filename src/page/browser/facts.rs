//! The values in force where a scene or the options are silent, for the page's controls to show.

use serde::Serialize;
use tsify::Tsify;

use crate::control_set::ControlSet;
use crate::objective::Car;
use crate::planner::{Options, Smoothing};
use crate::scene::Scene;

#[derive(Serialize, Tsify)]
pub struct SceneFacts {
    road: bool,
    default_set: String,
    turning_radius: f64,
    max_curvature: f64,
    max_curvature_rate: f64,
    max_curvature_accel: f64,
    /// On a road there may be none but the control set's.
    #[tsify(optional)]
    max_speed: Option<f64>,
    max_accel: f64,
    max_jerk: f64,
    steering_time: f64,
    max_lateral_accel: f64,
    /// When the last track ends, if anything moves.
    #[tsify(optional)]
    traffic_until: Option<f64>,
}

impl SceneFacts {
    pub fn of(scene: &Scene) -> Self {
        let (vehicle, limits, road) = (scene.vehicle, scene.vehicle.limits(), scene.is_road());
        let ends = scene.moving_obstacles().filter_map(|(_, moving)| moving.track.last());
        Self {
            road,
            default_set: ControlSet::default_name(scene).to_owned(),
            turning_radius: limits.turning_radius(),
            max_curvature: limits.curvature,
            max_curvature_rate: limits.rate,
            max_curvature_accel: limits.accel,
            max_speed: vehicle.max_speed.or((!road).then_some(vehicle.top_speed())),
            max_accel: vehicle.max_accel,
            max_jerk: vehicle.max_jerk,
            steering_time: vehicle.steering_time,
            max_lateral_accel: vehicle.max_lateral_accel,
            traffic_until: ends.map(|row| row.t).reduce(f64::max),
        }
    }
}

#[derive(Serialize, Tsify)]
pub struct InForce {
    lambda: f64,
    smoothing: Smoothing,
    reverse_penalty: f64,
    stop_penalty: f64,
    forward_only: bool,
    either_way: bool,
    time_limit: f64,
    improve: f64,
}

impl InForce {
    pub fn of(options: &Options, scene: &Scene) -> Self {
        Self {
            lambda: options.lambda.unwrap_or(if scene.is_road() {
                Car::ROAD_LAMBDA
            } else {
                Car::LOT_LAMBDA
            }),
            smoothing: options.smoothing,
            reverse_penalty: options.reverse_penalty,
            stop_penalty: options.penalties(&scene.vehicle, true).stop,
            forward_only: options.forward_only,
            either_way: options.either_way,
            time_limit: options.time_limit.as_secs_f64(),
            improve: options.improve.as_secs_f64(),
        }
    }
}
