//! The driver of every plan. It counts the work, checks each path, and keeps the best.

use std::borrow::Cow;
use std::fmt::Debug;
use std::ops::ControlFlow;
use std::sync::Arc;

use super::free_stop::is_too_late_to_stop;
use super::options::Options;
use super::outcome::{Cause, Outcome, Progress, Status};
use crate::check::{later_crossing, violations};
use crate::scene::Scene;

/// A way to plan, such as in the plane or along a route. It works in rounds, each of which ends in
/// a path or a failure, and it knows nothing of the clock.
pub(super) trait Strategy: Debug + Send {
    /// Does a small piece of work, and gives either its units or the outcome of the round.
    fn step(&mut self) -> ControlFlow<Outcome, u32>;

    /// Ends the round at once, with the best that it has.
    fn conclude(&mut self) -> Outcome;

    /// Begins another round if one is worth it, given the best outcome so far.
    fn begin_round(&mut self, _best: &Outcome) -> PlanState {
        PlanState::Done
    }
}

/// What the present round is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum PlanState {
    /// The first path to report. One that is in hand is held back until this phase ends.
    FirstPath,
    /// A cheaper path, in the time that `improve` allows.
    Improving,
    Done,
}

#[derive(Debug)]
pub(super) struct Driver {
    strategy: Box<dyn Strategy>,
    /// What each path is checked against. A plan that is only a step of another has none.
    request: Option<(Arc<Scene>, Options)>,
    pub best: Outcome,
    pub phase: PlanState,
    /// The units of work so far, each of about a microsecond.
    pub work: u64,
}

impl Driver {
    pub fn new(strategy: Box<dyn Strategy>, request: Option<(Arc<Scene>, Options)>) -> Self {
        let best = Outcome::failed(Cause::TimeLimit);
        Self { strategy, request, best, phase: PlanState::FirstPath, work: 0 }
    }

    /// Does about `budget` units of work, or less if a round ends.
    pub fn advance(&mut self, budget: u32) -> Progress {
        let until = self.work + u64::from(budget);
        while self.phase != PlanState::Done && self.work < until {
            match self.strategy.step() {
                ControlFlow::Continue(work) => self.work += u64::from(work.max(1)),
                ControlFlow::Break(round) => return self.end_round(round, true),
            }
        }
        if self.phase == PlanState::Done { Progress::Done } else { Progress::Working }
    }

    /// Ends the plan at once, with the best that it has.
    pub fn conclude(&mut self) -> Progress {
        if self.phase == PlanState::Done {
            return Progress::Done;
        }
        let round = self.strategy.conclude();
        self.end_round(round, false)
    }

    fn end_round(&mut self, mut round: Outcome, may_go_on: bool) -> Progress {
        let was_held_back = self.phase == PlanState::FirstPath;
        let (trace, cut_short) = (self.best.trace.take().or(round.trace.take()), round.cut_short);
        let is_cheaper = |cost: f64| self.best.cost.is_none_or(|best| cost < best - 1e-9);
        if self.best.path.is_none() || round.cost.is_some_and(is_cheaper) {
            if let Some((scene, options)) = &self.request {
                round = checked(scene, options, round);
            }
        } else {
            round = Outcome::failed(Cause::Exhausted);
        }
        let is_better = round.path.is_some();
        if is_better || self.best.path.is_none() {
            self.best = Outcome { cut_short: self.best.cut_short, ..round };
        }
        self.best.trace = trace;
        self.best.cut_short |= cut_short && self.best.path.is_some();
        self.phase =
            if may_go_on { self.strategy.begin_round(&self.best) } else { PlanState::Done };
        match self.phase {
            PlanState::FirstPath => Progress::Working,
            _ if is_better || was_held_back && self.best.path.is_some() => Progress::BetterPath,
            PlanState::Improving => Progress::Working,
            PlanState::Done => Progress::Done,
        }
    }
}

/// The outcome as it may be returned. A path that fails the check becomes a failure, and a failure
/// says whether the vehicle can stop.
pub(crate) fn checked(scene: &Scene, options: &Options, mut outcome: Outcome) -> Outcome {
    let Some(path) = &outcome.path else {
        outcome.cannot_stop = outcome.status == Status::NoPath && is_too_late_to_stop(scene);
        return outcome;
    };
    let mut scene = Cow::Borrowed(scene);
    if options.either_way {
        let turned = scene.turned_goals();
        scene.to_mut().other_goals.extend(turned);
    }
    let violations = violations(&scene, path);
    if !violations.is_empty() {
        let warnings = violations.iter().map(|it| format!("a path was rejected: {it}")).collect();
        return Outcome { warnings, ..Outcome::failed(Cause::Rejected) };
    }
    // A road's path ends while the vehicle rolls on, so nothing can cross it later.
    outcome.warnings.extend(later_crossing(&scene, path).filter(|_| !scene.is_road()));
    outcome
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::{Gear, Motion, Shape};
    use crate::geometry::Pose;
    use crate::scene::Bounds;
    use crate::trajectory::Path;
    use crate::vehicle::Vehicle;

    /// Gives a straight path of each length in turn, the last first, at a cost of that length.
    #[derive(Debug)]
    struct Straights(Vec<f64>);

    impl Strategy for Straights {
        fn step(&mut self) -> ControlFlow<Outcome, u32> {
            ControlFlow::Break(self.conclude())
        }

        fn conclude(&mut self) -> Outcome {
            let (car, length) = (Vehicle::default(), self.0.pop().unwrap());
            let shape = Shape::arc(car.limits(), 0.0, length);
            let motions = vec![Motion::new(Pose::default(), Gear::Forward, shape)];
            Outcome::found(Path::new(Pose::default(), motions, &car), length, 0, 0.0)
        }

        fn begin_round(&mut self, _: &Outcome) -> PlanState {
            if self.0.is_empty() { PlanState::Done } else { PlanState::Improving }
        }
    }

    #[test]
    fn a_path_that_fails_the_check_is_never_the_best_however_cheap() {
        let bounds = Bounds { min: [-9.0; 2], max: [19.0; 2] };
        let scene =
            Scene::new(Vehicle::default(), bounds, Pose::default(), Pose::new(9.0, 0.0, 0.0));
        let request = Some((Arc::new(scene), Options::default()));
        let mut driver = Driver::new(Box::new(Straights(vec![4.0, 9.0, 5.0])), request);
        assert_eq!(
            (driver.advance(1), driver.best.cause),
            (Progress::Working, Some(Cause::Rejected))
        );
        assert!(driver.best.warnings[0].contains("goal: it is missed by 4.000 m"));
        assert_eq!(driver.advance(1), Progress::BetterPath);
        assert_eq!((driver.conclude(), driver.best.cost), (Progress::Done, Some(9.0)));
    }
}
