//! A scene's JSON, with the defaults of `docs/formats.md`.

use std::f64::consts::PI;

use serde::Deserialize;

use super::plane::{Point, Pose};

#[derive(Clone, Deserialize)]
pub struct Request {
    pub vehicle: Vehicle,
    pub bounds: [f64; 4],
    pub start: End,
    pub goal: End,
    #[serde(default)]
    pub other_goals: Vec<End>,
    #[serde(default)]
    pub via: Vec<Via>,
    #[serde(default)]
    pub obstacles: Vec<Obstacle>,
    #[serde(default)]
    pub zones: Vec<Zone>,
    route: Option<Vec<Point>>,
}

#[derive(Clone, Deserialize)]
#[serde(default)]
pub struct Vehicle {
    pub wheelbase: f64,
    front_overhang: f64,
    rear_overhang: f64,
    width: f64,
    footprint: Option<Vec<Point>>,
    pub max_curvature: f64,
    max_curvature_rate: Option<f64>,
    max_curvature_accel: Option<f64>,
    pub margin: f64,
    pub max_speed: Option<f64>,
    pub max_reverse_speed: f64,
    pub max_accel: f64,
    pub max_jerk: f64,
    pub max_lateral_accel: f64,
    pub max_steering_rate: f64,
    pub steering_time: f64,
}

#[derive(Clone, Deserialize)]
pub struct End {
    #[serde(flatten)]
    pub pose: Pose,
    #[serde(default)]
    pub tolerance: Tolerance,
    pub curvature: Option<f64>,
    pub curvature_rate: Option<f64>,
    pub speed: Option<f64>,
    pub accel: Option<f64>,
    pub direction: Option<f64>,
    #[serde(default)]
    pub allow_inside_margin: bool,
}

#[derive(Clone, Deserialize)]
pub struct Via {
    pub x: f64,
    pub y: f64,
    pub heading: Option<f64>,
    #[serde(default)]
    pub tolerance: Tolerance,
}

#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default)]
pub struct Tolerance {
    pub position: f64,
    pub heading: f64,
}

#[derive(Clone, Deserialize)]
pub struct Obstacle {
    pub polygon: Option<Vec<Point>>,
    pub polyline: Option<Vec<Point>>,
    pub track: Option<Vec<[f64; 4]>>,
}

#[derive(Clone, Deserialize)]
pub struct Zone {
    pub polygon: Vec<Point>,
    pub cost: Option<f64>,
    pub max_speed: Option<f64>,
}

impl Request {
    /// With `either_way`, each goal's footprint with the nose at its other end is a goal too.
    pub fn new(json: &str, either_way: bool) -> Self {
        let mut request: Self = serde_json::from_str(json).unwrap();
        if either_way {
            let [tail, nose] = request.vehicle.extent();
            let turned = request.goals().map(|goal| {
                let [x, y] = goal.pose.place(&[[tail + nose, 0.0]])[0];
                let pose = Pose { x, y, heading: goal.pose.heading + PI };
                End { pose, ..goal.clone() }
            });
            let turned: Vec<_> = turned.collect();
            request.other_goals.extend(turned);
        }
        request
    }

    pub fn goals(&self) -> impl Iterator<Item = &End> {
        [&self.goal].into_iter().chain(&self.other_goals)
    }

    pub fn is_road(&self) -> bool {
        let rolls = |end: &End| end.speed.is_some_and(|speed| speed > 0.0);
        self.route.is_some()
            || rolls(&self.goal)
            || (rolls(&self.start) && self.start.direction.is_none())
    }

    /// How coarse the numbers are, this far from the origin.
    pub fn rounding(&self) -> f64 {
        1e-11 + 4.0 * f64::EPSILON * self.start.pose.x.abs().max(self.start.pose.y.abs())
    }
}

impl Vehicle {
    pub fn outline(&self) -> Vec<Point> {
        let (nose, tail) = (self.wheelbase + self.front_overhang, -self.rear_overhang);
        let side = self.width / 2.0;
        let rectangle = vec![[tail, -side], [nose, -side], [nose, side], [tail, side]];
        self.footprint.clone().unwrap_or(rectangle)
    }

    /// How far the tail and the nose are ahead of the rear axle.
    pub fn extent(&self) -> [f64; 2] {
        [f64::min, f64::max].map(|pick| self.outline().iter().map(|at| at[0]).reduce(pick).unwrap())
    }

    /// κ, σ and ρ.
    pub fn limits(&self) -> [f64; 3] {
        let scale = self.max_curvature / 0.1982;
        [
            self.max_curvature,
            self.max_curvature_rate.unwrap_or(0.1868 * scale.powi(2)),
            self.max_curvature_accel.unwrap_or(0.3905 * scale.powi(3)),
        ]
    }
}

impl Default for Vehicle {
    fn default() -> Self {
        Self {
            wheelbase: 0.0,
            front_overhang: 0.0,
            rear_overhang: 0.0,
            width: 0.0,
            footprint: None,
            max_curvature: f64::NAN,
            max_curvature_rate: None,
            max_curvature_accel: None,
            margin: 0.0,
            max_speed: None,
            max_reverse_speed: f64::INFINITY,
            max_accel: 0.9,
            max_jerk: 0.9,
            max_lateral_accel: 3.0,
            max_steering_rate: f64::INFINITY,
            steering_time: 1.0,
        }
    }
}
