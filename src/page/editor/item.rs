//! The things that can be selected. Each has a frame, and is edited by changing that frame.

use std::borrow::Cow;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::tidy::{tidy, tidy_point};
use super::track::retraced;
use crate::draw::Rectangle;
use crate::geometry::{Point, Pose, Vector, bearing, length, wrap};
use crate::polygon::{contains, edges, placed, to_edge};
use crate::scene::{Bounds, MovingObstacle, Obstacle, Scene};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Item {
    Start,
    Goal,
    OtherGoal(usize),
    Via(usize),
    Obstacle(usize),
    Route,
    GoalRegion(usize),
    Zone(usize),
    Bounds,
}

impl Item {
    /// All but the bounds, the topmost first.
    pub(super) fn all(scene: &Scene) -> impl DoubleEndedIterator<Item = Self> {
        let regions = (0..scene.goal_regions.len()).map(Self::GoalRegion);
        [Self::Start, Self::Goal]
            .into_iter()
            .chain((0..scene.other_goals.len()).map(Self::OtherGoal))
            .chain((0..scene.via.len()).map(Self::Via))
            .chain((0..scene.obstacles.len()).map(Self::Obstacle))
            .chain([Self::Route].into_iter().chain(regions).filter(|it| it.exists_in(scene)))
            .chain((0..scene.zones.len()).map(Self::Zone))
    }

    pub fn is_end(self) -> bool {
        matches!(self, Self::Start | Self::Goal | Self::OtherGoal(_))
    }

    /// Whether it is painted on the ground, where a press more often means to pan.
    pub(super) fn is_ground(self) -> bool {
        matches!(self, Self::Route | Self::GoalRegion(_) | Self::Zone(_) | Self::Bounds)
    }

    pub fn obstacle(self, scene: &Scene) -> Option<&Obstacle> {
        if let Self::Obstacle(index) = self { scene.obstacles.get(index) } else { None }
    }

    pub(super) fn moving(self, scene: &Scene) -> Option<&MovingObstacle> {
        self.obstacle(scene)?.as_moving()
    }

    pub(super) fn moving_mut(self, scene: &mut Scene) -> Option<&mut MovingObstacle> {
        let Self::Obstacle(index) = self else { return None };
        if let Obstacle::Moving(moving) = &mut scene.obstacles[index] { Some(moving) } else { None }
    }

    /// A goal region that is anywhere has no place to be selected by.
    pub fn exists_in(self, scene: &Scene) -> bool {
        match self {
            Self::Start | Self::Goal | Self::Bounds => true,
            Self::OtherGoal(index) => index < scene.other_goals.len(),
            Self::Via(index) => index < scene.via.len(),
            Self::Obstacle(index) => index < scene.obstacles.len(),
            Self::Route => !scene.route.is_empty(),
            Self::GoalRegion(index) => {
                scene.goal_regions.get(index).is_some_and(|region| !region.polygon.is_empty())
            }
            Self::Zone(index) => index < scene.zones.len(),
        }
    }

    pub fn is_car(self, scene: &Scene) -> bool {
        let parked = self.obstacle(scene).and_then(|it| Rectangle::parked_car(it, &scene.vehicle));
        self.is_end() || parked.is_some()
    }

    /// Those of a moving obstacle are its track's. The ends, waypoints and bounds have none.
    pub(super) fn corners(self, scene: &Scene) -> Cow<'_, [[f64; 2]]> {
        match self {
            Self::Obstacle(index) => match &scene.obstacles[index] {
                Obstacle::Moving(it) => {
                    it.track.iter().map(|row| [row.pose.x, row.pose.y]).collect()
                }
                still => still.points().into(),
            },
            Self::Route => (&scene.route).into(),
            Self::GoalRegion(index) => (&scene.goal_regions[index].polygon).into(),
            Self::Zone(index) => (&scene.zones[index].polygon).into(),
            _ => Cow::default(),
        }
    }

    /// The same, of all but a moving obstacle.
    pub(super) fn corners_mut(self, scene: &mut Scene) -> Option<&mut Vec<[f64; 2]>> {
        match self {
            Self::Obstacle(index) => match &mut scene.obstacles[index] {
                Obstacle::Polygon(points) | Obstacle::Polyline(points) => Some(points),
                Obstacle::Moving(_) => None,
            },
            Self::Route => Some(&mut scene.route),
            Self::GoalRegion(index) => Some(&mut scene.goal_regions[index].polygon),
            Self::Zone(index) => Some(&mut scene.zones[index].polygon),
            _ => None,
        }
    }

    /// Writes into `scene` this item of `base` with its corners in other places.
    pub(super) fn reshape(self, base: &Scene, corners: Vec<[f64; 2]>, scene: &mut Scene) {
        if let Some((old, new)) = self.moving(base).zip(self.moving_mut(scene)) {
            new.track = retraced(&old.track, &corners);
        } else if let Some(points) = self.corners_mut(scene) {
            *points = corners;
        }
    }

    /// Whether its corners enclose it, and are no mere line.
    pub(super) fn is_solid(self, scene: &Scene) -> bool {
        matches!(self, Self::Zone(_) | Self::GoalRegion(_))
            || matches!(self.obstacle(scene), Some(Obstacle::Polygon(_)))
    }

    pub fn frame(self, scene: &Scene) -> Rectangle {
        match self {
            Self::Start => Rectangle::body(&scene.vehicle, scene.start.pose),
            Self::Goal => Rectangle::body(&scene.vehicle, scene.goal.pose),
            Self::OtherGoal(index) => {
                Rectangle::body(&scene.vehicle, scene.other_goals[index].pose)
            }
            Self::Via(index) => {
                let via = scene.via[index];
                let centre = Pose::new(via.x, via.y, via.heading.unwrap_or(0.0));
                Rectangle { centre, length: 0.0, width: 0.0 }
            }
            Self::Bounds => enclosing(&[scene.bounds.min.into(), scene.bounds.max.into()], 0.0),
            _ => {
                let parked =
                    self.obstacle(scene).and_then(|it| Rectangle::parked_car(it, &scene.vehicle));
                parked.unwrap_or_else(|| {
                    // The first side keeps its direction as the frame is stretched, so that the
                    // length and the width never trade places.
                    let points: Vec<Point> =
                        self.corners(scene).iter().map(|&it| it.into()).collect();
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
        let turned = |heading: f64| tidy(wrap(heading + to.centre.heading - from.centre.heading));
        let pose = |pose: Pose| Pose::at(point([pose.x, pose.y]).into(), turned(pose.heading));
        match self {
            Self::Start => scene.start.pose = pose(base.start.pose),
            Self::Goal => scene.goal.pose = pose(base.goal.pose),
            Self::OtherGoal(index) => {
                scene.other_goals[index].pose = pose(base.other_goals[index].pose);
            }
            Self::Via(index) => {
                let (old, via) = (base.via[index], &mut scene.via[index]);
                [via.x, via.y] = point([old.x, old.y]);
                via.heading = old.heading.map(turned);
            }
            Self::Bounds => {
                scene.bounds = Bounds { min: point(base.bounds.min), max: point(base.bounds.max) };
            }
            _ => self.reshape(base, self.corners(base).iter().copied().map(point).collect(), scene),
        }
    }

    /// The start, the goal and the bounds stay.
    pub(super) fn remove(going: &FxHashSet<Self>, scene: &mut Scene) {
        fn thin<T>(all: &mut Vec<T>, item: fn(usize) -> Item, going: &FxHashSet<Item>) {
            let mut items = (0..).map(item);
            all.retain(|_| items.next().is_some_and(|item| !going.contains(&item)));
        }
        thin(&mut scene.other_goals, Self::OtherGoal, going);
        thin(&mut scene.via, Self::Via, going);
        thin(&mut scene.obstacles, Self::Obstacle, going);
        thin(&mut scene.goal_regions, Self::GoalRegion, going);
        thin(&mut scene.zones, Self::Zone, going);
        if going.contains(&Self::Route) {
            (scene.route, scene.goal_regions) = Default::default();
            scene.cruise_speed = scene.cruise_speed.filter(|_| scene.is_road());
        }
    }

    /// Adds a copy in the same place, if there may be several of its kind.
    pub(super) fn duplicate(self, scene: &mut Scene) -> Option<Self> {
        fn copied<T: Clone>(all: &mut Vec<T>, index: usize) -> usize {
            all.push(all[index].clone());
            all.len() - 1
        }
        Some(match self {
            Self::Start | Self::Goal | Self::Bounds | Self::Route => return None,
            Self::OtherGoal(index) => Self::OtherGoal(copied(&mut scene.other_goals, index)),
            Self::Via(index) => Self::Via(copied(&mut scene.via, index)),
            Self::Obstacle(index) => Self::Obstacle(copied(&mut scene.obstacles, index)),
            Self::GoalRegion(index) => Self::GoalRegion(copied(&mut scene.goal_regions, index)),
            Self::Zone(index) => Self::Zone(copied(&mut scene.zones, index)),
        })
    }

    /// Whether `place` is on it, or within `slack` metres. Of the bounds, only the edge counts.
    pub(super) fn is_at(self, scene: &Scene, place: Point, slack: f64) -> bool {
        let corners = self.corners(scene);
        if corners.is_empty() {
            let outside = distance_outside(&self.frame(scene), place);
            return outside <= slack && (self != Self::Bounds || outside >= -slack);
        }
        is_on(&placed(&corners, Pose::default()), self.is_solid(scene), place, slack)
    }

    /// The same of a moving obstacle's body at `time`, or where it will set off.
    pub(super) fn passes(self, scene: &Scene, time: f64, place: Point, slack: f64) -> bool {
        self.moving(scene).is_some_and(|moving| {
            let pose = moving.pose_at(time.max(moving.track[0].t));
            pose.is_some_and(|pose| is_on(&placed(&moving.polygon, pose), true, place, slack))
        })
    }
}

fn is_on(corners: &[Point], is_solid: bool, place: Point, slack: f64) -> bool {
    let mut sides = edges(corners).take(corners.len() - usize::from(!is_solid));
    is_solid && contains(corners, place)
        || sides.any(|[a, b]| length(to_edge(place, a, b)) <= slack)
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
