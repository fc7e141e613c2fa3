//! The things that can be selected. Each has a frame, and is edited by changing that frame.

use serde::{Deserialize, Serialize};

use crate::draw::Rectangle;
use crate::geometry::{Point, Pose, Vector, bearing, length, wrap};
use crate::scene::{Bounds, Obstacle, Scene};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Item {
    Start,
    Goal,
    Bounds,
    Obstacle(usize),
}

impl Item {
    /// The obstacles that can be edited, which those with a track cannot.
    pub(super) fn obstacles(scene: &Scene) -> impl DoubleEndedIterator<Item = Self> {
        let indexes = 0..scene.obstacles.len();
        indexes.filter(|&index| scene.obstacles[index].as_moving().is_none()).map(Self::Obstacle)
    }

    pub fn is_end(self) -> bool {
        matches!(self, Self::Start | Self::Goal)
    }

    pub fn obstacle(self, scene: &Scene) -> Option<&Obstacle> {
        if let Self::Obstacle(index) = self { scene.obstacles.get(index) } else { None }
    }

    pub fn exists_in(self, scene: &Scene) -> bool {
        !matches!(self, Self::Obstacle(index) if index >= scene.obstacles.len())
    }

    pub fn is_car(self, scene: &Scene) -> bool {
        let parked = self.obstacle(scene).and_then(|it| Rectangle::parked_car(it, &scene.vehicle));
        self.is_end() || parked.is_some()
    }

    pub fn frame(self, scene: &Scene) -> Rectangle {
        match self {
            Self::Start => Rectangle::body(&scene.vehicle, scene.start.pose),
            Self::Goal => Rectangle::body(&scene.vehicle, scene.goal.pose),
            Self::Bounds => enclosing(&[scene.bounds.min.into(), scene.bounds.max.into()], 0.0),
            Self::Obstacle(index) => {
                let obstacle = &scene.obstacles[index];
                Rectangle::parked_car(obstacle, &scene.vehicle).unwrap_or_else(|| {
                    // The first side keeps its direction as the frame is stretched, so that the
                    // length and the width never trade places.
                    let points: Vec<Point> =
                        obstacle.points().iter().map(|&it| it.into()).collect();
                    enclosing(&points, points.get(1).map_or(0.0, |next| bearing(next - points[0])))
                })
            }
        }
    }

    /// Writes into `scene` what this item of `base` becomes when `from` is mapped on to `to`.
    pub(super) fn carry(self, base: &Scene, from: &Rectangle, to: &Rectangle, scene: &mut Scene) {
        let ratio = |new: f64, old: f64| if old > 1e-4 { new / old } else { 1.0 };
        let stretch = Vector::new(ratio(to.length, from.length), ratio(to.width, from.width));
        let (old, new) = (from.centre.frame(), to.centre.frame());
        let point = |point: [f64; 2]| {
            let local = old.inverse_transform_point(&point.into());
            tidy_point(new * Point::from(local.coords.component_mul(&stretch)))
        };
        let pose = |pose: Pose| {
            let [x, y] = point([pose.x, pose.y]);
            Pose::new(x, y, tidy(wrap(pose.heading + to.centre.heading - from.centre.heading)))
        };
        match self {
            Self::Start => scene.start.pose = pose(base.start.pose),
            Self::Goal => scene.goal.pose = pose(base.goal.pose),
            Self::Bounds => {
                scene.bounds = Bounds { min: point(base.bounds.min), max: point(base.bounds.max) };
            }
            Self::Obstacle(index) => {
                let moved = base.obstacles[index].points().iter().copied().map(point);
                *points_mut(&mut scene.obstacles[index]) = moved.collect();
            }
        }
    }

    /// Whether `place` is on it, or within `slack` metres. Of the bounds, only the edge counts.
    pub(super) fn is_at(self, scene: &Scene, place: Point, slack: f64) -> bool {
        let Some(obstacle) = self.obstacle(scene) else {
            let outside = distance_outside(&self.frame(scene), place);
            return outside <= slack && (self.is_end() || outside >= -slack);
        };
        let (points, solid) = (obstacle.points(), matches!(obstacle, Obstacle::Polygon(_)));
        let ends = points.iter().cycle().skip(1).take(points.len() - usize::from(!solid));
        let mut inside = false;
        for (&a, &b) in points.iter().zip(ends) {
            let (a, b) = (Point::from(a) - place, Point::from(b) - place);
            let along = (-a.dot(&(b - a)) / (b - a).norm_squared().max(1e-30)).clamp(0.0, 1.0);
            if length(a + (b - a) * along) <= slack {
                return true;
            }
            inside ^= (a.y > 0.0) != (b.y > 0.0) && (a.perp(&b) > 0.0) == (b.y > a.y);
        }
        solid && inside
    }
}

/// How far `place` is beyond the nearest side; negative inside.
pub(super) fn distance_outside(rectangle: &Rectangle, place: Point) -> f64 {
    let local = Pose::at(place, 0.0).relative_to(rectangle.centre);
    (local.x.abs() - rectangle.length / 2.0).max(local.y.abs() - rectangle.width / 2.0)
}

/// The least rectangle at `heading` around at least one point.
pub(super) fn enclosing(points: &[Point], heading: f64) -> Rectangle {
    let frame = Pose::at(points[0], heading).frame();
    let locals = points.iter().map(|point| frame.inverse_transform_point(point).coords);
    let (min, max) = locals
        .fold((Vector::zeros(), Vector::zeros()), |(min, max), it| (min.inf(&it), max.sup(&it)));
    let centre = Pose::at(frame * Point::from((min + max) / 2.0), heading);
    Rectangle { centre, length: max.x - min.x, width: max.y - min.y }
}

pub(super) fn points_mut(obstacle: &mut Obstacle) -> &mut Vec<[f64; 2]> {
    match obstacle {
        Obstacle::Polygon(points) | Obstacle::Polyline(points) => points,
        Obstacle::Moving(moving) => &mut moving.polygon,
    }
}

/// Five decimals keep saved files short, and are far below what a pointer can express.
fn tidy(value: f64) -> f64 {
    (value * 1e5).round() / 1e5 + 0.0
}

pub(super) fn tidy_point(point: Point) -> [f64; 2] {
    [tidy(point.x), tidy(point.y)]
}
