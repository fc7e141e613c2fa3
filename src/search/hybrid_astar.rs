//! Hybrid A* (Dolgov et al.): full-lock arcs and straights, one state kept per cell, ended by a
//! Reeds-Shepp curve.
//!
//! It is the baseline, and has the default planner's collision test and heuristic. Its wheel jumps,
//! so it ignores the limits on σ and ρ, and the curvatures and speeds at the ends.

use std::f64::consts::TAU;
use std::sync::Arc;

use super::core::{BestFirst, Exploration, NodeId, NotFound, Visit};
use super::heuristic::{CostToGo, Fields, ReedsSheppTable};
use super::problem::Problem;
use super::section::{Section, SectionPath};
use super::workspace::{Branch, Ending, SectionSearch, Workspace};
use crate::curve::{Gear, Motion, Piece};
use crate::geometry::{Pose, Vector, floor, rotation, wrap_positive};
use crate::objective::Penalties;
use crate::scene::End;
use crate::steer::reeds_shepp::{Segment, Word, for_each_word, placed};
use crate::world::Exemption;

/// A cell's side at the coarsest resolution, in turning radii: 0.76 m for a car. Cells of 0.5 m take
/// nearly twice as long, for much the same cost.
const CELL: f64 = 0.15;
const HEADINGS: f64 = 72.0;
/// A move's length, in cells: enough to leave the cell in which it begins.
const MOVE: f64 = 1.5;
/// The most that a cell is divided. An exhausted search halves it, down to 2.4 cm for a car.
const FINEST: f64 = 32.0;
/// The factor on the heuristic, which trades a little length for much time.
const HEURISTIC_WEIGHT: f64 = 1.5;
/// The extra costs of a metre at full lock, and of a change of lock in turning radii. Without them
/// the search weaves along a straight.
const TURNING_COST: f64 = 0.1;
const STEERING_COST: f64 = 0.04;
/// The most nodes of one search, which take about 450 MB.
const MAX_NODES: usize = 5_000_000;

/// A node of the tree: a continuous pose, which stands for its cell.
#[derive(Debug, Clone, Copy)]
pub(crate) struct HybridState {
    pose: Pose,
    cost: f64,
    /// The move from the parent; of no length at a root.
    arrival: Segment,
    /// The index of its root, and the metres that the path has between its own end and here.
    root: u32,
    driven: f32,
}

/// The last node of a route, its Reeds-Shepp curve, and the index of the root that this reaches.
type Shot = (NodeId, Word, usize);

#[derive(Debug)]
pub(crate) struct HybridAstar {
    section: Section,
    penalties: Penalties,
    radius: f64,
    /// Where the search begins. From the goal, its forward is the vehicle's reverse.
    end: End,
    heuristic: CostToGo,
    /// The coarsest cell over the present one.
    fineness: f64,
    explored: Exploration<HybridState>,
    /// The expansions since a Reeds-Shepp curve was last tried.
    since_shot: f64,
    found: Option<Shot>,
}

impl HybridAstar {
    pub fn new(
        problem: &Problem,
        section: Section,
        table: Option<&Arc<ReedsSheppTable>>,
        penalties: Penalties,
    ) -> Self {
        let radius = problem.limits.turning_radius();
        // Leaving a tight place is far easier than hitting it with a Reeds-Shepp curve.
        let [start, goal] = [End::Start, End::Goal].map(|end| {
            let turns = moves(penalties, end, radius).filter(|segment| segment.side != 0.0);
            let turns =
                turns.map(|turn| turn.motion(section.roots(end)[0].at.pose, problem.limits));
            turns.map(|turn| problem.world.free_length(&turn, 0.02 * radius)).sum::<f64>()
        });
        let end = if goal < start { End::Goal } else { End::Start };
        let heuristic = CostToGo::new(problem, &section, table, end);
        let mut search = Self {
            section,
            penalties,
            radius,
            end,
            heuristic,
            fineness: 1.0,
            explored: Exploration::new(MAX_NODES),
            since_shot: 0.0,
            found: None,
        };
        search.plant();
        search
    }

    fn plant(&mut self) {
        self.explored = Exploration::new(MAX_NODES);
        self.since_shot = f64::INFINITY;
        for (root, index) in self.section.roots(self.end).iter().zip(0..) {
            let node = HybridState {
                pose: root.at.pose,
                cost: root.score,
                arrival: Segment { side: 0.0, length: 0.0 },
                root: index,
                driven: root.driven as f32,
            };
            let id = self.explored.tree.add(None, node);
            self.explored.push(0.0, id);
        }
    }

    /// The smaller margin that still holds at a node, near an end that lies inside the margin.
    fn exemption(&self, node: &HybridState) -> Exemption {
        self.section.roots(self.end)[node.root as usize].exemption.after(node.driven.into())
    }

    fn cell_of(&self, pose: Pose, arrival: Segment) -> [i32; 4] {
        let (cell, headings) = (CELL * self.radius / self.fineness, HEADINGS * self.fineness);
        let heading = (wrap_positive(pose.heading) / TAU * headings + 0.5) as i32 % headings as i32;
        [floor(pose.x / cell), floor(pose.y / cell), heading, i32::from(arrival.length < 0.0)]
    }

    /// The cost of `next` after `previous`, which has no length at the root.
    fn cost(&self, previous: Segment, next: Segment) -> f64 {
        let joint = if previous.length == 0.0 {
            0.0
        } else if previous.gear() == next.gear() {
            STEERING_COST * self.radius * (next.side - previous.side).abs()
        } else {
            self.penalties.stop
        };
        let per_metre = self.penalties.per_metre(driven_gear(self.end, next));
        joint + next.length.abs() * (per_metre + TURNING_COST * next.side.abs())
    }

    /// The cheapest Reeds-Shepp word to the other end, if it is clear.
    fn shot(&self, problem: &Problem, from: &HybridState) -> Option<(Word, usize)> {
        let (mut least, mut best) = (f64::INFINITY, None);
        for (index, target) in self.section.roots(self.end.opposite()).iter().enumerate() {
            for_each_word(target.at.pose.relative_to(from.pose), self.radius, |word| {
                let add = |(sum, previous), &next| (sum + self.cost(previous, next), next);
                let (cost, _) = word.iter().fold((target.score, from.arrival), add);
                if cost < least {
                    (least, best) = (cost, Some((word.clone(), index)));
                }
            });
        }
        best.filter(|(word, index)| {
            let target = &self.section.roots(self.end.opposite())[*index];
            let arcs: Vec<_> = placed(from.pose, word, problem.limits).collect();
            problem.are_clear(&arcs, [self.exemption(from), target.exemption.after(target.driven)])
        })
    }

    fn expand(&mut self, problem: &Problem, fields: &Fields, parent: NodeId) {
        let node = self.explored.tree[parent];
        for arrival in moves(self.penalties, self.end, MOVE * CELL * self.radius / self.fineness) {
            let arc = Piece::arc(arrival.side / self.radius, arrival.length.abs());
            let pose = arc.advance(node.pose, arrival.gear(), arc.length);
            if self.explored.closed.contains(&self.cell_of(pose, arrival)) {
                continue;
            }
            let (nose, gear) =
                (rotation(pose.heading) * Vector::x(), driven_gear(self.end, arrival));
            if let Some(left) = self.heuristic.at(problem, fields, pose, nose, Some(gear)) {
                let surcharge = problem.zones.surcharge(&arrival.motion(node.pose, problem.limits));
                let cost = node.cost + self.cost(node.arrival, arrival) + surcharge;
                let driven = node.driven + arc.length as f32;
                let next = HybridState { pose, cost, arrival, driven, ..node };
                let id = self.explored.tree.add(Some(parent), next);
                self.explored.push(cost + HEURISTIC_WEIGHT * left, id);
            }
        }
    }
}

impl BestFirst<(&Problem, &mut Fields)> for HybridAstar {
    type Node = HybridState;
    type Task = NodeId;
    type Found = Shot;

    fn exploration(&mut self) -> &mut Exploration<HybridState> {
        &mut self.explored
    }

    /// Most nodes never leave the queue, so the move into one is tested only now.
    fn visit(
        &mut self,
        (problem, fields): &mut (&Problem, &mut Fields),
        priority: f64,
        id: NodeId,
    ) -> Visit<Shot> {
        let Exploration { tree, closed, .. } = &self.explored;
        let (node, cell) = (tree[id], self.cell_of(tree[id].pose, tree[id].arrival));
        let is_blocked = |parent| {
            let arc = node.arrival.motion(tree[parent].pose, problem.limits);
            !problem.are_clear(&[arc], [self.exemption(&tree[parent]), Exemption::default()])
        };
        if tree.parent(id).is_some_and(|parent| closed.contains(&cell) || is_blocked(parent)) {
            return Visit::Continue(1);
        }
        self.explored.closed.insert(cell);
        fields.prepare(problem, self.end, node.pose, rotation(node.pose.heading) * Vector::x());
        // With n turning radii left, every nth expansion tries a Reeds-Shepp curve.
        self.since_shot += 1.0;
        if self.since_shot * self.radius >= (priority - node.cost) / HEURISTIC_WEIGHT {
            self.since_shot = 0.0;
            if let Some((word, target)) = self.shot(problem, &node) {
                return Visit::Break((id, word, target));
            }
        }
        self.expand(problem, fields, id);
        Visit::Continue(2)
    }
}

impl SectionSearch for HybridAstar {
    fn step(&mut self, problem: &Problem, workspace: &mut Workspace) -> Result<u32, Ending> {
        let mut work = 0;
        match self.run((problem, &mut workspace.fields), &mut work, 1) {
            Ok(None) => Ok(work as u32),
            Ok(found) => {
                self.found = found;
                Err(Ending::Satisfied)
            }
            Err(NotFound::Exhausted) if self.fineness < FINEST => {
                self.fineness *= 2.0;
                self.plant();
                Ok(1)
            }
            Err(NotFound::Exhausted) => Err(Ending::Exhausted),
            Err(NotFound::OutOfMemory) => Err(Ending::OutOfMemory),
        }
    }

    fn routes(&self, problem: &Problem, _: &Workspace) -> Vec<SectionPath> {
        let Some((last, word, target)) = &self.found else { return Vec::new() };
        let tree = &self.explored.tree;
        let root = tree[*last].root;
        let segments: Vec<_> =
            tree.path_to(*last)[1..].iter().map(|node| node.arrival).chain(word.clone()).collect();
        let runs = segments.chunk_by(|a, b| a.side == b.side && a.gear() == b.gear());
        let joined: Vec<_> = runs
            .map(|run| Segment { length: run.iter().map(|it| it.length).sum(), ..run[0] })
            .collect();
        let mut motions: Vec<Motion> = placed(tree[root].pose, &joined, problem.limits).collect();
        let mut ends = [root as usize, *target];
        if self.end == End::Goal {
            motions = motions.iter().rev().map(|arc| arc.reversed(arc.end())).collect();
            ends.reverse();
        }
        let roots = [0, 1].map(|side| self.section.roots[side][ends[side]].clone());
        vec![SectionPath { roots, motions, score: tree[*last].cost, lengths: [0.0; 2] }]
    }

    fn branches(&self, _: &Problem, _: &Workspace, _: usize) -> Vec<Branch> {
        Vec::new()
    }
}

fn driven_gear(end: End, segment: Segment) -> Gear {
    if end == End::Goal { segment.gear().opposite() } else { segment.gear() }
}

/// Every move of this length that is allowed.
fn moves(penalties: Penalties, end: End, length: f64) -> impl Iterator<Item = Segment> {
    let moves =
        [length, -length].map(|length| [0.0, 1.0, -1.0].map(|side| Segment { side, length }));
    moves
        .into_iter()
        .flatten()
        .filter(move |&segment| penalties.gears().contains(&driven_gear(end, segment)))
}
