//! The speed's optimiser: the quickest smooth drive along a path that passes each moving obstacle
//! on the side that the lattice chose.
//!
//! It is sequential quadratic programming over steps of constant jerk. Their durations are free,
//! so that each stays near its own place on the path and under that place's speed limit. With the
//! durations fixed the model is linear, so a last solve ends exactly on the goal.

use super::cost::HEADWAY;
use super::course::Course;
use super::dynamics::{Dynamics, comfortable_speed};
use super::layout::CATCH_UP;
use super::occupancy::Occupancy;
use super::primitives::EFFORT;
use super::problem::Problem;
use super::program::{EXACT, Linear, Program, STATES};
use super::steps::{Arrival, DURATION, Quantity, Step, VARIABLES, join};
use super::target::ANY;

const MAX_ITERATIONS: u32 = 16;
/// The weights of the vehicle's own limits, and of those that have room to spare built in.
const STRICT: f64 = 1e8;
const FIRM: f64 = 1e6;
/// The cost of a tick. The solver's tolerance is small beside it.
const TICK_COST: f64 = 4.0;
/// The speed limit is looked up this many times a step.
const SAMPLES: u32 = 3;

#[derive(Debug)]
pub(super) struct Timing {
    pub steps: Vec<Step>,
    pub course: Course,
    arrival: Arrival,
    dynamics: Dynamics,
    tick: f64,
    occupancy: Occupancy,
    iterations: u32,
    /// How often a finished drive has been found wanting. Each time more room is kept.
    rejections: u32,
    is_frozen: bool,
    program: Program<VARIABLES>,
}

impl Timing {
    pub fn new(
        course: Course,
        (steps, arrival): (Vec<Step>, Arrival),
        dynamics: Dynamics,
        tick: f64,
    ) -> Self {
        let (occupancy, program) = (Occupancy::new(tick / 6.0), Program::default());
        let (iterations, rejections, is_frozen) = (0, 0, false);
        Self {
            steps,
            course,
            arrival,
            dynamics,
            tick,
            occupancy,
            iterations,
            rejections,
            is_frozen,
            program,
        }
    }

    /// The units of work in the last iteration.
    pub fn work(&self) -> u32 {
        3 * self.program.size() as u32
    }

    /// Goes on after a drive that was not clear.
    pub fn reject(&mut self) {
        self.rejections += 1;
    }

    /// One iteration. Gives whether the steps now keep every limit, or `None` if they never will.
    pub fn iterate(&mut self, problem: &Problem) -> Option<bool> {
        self.iterations += 1;
        if self.iterations > MAX_ITERATIONS || self.rejections > 3 {
            return None;
        }
        self.program.clear(0);
        for index in 0..self.steps.len() - 1 {
            self.add_step(problem, index);
        }
        self.add_arrival(problem);
        let mut stretched = 0.0_f64;
        for (step, &[distance, speed, accel, time, jerk, duration]) in
            self.steps.iter_mut().zip(self.program.solve(false))
        {
            step.distance += distance;
            step.speed += speed;
            step.accel += accel;
            step.time += time;
            step.jerk += jerk;
            if step.duration > 0.0 && !self.is_frozen {
                stretched = stretched.max((duration / step.duration).abs());
                step.duration = (step.duration + duration).max(step.duration / 4.0);
            }
        }
        if !self.steps.iter().all(|step| (step.time + step.distance + step.duration).is_finite()) {
            return None;
        }
        if !self.is_frozen {
            let is_on_time = self.arrival.goal.time_step.is_none() || self.iterations > 1;
            self.is_frozen = is_on_time && stretched < 0.08 + 0.03 * f64::from(self.iterations);
            return Some(false);
        }
        self.is_frozen = false;
        let [least, most] = self.arrival.goal.speeds;
        join(&mut self.steps, (least == most).then_some(least));
        let is_sound = self.keeps_limits();
        self.rejections += u32::from(!is_sound);
        Some(is_sound)
    }

    /// The share of the first iteration's step that this one may take.
    fn trust(&self) -> f64 {
        (3.0 / f64::from(2 * self.iterations + 1)).max(0.2)
    }

    /// The share of a limit that is used. While durations move, a little more is held back.
    fn share(&self, held_back: f64) -> f64 {
        1.0 - held_back * if self.is_frozen { 1.0 } else { 2.0 + f64::from(self.rejections) }
    }

    fn add_step(&mut self, problem: &Problem, index: usize) {
        let (step, next, most) = (self.steps[index], self.steps[index + 1], self.dynamics);
        let wanted = [next.distance, next.speed, next.accel, next.time];
        let ends = step.states(1.0);
        self.program.stage(std::array::from_fn(|at| ends[at].valued(ends[at].value - wanted[at])));
        let [speed, accel] =
            [(1, step.speed), (2, step.accel)].map(|(at, value)| Quantity::variable(at, value));
        let jerk = Quantity::variable(STATES, step.jerk);
        let duration = Quantity::variable(DURATION, step.duration);
        if self.is_frozen {
            // Only the least change that joins the steps.
            self.program.square(duration, step.duration, step.duration, 1e20);
            self.program.square(jerk, step.jerk, most.accel / self.tick, 100.0);
            self.program.square(speed, step.speed, 0.3 * most.accel * self.tick, 100.0);
        } else {
            self.add_costs(problem, &step, next.distance);
        }
        self.add_traffic(problem, &step);
        if step.is_wait {
            self.program.square(speed, 0.0, most.accel * self.tick, EXACT);
            return self.program.square(accel, 0.0, most.accel, EXACT);
        }
        let used = self.share(0.004);
        self.program.bound(jerk, [-used, used].map(|it| it * most.jerk), most.jerk, STRICT);
        let pull = most.pull(next.speed.max(step.speed) + 0.3 * most.accel * step.duration);
        self.program.bound(ends[2], [-most.accel, pull].map(|it| it * used), most.accel, STRICT);
        // Within a step, speed lies between its values at the ends and this control point.
        let control =
            speed.plus(step.duration / 2.0, accel).plus(step.accel / 2.0, duration.valued(0.0));
        let (top, change) = (self.top_speed(problem), 3.0 * most.accel * self.tick);
        for speed in [control, ends[1]] {
            let low = if speed.value < change { 0.0 } else { ANY[0] };
            let high = if speed.value > top - change { top } else { ANY[1] };
            self.program.bound(speed, [low, high], change / 3.0, STRICT);
        }
        let (used, look) = (self.share(0.006), step.duration / f64::from(SAMPLES));
        for sample in 1..=SAMPLES {
            let [distance, speed, ..] = step.states(f64::from(sample) / f64::from(SAMPLES));
            let around = speed.value.abs() * look * (1.0 + 0.5 * f64::from(self.rejections));
            let [limit, slope] = self.course.ramp(distance.value, around);
            if limit < most.speed && speed.value > limit - change {
                let relative = speed.plus(-slope, distance.valued(0.0));
                self.program.bound(relative, [ANY[0], used * limit], limit, FIRM / 10.0);
                if sample == SAMPLES && !self.is_frozen {
                    // A limit is known only near where it was looked up.
                    let most = self.trust() * (speed.value.abs() * self.tick + problem.body.length);
                    self.program.bound(distance.valued(0.0), [-most, most], most, 100.0);
                }
            }
        }
    }

    fn add_costs(&mut self, problem: &Problem, step: &Step, until: f64) {
        let (most, weight) = (self.dynamics, TICK_COST * step.duration / self.tick);
        let duration = Quantity::variable(DURATION, step.duration);
        let durations = [-0.4, 0.6].map(|change| (1.0 + change * self.trust()) * step.duration);
        self.program.square(duration, step.duration, step.duration, 2.0 * weight);
        self.program.bound(duration, durations, step.duration, FIRM);
        self.program.square(Quantity::variable(0, 0.0), 0.0, problem.body.length, 0.01 * weight);
        let jerk = Quantity::variable(STATES, step.jerk);
        self.program.square(jerk, 0.0, most.jerk.min(most.accel / self.tick), EFFORT * weight);
        let [_, speed, accel, _] = step.states(0.5);
        self.program.square(accel, 0.0, most.accel, 2.0 * EFFORT * weight);
        if let Some(cruise) = problem.cruise_speed {
            let bend = comfortable_speed(self.course.curvature([step.distance, until]));
            self.program.square(
                speed,
                cruise.min(bend),
                CATCH_UP * most.accel,
                2.0 * EFFORT * weight,
            );
        } else {
            let harshness = EFFORT * (accel.value / most.accel) * (accel.value / most.accel);
            self.program.price(DURATION, (1.0 + harshness) * TICK_COST / self.tick);
        }
    }

    /// An end that is at top speed has to be allowed.
    fn top_speed(&self, problem: &Problem) -> f64 {
        let ends = problem.start_speed().max(self.arrival.goal.speeds[0]);
        (self.share(0.001) * self.dynamics.speed).max(ends)
    }

    /// Keeps the distance at each instant within the step between the nearest obstacles.
    fn add_traffic(&mut self, problem: &Problem, step: &Step) {
        if !problem.has_traffic() {
            return;
        }
        let (body, interval) = (&problem.body, self.occupancy.interval);
        let spare = 0.015 * body.width * f64::from(1 + self.rejections);
        let (mut waiting, mut has_company) = (ANY, false);
        for instant in self.occupancy.between(step.time, step.time + step.duration) {
            let elapsed = instant as f64 * interval - step.time;
            let [mut distance, speed, ..] = step.states(elapsed / step.duration);
            // The instant stays where it is when the step's beginning or duration moves.
            (distance.slope[3], distance.slope[DURATION]) = (-speed.value, 0.0);
            let (range, mut free) = (3.0 * (body.length + speed.value.abs() * self.tick), ANY);
            let own = |distance: f64| self.course.body_at(body, distance, speed.value);
            for other in self.occupancy.at(&problem.traffic, instant) {
                if !own(distance.value).is_beyond(other, range + other.speed() * interval) {
                    has_company = true;
                    let gap_at =
                        |distance: f64| own(distance).gaps(other, interval / 2.0).best - spare;
                    let [behind, ahead] = self.course.free_of(body, gap_at, distance.value, range);
                    free = [free[0].max(behind), free[1].min(ahead)];
                }
            }
            if step.is_wait {
                waiting = [waiting[0].max(free[0]), waiting[1].min(free[1])];
                continue;
            }
            let seen = [free[0].max(distance.value - range), free[1].min(distance.value + range)];
            let is_near = free != ANY || instant % 4 == 0;
            self.program.bound(distance, if is_near { seen } else { ANY }, body.length, FIRM);
            let headway = 0.8 * HEADWAY * speed.value.abs() + 0.4 * body.length;
            let roomy = [free[0] + 0.4 * headway, free[1] - headway];
            if !self.is_frozen {
                self.program.bound(distance, roomy, headway, TICK_COST * interval / self.tick);
            }
        }
        self.program.bound(Quantity::variable(0, step.distance), waiting, body.length, FIRM);
        if has_company && !self.is_frozen && step.time > 0.0 {
            // The model of the distance at an instant holds only for a small shift in time.
            let most = 0.6 * self.tick * self.trust();
            self.program.bound(Quantity::variable(3, 0.0), [-most, most], self.tick, FIRM / 100.0);
        }
    }

    fn add_arrival(&mut self, problem: &Problem) {
        let (end, Arrival { distances, ceiling, goal }) =
            (self.steps[self.steps.len() - 1], self.arrival);
        self.program.stage([Linear::variable(STATES, 0.0); STATES]);
        for control in STATES..VARIABLES {
            self.program.square(Quantity::variable(control, 0.0), 0.0, 1.0, 1.0);
        }
        let values = [end.distance, end.speed, end.accel, end.time];
        let [distance, speed, accel, time] =
            [0, 1, 2, 3].map(|at| Quantity::variable(at, values[at]));
        let unit = self.dynamics.accel * self.tick;
        self.program.bound(distance, distances, 0.1 * problem.body.length, STRICT);
        self.program.bound(speed, goal.speeds, unit, STRICT);
        if goal.speeds[0] < ceiling && !self.is_frozen {
            self.program.bound(speed, [ANY[0], ceiling], unit, TICK_COST);
        }
        // At rest there is no acceleration, and otherwise the next plan would rather have none.
        let wish = if self.is_frozen { 0.0 } else { TICK_COST };
        let weight = if goal.speeds[1] == 0.0 { EXACT } else { wish };
        self.program.square(accel, 0.0, self.dynamics.accel, weight);
        if !self.is_frozen {
            let fixed = goal
                .nearest_time(end.time)
                .filter(|_| goal.time_step.is_some() && self.iterations > 1);
            let times = fixed.map_or(goal.times, |time| [time; 2]);
            self.program.bound(time, times, self.tick, STRICT);
        }
    }

    fn keeps_limits(&self) -> bool {
        let (most, end) = (self.dynamics, self.steps[self.steps.len() - 1]);
        let is_within =
            |value: f64, [low, high]: [f64; 2]| value >= low - 1e-6 && value <= high + 1e-6;
        let is_sound = |step: &Step| {
            if step.is_wait {
                return step.speed.abs().max(step.accel.abs()) < 1e-6;
            }
            let [least, highest] = step.speeds([0.0, step.duration]);
            let count = (highest * step.duration / self.course.spacing()).ceil().max(1.0);
            let is_slow_enough = |index: u32| {
                let times = [index, index + 1].map(|at| f64::from(at) / count * step.duration);
                step.speeds(times)[1] <= self.course.limit(times.map(|it| step.at(it)[0])) + 5e-7
            };
            step.jerk.abs() <= most.jerk
                && step.at(step.duration)[2].abs() <= most.accel
                && step.accel.max(step.at(step.duration)[2]) <= 1.04 * most.pull(highest)
                && least >= -1e-6
                && highest <= most.speed + 5e-7
                && (0..count as u32).all(is_slow_enough)
        };
        is_within(end.distance, self.arrival.distances)
            && is_within(end.speed, self.arrival.goal.speeds)
            && self
                .arrival
                .goal
                .nearest_time(end.time)
                .is_some_and(|it| is_within(end.time, [it; 2]))
            && self.steps[..self.steps.len() - 1].iter().all(is_sound)
    }
}
