//! Optimising a whole path: a window of knots at a time, and then each edit of its structure.

use super::constraints::PoseConstraint;
use super::knots::{self, PathKnot};
use super::sqp::{Boundary, Sqp};
use super::{edits, guess};
use crate::curve::{Gear, Motion, is_stop};
use crate::geometry::Pose;
use crate::scene::Tolerance;
use crate::search::{Problem, Solution};
use crate::steer::VehicleState;

/// The number of knots that one window shares with the next.
const OVERLAP: usize = 4;

/// A resumable optimisation of one path.
#[derive(Debug)]
pub(crate) struct Optimiser {
    /// The path as given, but with only its lead-in: the motions before the knots, which stay.
    input: Solution,
    start: Pose,
    knots: Vec<PathKnot>,
    /// Whether the knots are clear and meet their constraints.
    is_valid: bool,
    window: Option<Window>,
}

/// The knots that are being optimised together.
#[derive(Debug)]
struct Window {
    /// The numbers of knots before the window and after it.
    outside: [usize; 2],
    boundary: Boundary,
    score: f64,
    /// The initial guesses that are yet to be tried, the last first.
    guesses: Vec<Vec<PathKnot>>,
}

impl Optimiser {
    /// The optimisation of a path that is clear, or with `is_valid` false, of one that nearly is or
    /// misses its goal a little. Its first motion must begin in the start's state.
    pub fn new(problem: &Problem, mut input: Solution, is_valid: bool) -> Self {
        let lead = input.motions.iter().take_while(|motion| motion.shape.is_piece()).count();
        let motions = input.motions.split_off(lead);
        let via: Vec<usize> = input.via.iter().map(|before| before.saturating_sub(lead)).collect();
        let mut knots = knots::from_motions(&motions, &via);
        let (from, last_lead) = (state_after(problem, &input.motions), input.motions.last());
        let gear = last_lead.map(|motion| motion.gear).or(problem.initial_state.gear);
        let stops_at_once =
            knots.is_empty() || last_lead.zip(motions.first()).is_some_and(|(a, b)| is_stop(a, b));
        if let Some((curvature, gear)) = from.curvature.zip(gear).filter(|_| stops_at_once) {
            knots.insert(0, PathKnot::fixed(gear, curvature));
        }
        if let [only] = knots[..] {
            // Each end's curvature needs a knot of its own.
            let half = PathKnot { hold: only.hold / 2.0, ..only };
            knots = vec![PathKnot { via: None, ..half }, PathKnot { ramp: Some(0.0), ..half }];
        }
        let last = knots.len() - 1;
        knots[0].is_fixed = from.curvature.is_some();
        knots[last].is_fixed = problem.goals[input.goal].at.curvature.is_some();
        Self { input, start: from.pose, knots, is_valid, window: None }
    }

    /// The optimisation of one clothoid to a goal, if the vehicle can turn about that sharply.
    pub fn direct(problem: &Problem, lead: Vec<Motion>, goal: usize, gear: Gear) -> Option<Self> {
        let (from, target) = (state_after(problem, &lead), &problem.goals[goal]);
        // Within a tolerance, the heading at the end of an arc is the easiest to reach.
        let seen = target.at.pose.relative_to(from.pose);
        let turn = 2.0 * libm::atan2(gear.sign() * seen.y, gear.sign() * seen.x);
        let pose = target.clamp(Pose { heading: from.pose.heading + turn, ..target.at.pose });
        let knots = guess::clothoid(problem, [&from, &VehicleState { pose, ..target.at }], gear)?;
        let input = Solution { motions: lead, via: Vec::new(), goal, lattice_share: 0.0 };
        Some(Self { input, start: from.pose, knots, is_valid: false, window: None })
    }

    /// Solves one window from one guess. Returns about how many microseconds that takes, or `None`
    /// once there is nothing left to try. A path that cannot score under `to_beat` is given up early.
    pub fn step(&mut self, problem: &Problem, sqp: &mut Sqp, to_beat: f64) -> Option<u32> {
        if self.window.as_ref().is_none_or(|window| window.guesses.is_empty()) {
            self.window = Some(self.next_window(problem, sqp)?);
        }
        let (mut window, work) = (self.window.take()?, sqp.work);
        let to_beat =
            if window.outside == [0; 2] { window.score.min(to_beat) } else { window.score };
        let guess = window.guesses.pop()?;
        if let Some((knots, score)) = sqp.solve(problem, &window.boundary, guess, to_beat)
            && self.replace(problem, window.outside, &knots)
        {
            window.score = score;
            // Edits cannot deal with a ramp that is cut.
            let most = if knots[0].starts_mid_ramp { 0 } else { problem.tuning.max_edits };
            window.guesses =
                edits::with_fewer_stops(problem, &knots).into_iter().take(most).rev().collect();
        }
        self.window = Some(window);
        Some(sqp.work.wrapping_sub(work))
    }

    /// Puts new knots in a window's place, and returns true, unless a rolling start is too fast for them.
    fn replace(
        &mut self,
        problem: &Problem,
        [before, after]: [usize; 2],
        new: &[PathKnot],
    ) -> bool {
        let mut knots =
            [&self.knots[..before], new, &self.knots[self.knots.len() - after..]].concat();
        if before > 0 {
            knots[before].ramp = self.knots[before].ramp;
        }
        let initial_state = &problem.initial_state;
        let is_drivable = initial_state.gear.is_none()
            || initial_state.allows_path(&self.motions(problem, &knots));
        if is_drivable {
            (self.knots, self.is_valid) = (knots, true);
        }
        is_drivable
    }

    fn next_window(&self, problem: &Problem, sqp: &mut Sqp) -> Option<Window> {
        let count = self.knots.len();
        let first = match self.window.as_ref().map(|window| window.outside) {
            None => 0,
            Some([_, after]) if after == 0 || !self.is_valid => return None,
            Some([before, after]) => (count - after).saturating_sub(OVERLAP).max(before + 1),
        };
        // A path that misses its goal has no pose in between that a window could end on.
        let width = if self.is_valid { problem.tuning.window } else { count };
        let end = if first + width + OVERLAP >= count { count } else { first + width };
        let (knots, boundary) = self.cut_out(problem, first, end);
        let score =
            if self.is_valid { sqp.merit(problem, &boundary, &knots) } else { f64::INFINITY };
        let with_ramps = edits::with_ramps(problem, &knots, None);
        let mut guesses: Vec<_> = [knots].into_iter().chain(with_ramps).collect();
        for knots in &mut guesses {
            edits::add_freedom(problem, knots);
        }
        Some(Window { outside: [first, count - end], boundary, score, guesses })
    }

    /// The knots from `first` up to `end`, and the conditions that keep them joined to the others.
    fn cut_out(&self, problem: &Problem, first: usize, end: usize) -> (Vec<PathKnot>, Boundary) {
        let goal = &problem.goals[self.input.goal];
        let lead = self.input.motions.iter().map(Motion::length).sum();
        let is_whole = end - first == self.knots.len();
        let mut boundary = Boundary {
            start: self.start,
            end: PoseConstraint { pose: goal.at.pose, tolerance: goal.tolerance },
            exemptions: [problem.start.exemption.after(lead), goal.exemption],
            stopping_distance: problem.initial_state.stopping_distance - lead,
            starts_mid_ramp: is_whole
                && problem.start.at.curvature.is_none()
                && problem.via.is_empty(),
        };
        let mut knots = self.knots[first..end].to_vec();
        let pose_after = |knots: &[PathKnot]| {
            knots::to_motions(self.start, knots, problem.limits)
                .last()
                .map_or(self.start, Motion::end)
        };
        if first > 0 {
            let before = [&self.knots[..first], &[PathKnot { hold: 0.0, ..knots[0] }]].concat();
            (knots[0].ramp, knots[0].is_fixed) = (None, true);
            (boundary.start, boundary.stopping_distance) = (pose_after(&before), 0.0);
            boundary.exemptions[0] = boundary.exemptions[0].after(knots::length(&before));
        }
        if end < self.knots.len() {
            knots[end - first - 1].is_fixed = true;
            let pose = pose_after(&self.knots[..end]);
            boundary.end = PoseConstraint { pose, tolerance: Tolerance::default() };
            boundary.exemptions[1] = goal.exemption.after(knots::length(&self.knots[end..]));
        }
        (knots, boundary)
    }

    fn motions(&self, problem: &Problem, knots: &[PathKnot]) -> Vec<Motion> {
        let lead = self.input.motions.iter().cloned();
        lead.chain(knots::to_motions(self.start, knots, problem.limits)).collect()
    }

    /// The best path so far and its score, unless none has passed the exact test.
    pub fn result(&self, problem: &Problem, sqp: &mut Sqp) -> Option<(Solution, f64)> {
        let (motions, lead) = (self.motions(problem, &self.knots), &self.input.motions);
        let mut score = if let Some(Window { outside: [0, 0], score, .. }) = self.window {
            score
        } else {
            // Each window was tested alone, and their new lengths may have outrun an exemption.
            problem.are_clear(&motions, self.input.exemptions(problem)).then_some(())?;
            let (knots, boundary) = self.cut_out(problem, 0, self.knots.len());
            sqp.merit(problem, &boundary, &knots)
        };
        score += lead.iter().map(|motion| problem.motion_score(motion, motion.gear)).sum::<f64>();
        let solution = Solution { motions, via: Vec::new(), ..self.input };
        self.is_valid.then_some((solution, score))
    }
}

/// The state in which the lead-in ends, or with no lead-in, the start's.
fn state_after(problem: &Problem, lead: &[Motion]) -> VehicleState {
    let Some(last) = lead.last() else { return problem.start.at };
    VehicleState { pose: last.end(), curvature: Some(last.shape.end_curvature()), speed: 0.0 }
}
