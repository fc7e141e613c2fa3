//! The lattice as it lies on one road: its frame, its scale, its goals, and the speeds that the
//! road allows.

use super::attempt::{Attempt, Line};
use super::dynamics::{COMFORTABLE, comfortable_speed};
use super::frame::Frame;
use super::motion::State;
use super::primitives::{EFFORT, Primitives, Scale};
use super::problem::{Goal, Problem};
use super::spline::Spline;
use super::target::{self, STEEPEST, Target};
use crate::geometry::Compare;

/// With a cruising speed, a shortfall is made up in about this many seconds.
pub(super) const CATCH_UP: f64 = 4.0;

#[derive(Debug, Clone, Copy)]
pub(super) struct Pace {
    /// The highest speed from which the car can still slow down for all that lies ahead.
    pub ceiling: f64,
    /// The same, in comfort.
    pub easy: f64,
    /// The highest that it can also reach from the start.
    fastest: f64,
    /// The time from the start at that speed.
    time: f64,
    /// The effort that its changes take, in seconds.
    effort: f64,
}

#[derive(Debug, Clone)]
pub(super) struct Layout {
    pub attempt: Attempt,
    pub frame: Frame,
    pub scale: Scale,
    pub start: State,
    /// At least one.
    pub goals: Vec<Target>,
    pub via: Vec<Target>,
    /// By station.
    pub paces: Vec<Pace>,
    cruise_speed: Option<f64>,
}

impl Layout {
    /// `None` if the line does not lead from the start through the via points to a goal.
    pub fn new(
        problem: &Problem,
        primitives: &Primitives,
        line: &Spline,
        goal: &Goal,
        attempt: Attempt,
    ) -> Option<Self> {
        let frame = Frame::new(problem, line, &attempt);
        let (goals, via) =
            (target::goals(problem, goal, &frame, attempt.fineness), target::via(problem, &frame)?);
        let (place, speed) = (frame.locate(problem.start.pose, 0), problem.start_speed());
        let (offset, slope) = if attempt.line == Line::Route {
            (place.y, libm::tan(place.heading))
        } else {
            (0.0, 0.0)
        };
        let start = State { time: 0.0, station: 0.0, speed, offset, slope };
        if goals.is_empty() || place.heading.abs() > STEEPEST {
            return None;
        }
        let exit = if matches!(goal, Goal::Pose(..)) { goals[0].speeds[1] } else { f64::INFINITY };
        let paces = paces(problem, &frame, &attempt, exit);
        let least = goals.iter().fold(speed, |least, goal| least.max(goal.speeds[0]));
        let top_speed = paces.iter().fold(least, |top, pace| top.max(pace.fastest));
        let scale = primitives.scale(&problem.body, &attempt, frame.length(), top_speed);
        let cruise_speed = problem.cruise_speed;
        Some(Self { attempt, frame, scale, start, goals, via, paces, cruise_speed })
    }

    /// The cost of a tick at a speed, in ticks. With a cruising speed there is no hurry.
    #[inline]
    pub fn cost_of_tick(&self, index: usize, speed: f64) -> f64 {
        self.cruise_speed.map_or(1.0, |cruise| {
            let off =
                (speed - cruise.lesser(self.paces[index].easy)) / (CATCH_UP * self.scale.accel);
            0.02 + EFFORT * off * off
        })
    }

    /// An estimate of the cost from a state to the nearest goal, and of the ticks that it takes.
    /// `None` if no goal can be reached in time.
    #[inline]
    pub fn estimate(&self, state: &State) -> Option<[f64; 2]> {
        let estimates = self.goals.iter().filter_map(|goal| self.estimate_to(goal, state));
        estimates.reduce(|best, other| if other[0] < best[0] { other } else { best })
    }

    #[inline]
    fn estimate_to(&self, goal: &Target, state: &State) -> Option<[f64; 2]> {
        let (Scale { tick, accel, .. }, speed) = (self.scale, state.speed);
        let [near, far] = goal.stations.map(|station| station - state.station);
        let [soonest, latest] = goal.times.map(|time| time - state.time);
        let (index, exit) = (self.frame.index(state.station), goal.speeds[1]);
        let pace = self.paces[index];
        let end = self.paces[self.frame.index(goal.stations[0])];
        let flat_out = (end.time - pace.time).greater(0.0);
        let lag = (pace.fastest - speed).greater(0.0);
        let lag = lag.lesser((speed * speed + 2.0 * accel * near.greater(0.0)).sqrt() - speed);
        let least_time = flat_out + lag * lag / (2.0 * accel * pace.fastest);
        let braking = (speed * speed - exit * exit) / (2.2 * accel);
        if far <= 0.0 && soonest <= 0.0
            || far < braking.greater(0.0)
            || latest <= 0.0
            || least_time > latest * self.attempt.overdrive.greater(1.2)
        {
            return None;
        }
        let time = self.cruise_speed.map_or(0.0, |cruise| near / cruise).lesser(latest);
        let time = time.greater(least_time).greater(soonest).greater(1e-3 * tick);
        let ticks = time / tick;
        // The least effort that brings the station into the goal's range at that time.
        let miss =
            (near - speed * time).greater(speed * time - far).greater(0.0) / (accel * time * time);
        let Some(cruise) = self.cruise_speed else {
            // Easing off saves some of the effort of driving flat out.
            let effort =
                (0.8 * (end.effort - pace.effort).greater(0.0) + 0.5 * EFFORT * lag / accel) / tick;
            return Some([ticks + effort, ticks]);
        };
        let effort = 3.0 * EFFORT * (miss * miss).lesser(0.3) * ticks;
        let mean = cruise.lesser(pace.easy).clamp(near / time, far / time);
        let settling = self.cost_of_tick(index, speed) * ticks.lesser(CATCH_UP / tick);
        Some([(self.cost_of_tick(index, mean) * ticks).greater(settling) + effort, ticks])
    }
}

fn paces(problem: &Problem, frame: &Frame, attempt: &Attempt, exit: f64) -> Vec<Pace> {
    let limits = frame.stations.iter().map(|station| {
        let bend = attempt.dynamics.speed_for(station.curvature.abs(), station.rate.abs());
        let ceiling = bend.min(problem.zones.speed_limit_near(station.pose.position(), 0.0));
        Pace {
            ceiling,
            easy: ceiling.min(comfortable_speed(station.curvature)),
            fastest: 0.0,
            time: 0.0,
            effort: 0.0,
        }
    });
    let mut paces: Vec<_> = limits.collect();
    let gain = 2.0 * attempt.accel_share * attempt.dynamics.accel * frame.spacing;
    // Half a station's gain keeps the speed at an end at rest above zero.
    let mut speed = (exit * exit + gain / 2.0).sqrt();
    let mut easy = speed;
    for pace in paces.iter_mut().rev() {
        pace.ceiling = pace.ceiling.min(speed);
        speed = (pace.ceiling * pace.ceiling + gain).sqrt();
        pace.easy = pace.easy.min(pace.ceiling).min(easy);
        easy = (pace.easy * pace.easy + gain.min(COMFORTABLE * frame.spacing)).sqrt();
    }
    let (start, mut time) = (problem.start_speed(), 0.0);
    speed = (start * start + gain / 2.0).sqrt();
    let (mut effort, mut before) = (0.0, speed);
    for pace in &mut paces {
        (pace.fastest, pace.time) = (pace.ceiling.min(speed), time);
        let share = ((pace.fastest * pace.fastest - before * before) / gain).clamp(-1.0, 1.0);
        effort += EFFORT * share * share * frame.spacing / pace.fastest;
        (pace.effort, before) = (effort, pace.fastest);
        time += frame.spacing / pace.fastest;
        speed = (pace.fastest * pace.fastest + gain).sqrt();
    }
    paces
}
