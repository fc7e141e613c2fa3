//! The distance around the obstacles to each end of a section, and whether there is a way at all.

use crate::geometry::{Point, Pose, Vector};
use crate::order::sort_by_number;
use crate::scene::End;
use crate::search::problem::Problem;
use crate::search::section::Section;
use crate::world::{DistanceField, Passages, Terrain};

/// The most ground that a field covers at a time, so that a step of planning stays short.
const SLICE: usize = 512;

/// What the fields show so far of whether the two ends are joined.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Connectivity {
    Unknown,
    Joined,
    /// The body's largest disc cannot get from one end to the other. This end is in the smaller
    /// area.
    Enclosed(End),
}

/// The distance fields of both trees, which are for the centre of the body's largest disc.
#[derive(Debug, Default)]
pub(crate) struct Fields {
    pub passages: Passages,
    /// For the tree at each end, the distance to the other end.
    distances: [DistanceField; 2],
    /// The disc's centre at each root of each end.
    points: [Vec<Point>; 2],
}

impl Fields {
    /// Starts afresh on a grid with this cell, and keeps the memory.
    pub fn reset(&mut self, problem: &Problem, section: &Section, cell: Vector) {
        let body = problem.world.body();
        let exempt =
            section.roots.iter().flatten().map(|root| root.exemption).filter(|it| it.metres > 0.0);
        let margin = exempt.fold(body.margin, |least, exemption| least.min(exemption.margin));
        self.passages.reset(cell, body.disc_radius + margin - 1e-5);
        for (points, roots) in self.points.iter_mut().zip(&section.roots) {
            points.clear();
            points.extend(roots.iter().map(|root| root.at.pose.frame() * body.disc_centre));
        }
        let start = self.points[0][0];
        let away = |point: &Point| (point - start).norm_squared();
        sort_by_number(&mut self.points[1], away);
        let mut terrain =
            Terrain { world: &problem.world, zones: &problem.zones, passages: &mut self.passages };
        for (side, field) in self.distances.iter_mut().enumerate() {
            field.reset(&mut terrain, &self.points[1 - side], self.points[side][0]);
        }
    }

    /// Spreads both fields a little, so that the one that is shut in ends first.
    pub fn flood(&mut self, problem: &Problem) -> Connectivity {
        let points = [self.points[0][0], self.points[1][0]];
        let done =
            [End::Start, End::Goal].map(|end| self.extend(problem, end, points[end as usize]));
        let is_shut = |side: usize| {
            let unreached = |&point| self.distances[side].at(&self.passages, point).is_none();
            self.points[side].iter().all(unreached)
        };
        match [is_shut(0), is_shut(1)] {
            [true, true] if self.distances[1].work() < self.distances[0].work() => {
                Connectivity::Enclosed(End::Start)
            }
            [true, _] => Connectivity::Enclosed(End::Goal),
            [_, true] => Connectivity::Enclosed(End::Start),
            _ if done[0] && (done[1] || self.points[1].len() > 1) => Connectivity::Joined,
            _ => Connectivity::Unknown,
        }
    }

    /// A measure of the ground covered so far.
    pub fn work(&self) -> usize {
        self.distances[0].work() + self.distances[1].work()
    }

    /// Spreads the field of the tree at `end` around a pose that the tree has reached.
    #[inline]
    pub fn prepare(&mut self, problem: &Problem, end: End, pose: Pose, facing: Vector) {
        self.extend(problem, end, disc_centre(problem, pose, facing));
    }

    /// The distance from a pose of the tree at `end` to the other end, and the direction to go.
    #[inline]
    pub fn at(
        &self,
        problem: &Problem,
        end: End,
        pose: Pose,
        facing: Vector,
    ) -> Option<(f64, Vector)> {
        self.distances[end as usize].at(&self.passages, disc_centre(problem, pose, facing))
    }

    fn extend(&mut self, problem: &Problem, end: End, point: Point) -> bool {
        let mut terrain =
            Terrain { world: &problem.world, zones: &problem.zones, passages: &mut self.passages };
        let slack = problem.tuning.field_slack * problem.unit;
        self.distances[end as usize].extend(&mut terrain, point, slack, SLICE)
    }
}

#[inline]
fn disc_centre(problem: &Problem, pose: Pose, facing: Vector) -> Point {
    let offset = problem.world.body().disc_centre;
    pose.position() + facing * offset.x + Vector::new(-facing.y, facing.x) * offset.y
}
