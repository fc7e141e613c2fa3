//! The lattice as it lies on one road: its frame, its scale, its goals, and the speeds that the
//! road allows.

use super::attempt::{Line, RoadAttempt};
use super::dynamics::{CATCH_UP, COMFORTABLE, comfortable_speed};
use super::frame::FrenetFrame;
use super::goal_box::{self, GoalBox, STEEPEST};
use super::motion::FrenetState;
use super::primitives::{EFFORT, RoadPrimitives, Scale};
use super::problem::{Goal, RoadProblem};
use super::spline::CurvatureSpline;
use crate::geometry::Compare;

/// The cost of a tick at the cruising speed. It is above zero so that waiting for ever has a cost.
const CRUISING_TICK: f64 = 0.02;
/// The factors by which the estimate allows harder braking and a later arrival than the lattice's,
/// so that it rules out no state that a link could still save.
const BRAKING_EXCESS: f64 = 1.1;
const LATENESS: f64 = 1.2;
/// The shares of the effort of driving flat out, and of catching up with that, that the estimate
/// counts. Easing off saves the rest.
const COUNTED_EFFORT: [f64; 2] = [0.8, 0.5];
/// The most that a squared miss of a goal's stations counts for, which keeps the search from greed.
const MOST_MISS: f64 = 0.3;
/// The least time to go, in ticks, which keeps the mean speed finite.
const LEAST_TICKS: f64 = 1e-3;

/// The speeds that the road allows at one station, with no traffic.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct StationSpeeds {
    /// The highest speed from which the car can still slow down for all that lies ahead.
    pub ceiling: f64,
    /// The highest speed from which it can do so in comfort.
    pub easy: f64,
    /// The highest speed under the ceiling that it can also reach from the start.
    fastest: f64,
    /// The time from the start at the fastest speeds.
    time: f64,
    /// The effort that the changes of those speeds take, in seconds.
    effort: f64,
}

/// The speed lattice, laid along one reference line.
#[derive(Debug, Clone)]
pub(super) struct RoadLattice {
    pub attempt: RoadAttempt,
    pub frame: FrenetFrame,
    pub scale: Scale,
    pub start: FrenetState,
    /// The goals, of which there is at least one.
    pub goals: Vec<GoalBox>,
    pub via: Vec<GoalBox>,
    /// The speeds at each of the frame's stations.
    pub envelope: Vec<StationSpeeds>,
    cruise_speed: Option<f64>,
}

impl RoadLattice {
    /// Gives `None` if the line does not lead from the start through the via points to a goal.
    pub fn new(
        road: &RoadProblem,
        primitives: &RoadPrimitives,
        line: &CurvatureSpline,
        goal: &Goal,
        attempt: RoadAttempt,
    ) -> Option<Self> {
        let frame = FrenetFrame::new(road, line, &attempt);
        let (goals, via) =
            (goal_box::goals(road, goal, &frame, attempt.fineness), goal_box::via(road, &frame)?);
        let (place, speed) = (frame.locate(road.start_pose(), 0), road.start_speed());
        let (offset, slope) = if attempt.line == Line::Route {
            (place.y, libm::tan(place.heading))
        } else {
            (0.0, 0.0)
        };
        let start = FrenetState { time: 0.0, station: 0.0, speed, offset, slope };
        if goals.is_empty() || place.heading.abs() > STEEPEST {
            return None;
        }
        let exit = if matches!(goal, Goal::Pose(..)) { goals[0].speeds[1] } else { f64::INFINITY };
        let envelope = envelope(road, &frame, &attempt, exit);
        let least = goals.iter().fold(speed, |least, goal| least.max(goal.speeds[0]));
        let top_speed = envelope.iter().fold(least, |top, here| top.max(here.fastest));
        let scale = primitives.scale(road.body(), &attempt, frame.length(), top_speed);
        let cruise_speed = road.cruise_speed;
        Some(Self { attempt, frame, scale, start, goals, via, envelope, cruise_speed })
    }

    /// The cost of a tick at a speed, in ticks. With a cruising speed there is no hurry.
    #[inline]
    pub fn cost_of_tick(&self, index: usize, speed: f64) -> f64 {
        self.cruise_speed.map_or(1.0, |cruise| {
            let off =
                (speed - cruise.lesser(self.envelope[index].easy)) / (CATCH_UP * self.scale.accel);
            CRUISING_TICK + EFFORT * off * off
        })
    }

    /// An estimate of the cost from a state to the nearest goal, and of the ticks that it takes.
    /// It is `None` if no goal can be reached in time.
    #[inline]
    pub fn estimate(&self, state: &FrenetState) -> Option<[f64; 2]> {
        let estimates = self.goals.iter().filter_map(|goal| self.estimate_to(goal, state));
        estimates.reduce(|best, other| if other[0] < best[0] { other } else { best })
    }

    #[inline]
    fn estimate_to(&self, goal: &GoalBox, state: &FrenetState) -> Option<[f64; 2]> {
        let (Scale { tick, accel, .. }, speed) = (self.scale, state.speed);
        let [near, far] = goal.stations.map(|station| station - state.station);
        let [soonest, latest] = goal.times.map(|time| time - state.time);
        let (index, exit) = (self.frame.index(state.station), goal.speeds[1]);
        let here = self.envelope[index];
        let end = self.envelope[self.frame.index(goal.stations[0])];
        let flat_out = (end.time - here.time).greater(0.0);
        // A car that is slower than the envelope loses time while it catches up with it.
        let lag = (here.fastest - speed).greater(0.0);
        let lag = lag.lesser((speed * speed + 2.0 * accel * near.greater(0.0)).sqrt() - speed);
        let least_time = flat_out + lag * lag / (2.0 * accel * here.fastest);
        let braking = (speed * speed - exit * exit) / (2.0 * BRAKING_EXCESS * accel);
        if far <= 0.0 && soonest <= 0.0
            || far < braking.greater(0.0)
            || latest <= 0.0
            || least_time > latest * self.attempt.relaxation.greater(LATENESS)
        {
            return None;
        }
        let time = self.cruise_speed.map_or(0.0, |cruise| near / cruise).lesser(latest);
        let time = time.greater(least_time).greater(soonest).greater(LEAST_TICKS * tick);
        let ticks = time / tick;
        let Some(cruise) = self.cruise_speed else {
            let [driving, catching_up] = COUNTED_EFFORT;
            let effort = (driving * (end.effort - here.effort).greater(0.0)
                + catching_up * EFFORT * lag / accel)
                / tick;
            return Some([ticks + effort, ticks]);
        };
        // The least ∫a² dt that makes up a distance d in a time T is 3d²/T³.
        let miss =
            (near - speed * time).greater(speed * time - far).greater(0.0) / (accel * time * time);
        let effort = 3.0 * EFFORT * (miss * miss).lesser(MOST_MISS) * ticks;
        let mean = cruise.lesser(here.easy).clamp(near / time, far / time);
        let settling = self.cost_of_tick(index, speed) * ticks.lesser(CATCH_UP / tick);
        Some([(self.cost_of_tick(index, mean) * ticks).greater(settling) + effort, ticks])
    }
}

/// The speeds along a frame whose end may be passed at `exit` at most.
fn envelope(
    road: &RoadProblem,
    frame: &FrenetFrame,
    attempt: &RoadAttempt,
    exit: f64,
) -> Vec<StationSpeeds> {
    let (zones, mut before) = (&road.problem.zones, frame.stations[0].pose.position());
    let limits = frame.stations.iter().map(|station| {
        let point = station.pose.position();
        let crossed = zones.speed_limit_across([std::mem::replace(&mut before, point), point]);
        let bend = attempt.dynamics.speed_for(station.curvature.abs(), station.rate.abs());
        let ceiling = bend.min(zones.speed_limit_near(point, 0.0)).min(crossed);
        let easy = ceiling.min(comfortable_speed(station.curvature));
        StationSpeeds { ceiling, easy, ..StationSpeeds::default() }
    });
    let mut envelope: Vec<_> = limits.collect();
    // The squared speed changes by `gain` from one station to the next, and by half of that at an
    // end, which keeps the speed at an end at rest above zero.
    let gain = 2.0 * attempt.accel_share * attempt.dynamics.accel * frame.spacing;
    let faster = |speed: f64, gain: f64| (speed * speed + gain).sqrt();

    // Brake for what lies ahead.
    let [mut speed, mut easy] = [faster(exit, gain / 2.0); 2];
    for here in envelope.iter_mut().rev() {
        here.ceiling = here.ceiling.min(speed);
        speed = faster(here.ceiling, gain);
        here.easy = here.easy.min(here.ceiling).min(easy);
        easy = faster(here.easy, gain.min(COMFORTABLE * frame.spacing));
    }

    // Pull away from the start.
    speed = faster(road.start_speed(), gain / 2.0);
    let (mut time, mut effort, mut before) = (0.0, 0.0, speed);
    for here in &mut envelope {
        (here.fastest, here.time) = (here.ceiling.min(speed), time);
        let share = ((here.fastest * here.fastest - before * before) / gain).clamp(-1.0, 1.0);
        effort += EFFORT * share * share * frame.spacing / here.fastest;
        (here.effort, before) = (effort, here.fastest);
        time += frame.spacing / here.fastest;
        speed = faster(here.fastest, gain);
    }
    envelope
}
