//! Changing a part of a path and leaving the rest: its first metres, or a stretch that is blocked.

use std::ops::Range;

use super::remainder::{MAX_OPTIMISED, SAME, between, joints_around, length, stops};
use crate::curve::{Motion, Shape, is_stop, ramp_pieces};
use crate::geometry::wrap;
use crate::planner::{Options, Planner};
use crate::scene::{Endpoint, Scene, Tolerance};
use crate::search::{InitialState, Problem, RequiredState, Solution};
use crate::steer::VehicleState;
use crate::vehicle::Limits;
use crate::world::{Exemption, Query};

/// In turning radii: the room to swerve before and after a block, or to make up an offset.
const SWERVE: f64 = 2.0;
/// A change that adds more than this, in turning radii, has made another path of it.
const MOST_ADDED: f64 = 0.2;
/// A repair that takes more units of work than this is no local matter.
const MAX_WORK: u32 = 4000;

/// A request, for which the path that is being driven is to be kept or repaired.
#[derive(Clone, Copy)]
pub(super) struct PathReuse<'a> {
    pub planner: &'a Planner,
    pub scene: &'a Scene,
    pub options: &'a Options,
    /// The scene's problem. For a repair, it has only the goal that the old path ends on.
    pub problem: &'a Problem,
}

impl PathReuse<'_> {
    /// Whether motions begin in the start's state, or can once the wheel has turned at rest.
    pub fn begins_on_start(&self, motions: &[Motion]) -> bool {
        let (problem, first) = (self.problem, &motions[0]);
        let (start, limits) = (problem.start.at, problem.limits);
        let rate = first.shape.pieces().next().map_or(0.0, |piece| piece.rate);
        let turned = first.shape.start_curvature() - start.curvature.unwrap_or(0.0);
        let steers_on = turned.abs() <= SAME * limits.curvature.min(1.0)
            && (rate - problem.initial_state.rate).abs() <= SAME * limits.rate.min(1.0);
        first.start.distance(start.pose) <= SAME
            && wrap(first.start.heading - start.pose.heading).abs() <= SAME
            && (problem.initial_state.gear.is_none() || steers_on)
    }

    /// The motions, after a stop if the start stands with its wheel at another angle.
    pub fn with_wheel_turned(&self, mut motions: Vec<Motion>) -> Vec<Motion> {
        let (problem, first) = (self.problem, &motions[0]);
        let is_other = |wheel: &f64| {
            (wheel - first.shape.start_curvature()).abs() > SAME * problem.limits.curvature.min(1.0)
        };
        if let Some(wheel) = problem
            .start
            .at
            .curvature
            .filter(|_| problem.initial_state.gear.is_none())
            .filter(is_other)
        {
            motions.insert(0, problem.standstill(first.start, first.gear, wheel));
        }
        motions
    }

    fn exemptions(&self) -> [Exemption; 2] {
        [self.problem.start.exemption, self.problem.goals[0].exemption]
    }

    /// From the first contact to the last.
    pub fn blocked(&self, motions: &[Motion]) -> Option<Range<f64>> {
        let ([first, last], total) = (self.exemptions(), length(motions));
        let (mut driven, mut blocked) = (0.0, None::<Range<f64>>);
        for motion in motions {
            let (from, to) = (driven, driven + motion.length());
            driven = to;
            let contact = |motion: &Motion, exemptions| {
                let query = Query {
                    precision: Some(0.05 * self.problem.unit),
                    max_clearance: 0.0,
                    exemptions,
                };
                self.problem.world.sweep(motion, &query).contact
            };
            let exemptions = [first.after(from), last.after(total - to)];
            // The search for a contact's place stops short, and may then take a near miss for one.
            let exact = Query { exemptions, ..Query::default() };
            if self.problem.world.sweep(motion, &exact).contact.is_some() {
                let free = contact(motion, exemptions).unwrap_or(0.0);
                let back = contact(&motion.reversed(motion.end()), [exemptions[1], exemptions[0]]);
                blocked =
                    Some(blocked.map_or(from + free, |it| it.start)..to - back.unwrap_or(0.0));
            }
        }
        blocked
    }

    /// Moves the motions up to about `until` by the optimiser, so that they begin on the start.
    /// Their form stays: there is no further stop, and no other way round.
    pub fn attach(&self, motions: &[Motion], until: f64, passes: &[f64]) -> Option<Vec<Motion>> {
        // The ramp that the wheel is in stays as it is, and a few knots are needed after it.
        let fixed = motions.iter().take_while(|motion| motion.shape.is_piece()).count();
        let [fixed, knots] =
            [fixed, fixed + 2].map(|count| length(&motions[..count.min(motions.len())]));
        let swerved =
            fixed.max(self.problem.initial_state.stopping_distance) + SWERVE * self.problem.unit;
        let is_turning = motions.iter().take(3).all(|motion| motion.shape.knots().len() > 1);
        let until = until.max(swerved).max(if is_turning { knots } else { 0.0 });
        let before_via = passes.first().map_or(f64::INFINITY, |&s| joints_around(motions, s)[0]);
        let until = joints_around(motions, until)[1].min(before_via);
        let (problem, head, tail) = self.up_to(motions, until, 0..0);
        if head.len() > MAX_OPTIMISED {
            return None;
        }
        let old = self.with_wheel_turned(motions.to_vec());
        let most = self.problem.cost(&old) + MOST_ADDED * problem.unit;
        self.guesses(&head).into_iter().find_map(|guess| {
            let guess = Solution { motions: guess, via: Vec::new(), goal: 0, lattice_share: 0.0 };
            let mut moved = self.planner.optimised(&problem, guess)?.motions;
            moved.extend_from_slice(&tail);
            (stops(&moved) <= stops(&old) && self.problem.cost(&moved) <= most).then_some(moved)
        })
    }

    /// Motions like `head` that begin in the start's state, and so miss their end a little.
    fn guesses(&self, head: &[Motion]) -> Vec<Vec<Motion>> {
        let (problem, Some(first)) = (self.problem, head.first()) else { return Vec::new() };
        let (limits, start) = (problem.limits, problem.start.at);
        let (cut, rest) = head.split_at(head.iter().take_while(|it| it.shape.is_piece()).count());
        // Where the wheel is next still.
        let still = cut.last().map_or(first.shape.start_curvature(), |it| it.shape.end_curvature());
        let guess = |mut lead: Vec<Motion>| {
            let wheel = lead.last().map(|it| it.shape.end_curvature());
            let from = wheel.or(start.curvature.filter(|_| problem.initial_state.gear.is_some()));
            let from = from.unwrap_or(first.shape.start_curvature());
            let left = (length(cut) - length(&lead)).max(0.0);
            if lead.is_empty() || (from - still).abs() > 1e-12 {
                lead.push(Motion::new(
                    start.pose,
                    first.gear,
                    Shape::ramp(limits, [from, still], left, 0.0),
                ));
            }
            lead.extend(rest.iter().flat_map(|motion| loosened(motion, problem)));
            self.with_wheel_turned(lead)
        };
        if problem.initial_state.rate == 0.0 {
            return vec![guess(Vec::new())];
        }
        // The wheel is turning: finish as the old ramp does, or else as soon as can be.
        let pieces = || cut.iter().flat_map(|it| it.shape.pieces());
        let rate =
            pieces().map(|it| it.rate.abs()).fold(problem.initial_state.rate.abs(), f64::max);
        let own = pieces().last().map(|last| Limits { rate, accel: last.accel.abs(), ..limits });
        let leads = [
            own.filter(|it| it.accel > 0.0).and_then(|own| finish_ramp(problem, own, Some(still))),
            finish_ramp(problem, limits, None),
        ];
        leads.into_iter().flatten().map(guess).collect()
    }

    /// Plans round what is blocked, from a little before it to a little after. Also returns
    /// whether the result begins on the start, and not on the old motions.
    pub fn repair(
        &self,
        motions: &[Motion],
        blocked: Range<f64>,
        passes: &[f64],
    ) -> Option<(Vec<Motion>, bool)> {
        let (swerve, braking) =
            (SWERVE * self.problem.unit, self.problem.initial_state.stopping_distance);
        let from = joints_around(motions, blocked.start - swerve)[0];
        let from = if from < braking + swerve { 0.0 } else { from };
        let until = joints_around(motions, blocked.end + swerve)[1];
        let first_via = passes.partition_point(|&s| from > 0.0 && s <= from);
        let (mut problem, _, tail) =
            self.up_to(motions, until, first_via..passes.partition_point(|&s| s < until + SAME));
        let mut repaired = between(motions, 0.0, from);
        let mut timing =
            Scene::new(self.scene.vehicle, self.scene.bounds, self.scene.start, self.scene.goal);
        if let Some(last) = repaired.last() {
            let at = VehicleState {
                pose: last.end(),
                curvature: Some(last.shape.end_curvature()),
                speed: 0.0,
            };
            let exemption = problem.start.exemption.after(from);
            problem.start = RequiredState { at, exemption, poses: vec![at.pose], ..problem.start };
            // It rolls there, as slowly as what follows may need.
            timing.start =
                Endpoint { speed: Some(1e-3), direction: Some(last.gear), ..at.pose.into() };
            problem.initial_state = InitialState::of(&timing);
        }
        let found = self.planner.plan_within(timing, problem, self.options, MAX_WORK).path?;
        let is_from_start = repaired.is_empty();
        let motions = found.motions().iter().enumerate();
        repaired.extend(
            motions
                .filter(|(index, it)| {
                    is_from_start && *index == 0 || tail.is_empty() || it.length() > 0.0
                })
                .map(|it| it.1.clone()),
        );
        repaired.extend(tail);
        Some((repaired, is_from_start))
    }

    /// The problem of getting to a joint through some of the via points; and the motions before
    /// and after that joint.
    fn up_to(
        &self,
        motions: &[Motion],
        joint: f64,
        via: Range<usize>,
    ) -> (Problem, Vec<Motion>, Vec<Motion>) {
        let mut problem = self.problem.clone();
        problem.via = self.problem.via[via].to_vec();
        let (goal, left) = (&self.problem.goals[0], length(motions) - joint);
        if left < SAME {
            return (problem, motions.to_vec(), Vec::new());
        }
        let (head, tail) = (between(motions, 0.0, joint), between(motions, joint, f64::INFINITY));
        let rolls_on = head.last().is_none_or(|last| !is_stop(last, &tail[0]));
        let curvature = rolls_on.then(|| tail[0].shape.start_curvature());
        problem.goals = vec![RequiredState {
            at: VehicleState { pose: tail[0].start, curvature, speed: 0.0 },
            gear: rolls_on.then_some(tail[0].gear),
            tolerance: Tolerance::default(),
            exemption: goal.exemption.after(left),
            index: goal.index,
            poses: vec![tail[0].start],
        }];
        (problem, head, tail)
    }
}

/// The motion with a slight S in each long hold, which gives the optimiser the knots to bend it by.
fn loosened(motion: &Motion, problem: &Problem) -> Vec<Motion> {
    let limits = problem.limits;
    let bent = |part: Motion| {
        let (held, third) = (part.shape.start_curvature(), part.length() / 3.0);
        if part.shape.knots().len() > 1 || part.length() < problem.unit / 2.0 {
            return vec![part];
        }
        let [one, other] =
            [1e-4, 2e-4].map(|share| held - (share * limits.curvature).copysign(held));
        let ramp = |ends| Motion { shape: Shape::ramp(limits, ends, third, 0.0), ..part.clone() };
        [[held, one], [one, other], [other, held]].map(ramp).into()
    };
    if motion.length() == 0.0 {
        vec![motion.clone()]
    } else {
        motion.part(0.0, f64::INFINITY).into_iter().flat_map(bent).collect()
    }
}

/// The rest of the ramp within `limits` that passes through the start's state, and ends at
/// `curvature` or else as soon as it can. `None` if that is past full lock, or not clear.
fn finish_ramp(problem: &Problem, limits: Limits, curvature: Option<f64>) -> Option<Vec<Motion>> {
    let (start, rate) = (&problem.start, problem.initial_state.rate);
    let (own, gear, side) = (start.at.curvature?, problem.initial_state.gear?, rate.signum());
    let overshoot = rate * rate / (2.0 * limits.accel);
    let soonest = own + side * overshoot;
    let end = curvature.filter(|end| side * (end - soonest) > 0.0).unwrap_or(soonest);
    let [rising, steady, falling] = ramp_pieces(limits, own - side * overshoot, end);
    let pieces = [rising.after(rate.abs() / limits.accel), steady, falling];
    let placed = pieces.into_iter().filter(|piece| piece.length > 1e-9).scan(
        start.at.pose,
        |pose, piece| {
            let motion = Motion::new(*pose, gear, Shape::piece(problem.limits, piece));
            *pose = motion.end();
            Some(motion)
        },
    );
    let lead: Vec<Motion> = placed.collect();
    let is_within = end.abs() <= problem.limits.curvature * (1.0 + 1e-9);
    (is_within && problem.are_clear(&lead, [start.exemption, Exemption::default()])).then_some(lead)
}
