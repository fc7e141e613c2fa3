//! The heuristic: the larger of the obstacle-free table and the distance around the obstacles.

use std::sync::Arc;

use super::field::DistanceField;
use super::{CostTable, Problem};
use crate::curve::Gear;
use crate::geometry::{Frame, Point, Pose, Vector, length, wrap};
use crate::scene::End;
use crate::steer::Waypoint;
use crate::world::{Cell, ClearanceGrid};

/// The field is known for ways this much longer than a node's own, which covers its primitives.
const SLACK: f64 = 2.3;
/// Within this many turning radii the way may be reversed, and from twice as many it is not.
const NEAR: f64 = 2.0;
/// A little over what a road's gentle turns add.
const ROAD_COST_PER_METRE: f64 = 1.1;
/// At speed, a turn costs several times its length.
const ROAD_TURNING: f64 = 5.0;
/// Eight directions overstate a distance by up to 1/cos 22.5°, or more in oblong cells.
const LEAST_SHARE_OF_GRID_DISTANCE: f64 = 0.85;

/// Estimates the cost that is left for a tree rooted at one end.
#[derive(Debug, Clone)]
pub(crate) struct Guide {
    root: End,
    field: DistanceField,
    has_barrier: bool,
    /// None on a road.
    table: Option<Arc<CostTable>>,
    /// The other end's poses.
    targets: Vec<(Pose, Frame)>,
    /// Whether estimates must be lower bounds.
    admissible: bool,
    core_offset: f64,
    radius: f64,
    stop_cost: f64,
    slack: f64,
}

impl Guide {
    pub fn new(
        problem: &Problem,
        table: Option<Arc<CostTable>>,
        root: End,
        admissible: bool,
    ) -> Self {
        let mut field = field_for(problem, root, admissible);
        let has_barrier = problem.driver.is_road() && !admissible;
        if has_barrier {
            barrier(problem, root.opposite()).for_each(|cell| field.bar(cell));
        }
        let other = problem.ends(root.opposite());
        Self {
            root,
            field,
            has_barrier,
            table,
            targets: other.iter().map(|end| (end.pose, end.pose.frame())).collect(),
            admissible,
            core_offset: problem.world.body().core_offset(),
            radius: problem.turning_radius(),
            stop_cost: problem.driver.penalties().stop,
            slack: SLACK * problem.turning_radius().max(problem.world.body().length()),
        }
    }

    /// Makes estimates available around a pose that the tree has reached. Returns false if no path
    /// can join it to the other end.
    pub fn prepare(&mut self, problem: &Problem, pose: Pose) -> bool {
        let cell = core_cell(problem, &problem.grid, pose);
        if self.field.extend(&problem.grid, cell, self.slack) {
            return true;
        }
        if !std::mem::take(&mut self.has_barrier) {
            return false;
        }
        self.field = field_for(problem, self.root, self.admissible);
        self.field.extend(&problem.grid, cell, self.slack)
    }

    /// The cost between the other end and `pose`, passed in `gear` or at a standstill.
    ///
    /// `nose` is the unit vector of its heading. `None` means that the pose is blocked, or far out of
    /// the way of every prepared one.
    #[inline]
    pub fn estimate(
        &self,
        grid: &ClearanceGrid,
        pose: Pose,
        nose: Vector,
        gear: Option<Gear>,
    ) -> Option<f64> {
        let known = self.field.at(grid.cell_at(pose.position() + nose * self.core_offset));
        if self.admissible {
            return Some(self.lower_bound(grid, pose, known.map_or(0.0, |(distance, _)| distance)));
        }
        let (distance, way) = known?;
        // A long way is driven forward, so it starts with turning to face along it.
        let along = if self.root == End::Start { nose.dot(&way) } else { -nose.dot(&way) };
        let askew = 1.0 - along / length(way).max(1.0);
        let turning = self.radius * askew * (0.3 + 0.28 * askew * askew);
        let Some(table) = &self.table else {
            return Some(ROAD_COST_PER_METRE * distance + ROAD_TURNING * turning);
        };
        let shifting = if gear == Some(Gear::Reverse) { self.stop_cost } else { 0.0 };
        let far = (distance / (NEAR * self.radius) - 1.0).clamp(0.0, 1.0);
        let unobstructed = self.targets.iter().fold(f64::INFINITY, |least, (target, frame)| {
            let local = Pose::at(
                frame.inverse_transform_point(&pose.position()),
                pose.heading - target.heading,
            );
            least.min(if self.root == End::Start {
                table.inbound(local, gear)
            } else {
                table.outbound(local, gear)
            })
        });
        Some(unobstructed.max(distance + far * (turning + shifting)))
    }

    pub(super) fn table(&self) -> Option<&CostTable> {
        self.table.as_deref()
    }

    fn lower_bound(&self, grid: &ClearanceGrid, pose: Pose, distance: f64) -> f64 {
        let unobstructed = self.targets.iter().fold(f64::INFINITY, |least, (target, _)| {
            least.min(
                pose.distance(*target).max(wrap(pose.heading - target.heading).abs() * self.radius),
            )
        });
        // In a turn the core outruns the axle.
        let core_speed = length(Vector::new(1.0, self.core_offset / self.radius));
        unobstructed
            .max((LEAST_SHARE_OF_GRID_DISTANCE * distance - length(grid.spacing())) / core_speed)
    }
}

/// The field that leads the tree at `root` to the other end.
fn field_for(problem: &Problem, root: End, admissible: bool) -> DistanceField {
    let cell = |end: &Waypoint| core_cell(problem, &problem.grid, end.pose);
    let sources: Vec<Cell> = problem.ends(root.opposite()).iter().map(cell).collect();
    DistanceField::new(&problem.grid, &sources, cell(&problem.ends(root)[0]), !admissible)
}

/// A line across the road, past the goal or before the start. No path is likely to cross it, and
/// without it the field would leave by the road's open end and flood the country around.
fn barrier(problem: &Problem, end: End) -> impl Iterator<Item = Cell> {
    let (frame, unit) = (problem.ends(end)[0].pose.frame(), problem.unit());
    let beyond = if end == End::Goal { unit } else { -unit };
    // Two cells thick, so that no diagonal step gets through.
    let step = problem.grid.spacing().min() / 2.0;
    let [thickness, reach] =
        [problem.grid.spacing().max(), 3.0 * unit].map(|size| (size / step).ceil() as i32);
    (-thickness..=thickness).flat_map(move |along| {
        (-reach..=reach).map(move |across| {
            let place = Point::new(beyond + f64::from(along) * step, f64::from(across) * step);
            problem.grid.cell_at(frame * place)
        })
    })
}

/// The end that is shut in, if `grid` shows no way between the two.
pub(crate) fn enclosed_end(problem: &Problem, grid: &ClearanceGrid) -> Option<End> {
    let cells = |end| {
        problem.ends(end).iter().map(|end| core_cell(problem, grid, end.pose)).collect::<Vec<_>>()
    };
    let (start, goals) = (cells(End::Start), cells(End::Goal));
    let mut from_goal = DistanceField::new(grid, &goals, start[0], false);
    if from_goal.extend(grid, start[0], 0.0) {
        return None;
    }
    let mut from_start = DistanceField::new(grid, &start, goals[0], false);
    from_start.extend(grid, goals[0], 0.0);
    Some(if from_start.work() < from_goal.work() { End::Start } else { End::Goal })
}

fn core_cell(problem: &Problem, grid: &ClearanceGrid, pose: Pose) -> Cell {
    grid.cell_at(pose.frame() * Point::new(problem.world.body().core_offset(), 0.0))
}
