//! Optimising a whole path: a window of knots at a time, and then each change of its form.

use super::knots::{self, Knot};
use super::pins::Pin;
use super::sqp::{Span, Sqp};
use super::{edits, guess};
use crate::curve::{Gear, Motion, is_stop};
use crate::geometry::Pose;
use crate::scene::Tolerance;
use crate::search::{Problem, Solution};
use crate::steer::VehicleState;

/// Knots that one window shares with the next.
const OVERLAP: usize = 4;

/// A resumable optimisation of one path.
#[derive(Debug)]
pub(crate) struct Optimiser {
    /// Its motions are those that come before the knots, and stay as they are.
    input: Solution,
    start: Pose,
    knots: Vec<Knot>,
    /// Whether the knots are clear and meet their pins.
    is_valid: bool,
    /// The first knot of the window that is being worked on, and how many come after its last.
    window: [usize; 2],
    span: Span,
    /// The window's score, and the forms of it that are yet to be tried, the last first.
    score: f64,
    untried: Vec<Vec<Knot>>,
    is_begun: bool,
}

impl Optimiser {
    /// For a path that is clear, or with `is_valid` false, for one that nearly is or misses its
    /// goal a little. Its first motion must begin in the start's state.
    pub fn new(problem: &Problem, mut solution: Solution, is_valid: bool) -> Self {
        let lead = solution.motions.iter().take_while(|motion| motion.shape.is_piece()).count();
        let motions = solution.motions.split_off(lead);
        let via: Vec<usize> =
            solution.via.iter().map(|before| before.saturating_sub(lead)).collect();
        let mut knots = knots::from_motions(&motions, &via);
        let from = Self::state_after(problem, &solution.motions);
        let gear = solution.motions.last().map(|motion| motion.gear).or(problem.momentum.gear);
        let rolls_on =
            solution.motions.last().zip(motions.first()).is_none_or(|(a, b)| !is_stop(a, b));
        if let Some((curvature, gear)) =
            from.curvature.zip(gear).filter(|_| !rolls_on || knots.is_empty())
        {
            knots.insert(
                0,
                Knot {
                    gear,
                    ramp: None,
                    curvature,
                    hold: 0.0,
                    is_fixed: true,
                    may_cut: false,
                    via: None,
                },
            );
        }
        if let [only] = knots[..] {
            // So that each end's demand has a knot of its own.
            knots = vec![
                Knot { hold: only.hold / 2.0, via: None, ..only },
                Knot { ramp: Some(0.0), hold: only.hold / 2.0, ..only },
            ];
        }
        let last = knots.len() - 1;
        knots[0].is_fixed = from.curvature.is_some();
        knots[last].is_fixed = problem.goals[solution.goal].at.curvature.is_some();
        Self::of_knots(problem, solution, knots, is_valid)
    }

    /// For one sweep of the wheel to a goal, if the vehicle can turn about that sharply.
    pub fn direct(problem: &Problem, lead: Vec<Motion>, goal: usize, gear: Gear) -> Option<Self> {
        let (from, target) = (Self::state_after(problem, &lead), &problem.goals[goal]);
        // Where any heading will do, the one at the end of an arc.
        let seen = target.at.pose.relative_to(from.pose);
        let arc = Pose {
            heading: from.pose.heading
                + 2.0 * libm::atan2(gear.sign() * seen.y, gear.sign() * seen.x),
            ..target.at.pose
        };
        let knots = guess::clothoid(
            problem,
            [&from, &VehicleState { pose: target.clamp(arc), ..target.at }],
            gear,
        )?;
        Some(Self::of_knots(
            problem,
            Solution { motions: lead, via: Vec::new(), goal, lattice_share: 0.0 },
            knots,
            false,
        ))
    }

    fn state_after(problem: &Problem, lead: &[Motion]) -> VehicleState {
        let after = |last: &Motion| VehicleState {
            pose: last.end(),
            curvature: Some(last.shape.end_curvature()),
            speed: 0.0,
        };
        lead.last().map_or(problem.start.at, after)
    }

    fn of_knots(problem: &Problem, input: Solution, knots: Vec<Knot>, is_valid: bool) -> Self {
        let start = Self::state_after(problem, &input.motions).pose;
        let span = Self::whole(problem, &input, start);
        Self {
            input,
            start,
            knots,
            is_valid,
            window: [0; 2],
            span,
            score: f64::INFINITY,
            untried: Vec::new(),
            is_begun: false,
        }
    }

    fn whole(problem: &Problem, input: &Solution, start: Pose) -> Span {
        let (goal, lead) =
            (&problem.goals[input.goal], input.motions.iter().map(Motion::length).sum());
        let end = Pin { pose: goal.at.pose, tolerance: goal.tolerance };
        Span {
            start,
            end,
            exemptions: [problem.start.exemption.after(lead), goal.exemption],
            braking: problem.momentum.stopping_distance - lead,
            may_cut: problem.start.at.curvature.is_none() && problem.via.is_empty(),
        }
    }

    /// Tries one form of one window. Returns about how many microseconds that takes, or `None` once
    /// there is nothing left to try. A path that cannot score under `to_beat` is given up early.
    pub fn step(&mut self, problem: &Problem, sqp: &mut Sqp, to_beat: f64) -> Option<u32> {
        if self.untried.is_empty() && !self.open_window(problem, sqp) {
            return None;
        }
        let (knots, before) = (self.untried.pop()?, sqp.work);
        let to_beat = if self.window == [0; 2] { self.score.min(to_beat) } else { self.score };
        if let Some((knots, score)) = sqp.solve(problem, &self.span, knots, to_beat) {
            let is_cut = knots[0].may_cut;
            let mut all = self.knots.clone();
            all.splice(self.window[0]..all.len() - self.window[1], knots.iter().copied());
            if self.window[0] > 0 {
                all[self.window[0]].ramp = self.knots[self.window[0]].ramp;
            }
            if problem.momentum.gear.is_none()
                || problem.momentum.allows_path(&self.motions(problem, &all))
            {
                (self.knots, self.score, self.is_valid) = (all, score, true);
                self.untried =
                    if is_cut { Vec::new() } else { edits::with_fewer_stops(problem, &knots) };
                self.untried.truncate(problem.tuning.max_edits);
                self.untried.reverse();
            }
        }
        Some(sqp.work.wrapping_sub(before))
    }

    /// Moves on to the next window, if there is one.
    fn open_window(&mut self, problem: &Problem, sqp: &mut Sqp) -> bool {
        let count = self.knots.len();
        if std::mem::replace(&mut self.is_begun, true) {
            if self.window[1] == 0 || !self.is_valid {
                return false;
            }
            self.window[0] =
                (count - self.window[1]).saturating_sub(OVERLAP).max(self.window[0] + 1);
        }
        // A path that misses its goal has no poses to hold on to.
        let (first, width) =
            (self.window[0], if self.is_valid { problem.tuning.window } else { count });
        let end = if first + width + OVERLAP >= count { count } else { first + width };
        self.window[1] = count - end;
        let mut knots = self.knots[first..end].to_vec();
        self.span = Self::whole(problem, &self.input, self.start);
        let length = |knots: &[Knot]| knots.iter().map(Knot::length).sum::<f64>();
        let pose_after = |knots: &[Knot]| {
            knots::to_motions(self.start, knots, problem.limits)
                .last()
                .map_or(self.start, Motion::end)
        };
        if first > 0 {
            let before = [&self.knots[..first], &[Knot { hold: 0.0, ..knots[0] }]].concat();
            (knots[0].ramp, knots[0].is_fixed) = (None, true);
            (self.span.start, self.span.braking, self.span.may_cut) =
                (pose_after(&before), 0.0, false);
            self.span.exemptions[0] = self.span.exemptions[0].after(length(&before));
        }
        if end < count {
            knots[end - first - 1].is_fixed = true;
            self.span.end =
                Pin { pose: pose_after(&self.knots[..end]), tolerance: Tolerance::default() };
            self.span.may_cut = false;
            self.span.exemptions[1] = self.span.exemptions[1].after(length(&self.knots[end..]));
        }
        self.score =
            if self.is_valid { sqp.score(problem, &self.span, &knots) } else { f64::INFINITY };
        let rolling = edits::rolling(problem, &knots, None);
        self.untried = [knots].into_iter().chain(rolling).collect();
        self.untried.iter_mut().for_each(|knots| edits::loosen(problem, knots));
        true
    }

    fn motions(&self, problem: &Problem, knots: &[Knot]) -> Vec<Motion> {
        self.input
            .motions
            .iter()
            .cloned()
            .chain(knots::to_motions(self.start, knots, problem.limits))
            .collect()
    }

    /// The best path so far and its score, unless none has passed the exact test.
    pub fn result(&self, problem: &Problem, sqp: &mut Sqp) -> Option<(Solution, f64)> {
        let (motions, lead) = (self.motions(problem, &self.knots), &self.input.motions);
        let mut score = self.score;
        // Windows are tested apart, and one may take up what another has of an exemption.
        if self.window != [0; 2] || !self.is_begun {
            score = sqp.score(problem, &Self::whole(problem, &self.input, self.start), &self.knots);
            problem.are_clear(&motions, self.input.exemptions(problem)).then_some(())?;
        }
        let at = |point| {
            self.knots
                .iter()
                .position(|knot| knot.via == Some(point))
                .map_or(0, |index| lead.len() + index + 1)
        };
        let via = (0..self.input.via.len()).map(at).collect();
        score += lead.iter().map(|motion| problem.motion_score(motion, motion.gear)).sum::<f64>();
        self.is_valid.then(|| (Solution { motions, via, ..self.input.clone() }, score))
    }
}
