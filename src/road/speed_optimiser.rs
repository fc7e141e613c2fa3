//! The speed optimiser: the quickest smooth speeds along a path that pass each moving obstacle on
//! the side that the lattice search chose.
//!
//! It is sequential quadratic programming over steps of constant jerk. Their durations are free,
//! so that each stays near its own place on the path and under that place's speed limit. With the
//! durations *frozen* the model is linear, so a last solve ends exactly on the goal.

use super::cost::HEADWAY;
use super::dynamics::{CATCH_UP, Dynamics, comfortable_speed};
use super::jerk_step::{
    ACCEL, DISTANCE, DURATION, EndConditions, JERK, JerkStep, SPEED, SpeedQuantity, TIME,
    VARIABLES, join,
};
use super::occupancy::Occupancy;
use super::primitives::EFFORT;
use super::problem::RoadProblem;
use super::qp::{ANY, EXACT, QpSolver, STATES};
use super::sampled_path::SampledPath;

/// The most iterations, and the most results that may be found wanting, before the attempt fails.
const MAX_ITERATIONS: u32 = 16;
const MAX_REJECTIONS: u32 = 3;
/// The weights of the vehicle's own limits, and of the bounds that have some slack built in.
const STRICT_WEIGHT: f64 = 1e8;
const FIRM_WEIGHT: f64 = 1e6;
/// The weight of a speed limit on the path. It is looked up at a guess, so it gives way to traffic.
const SPEED_LIMIT_WEIGHT: f64 = FIRM_WEIGHT / 10.0;
/// The weights of a frozen duration, and of staying near the last iterate in the other variables.
const FROZEN_WEIGHT: f64 = 1e20;
const STAY_WEIGHT: f64 = 100.0;
/// The share of a step's cost that holds it to its place, so that the steps do not bunch up.
const PLACE_WEIGHT: f64 = 0.01;
/// The cost of a tick. The solver's tolerance is small beside it.
const TICK_COST: f64 = 4.0;
/// The times that the speed limit is looked up in a step, and that traffic is looked at in a tick.
const SAMPLES: u32 = 3;
const INSTANTS: f64 = 6.0;
/// The instants between two bounds on a step's move where no obstacle is near.
const LONE_INSTANTS: u64 = 4;
/// The relative change of the durations at which they are frozen, and what each iteration adds to it.
const FREEZING_CHANGE: [f64; 2] = [0.08, 0.03];
/// The first trust region of a duration, as shares of it, and of a time among traffic, in ticks.
const TRUSTED_STRETCH: [f64; 2] = [-0.4, 0.6];
const TRUSTED_DELAY: f64 = 0.6;
/// The least share of the first trust region, so that late iterations can still mend a fault.
const LEAST_TRUST: f64 = 0.2;
/// The share of each limit that is held back, to cover the error of the linear model.
const ACCEL_AND_JERK_RESERVE: f64 = 0.004;
const SPEED_LIMIT_RESERVE: f64 = 0.006;
const TOP_SPEED_RESERVE: f64 = 0.001;
/// The share of the highest acceleration by which speed is taken to change in one iteration.
const SPEED_DRIFT: f64 = 0.3;
/// The ticks, of driving or of acceleration, within which an obstacle or a speed limit may bind.
const BINDING_TICKS: f64 = 3.0;
/// The clearance from traffic, in widths, which grows by as much at each rejection.
const TRAFFIC_SPARE: f64 = 0.015;
/// The gap that is wished for ahead, in headways and body lengths. It is a little under the
/// lattice's, so that the two agree. The last share of that gap is wished for behind.
const WISHED_GAP: [f64; 3] = [0.8, 0.4, 0.4];
/// The factor by which a result may exceed the engine's pull, which is a matter of comfort.
const PULL_EXCESS: f64 = 1.04;
/// The rounding error that is forgiven in a result.
const ROUNDING: f64 = 1e-6;

#[derive(Debug)]
pub(super) struct SpeedOptimiser {
    pub steps: Vec<JerkStep>,
    pub path: SampledPath,
    end: EndConditions,
    dynamics: Dynamics,
    tick: f64,
    occupancy: Occupancy,
    iterations: u32,
    /// The number of results that have been found wanting. Each makes it keep more slack.
    rejections: u32,
    is_frozen: bool,
    qp: QpSolver<VARIABLES>,
}

impl SpeedOptimiser {
    pub fn new(
        path: SampledPath,
        steps: Vec<JerkStep>,
        end: EndConditions,
        dynamics: Dynamics,
        tick: f64,
    ) -> Self {
        let (occupancy, qp) = (Occupancy::new(tick / INSTANTS), QpSolver::default());
        let (iterations, rejections, is_frozen) = (0, 0, false);
        Self { steps, path, end, dynamics, tick, occupancy, iterations, rejections, is_frozen, qp }
    }

    /// The units of work in the last iteration.
    pub fn work(&self) -> u32 {
        3 * self.qp.size() as u32
    }

    /// Goes on after a result that was not clear of traffic.
    pub fn reject(&mut self) {
        self.rejections += 1;
    }

    /// Does one iteration, and gives whether the steps keep every limit, or `None` if they never will.
    pub fn iterate(&mut self, road: &RoadProblem) -> Option<bool> {
        self.iterations += 1;
        if self.iterations > MAX_ITERATIONS || self.rejections > MAX_REJECTIONS {
            return None;
        }
        self.qp.clear(0);
        for index in 0..self.steps.len() - 1 {
            self.add_step(road, index);
        }
        self.add_end(road);
        let stretched = self.take_step()?;
        if !self.is_frozen {
            let is_on_time = self.end.goal.time_step.is_none() || self.iterations > 1;
            let settled = FREEZING_CHANGE[0] + FREEZING_CHANGE[1] * f64::from(self.iterations);
            self.is_frozen = is_on_time && stretched < settled;
            return Some(false);
        }
        self.is_frozen = false;
        let [least, most] = self.end.goal.speeds;
        join(&mut self.steps, (least == most).then_some(least));
        let is_sound = self.meets_end()
            && self.steps[..self.steps.len() - 1].iter().all(|it| self.keeps_limits(it));
        self.rejections += u32::from(!is_sound);
        Some(is_sound)
    }

    /// Solves the QP and applies its solution. Gives the greatest relative change of a duration, or
    /// `None` if the solution is not finite.
    fn take_step(&mut self) -> Option<f64> {
        let mut stretched = 0.0_f64;
        for (step, change) in self.steps.iter_mut().zip(self.qp.solve(false)) {
            step.distance += change[DISTANCE];
            step.speed += change[SPEED];
            step.accel += change[ACCEL];
            step.time += change[TIME];
            step.jerk += change[JERK];
            if step.duration > 0.0 && !self.is_frozen {
                stretched = stretched.max((change[DURATION] / step.duration).abs());
                // Bounds are elastic, so only this keeps a duration positive.
                step.duration = (step.duration + change[DURATION]).max(step.duration / 4.0);
            }
        }
        let is_finite = |step: &JerkStep| (step.time + step.distance + step.duration).is_finite();
        self.steps.iter().all(is_finite).then_some(stretched)
    }

    /// The share of the first iteration's trust region that this one has.
    fn trust(&self) -> f64 {
        (3.0 / f64::from(2 * self.iterations + 1)).max(LEAST_TRUST)
    }

    /// The share of a limit that is used. While durations move, more is held back.
    fn share(&self, held_back: f64) -> f64 {
        1.0 - held_back * if self.is_frozen { 1.0 } else { 2.0 + f64::from(self.rejections) }
    }

    /// Adds the stage of one step, with its costs and bounds.
    fn add_step(&mut self, road: &RoadProblem, index: usize) {
        let (step, next, most) = (self.steps[index], self.steps[index + 1], self.dynamics);
        let (ends, wanted) = (step.states(1.0), next.variables());
        self.qp.stage(std::array::from_fn(|at| ends[at].valued(ends[at].value - wanted[at].value)));
        let [_, speed, accel, _, jerk, duration] = step.variables();
        if self.is_frozen {
            // Only the least change that joins the steps is wanted.
            self.qp.square(duration, step.duration, step.duration, FROZEN_WEIGHT);
            self.qp.square(jerk, step.jerk, most.accel / self.tick, STAY_WEIGHT);
            self.qp.square(speed, step.speed, SPEED_DRIFT * most.accel * self.tick, STAY_WEIGHT);
        } else {
            self.add_costs(road, &step, next.distance);
        }
        if road.has_traffic() {
            self.add_traffic(road, &step);
        }
        if step.is_wait {
            self.qp.square(speed, 0.0, most.accel * self.tick, EXACT);
            self.qp.square(accel, 0.0, most.accel, EXACT);
        } else {
            self.add_vehicle_limits(road, &step, next.speed);
            self.add_speed_limits(road, &step);
        }
    }

    /// Adds the costs of jerk and acceleration, and of either time or straying from a cruising speed.
    fn add_costs(&mut self, road: &RoadProblem, step: &JerkStep, until: f64) {
        let (most, weight) = (self.dynamics, TICK_COST * step.duration / self.tick);
        let [distance, .., jerk, duration] = step.variables();
        let durations = TRUSTED_STRETCH.map(|change| (1.0 + change * self.trust()) * step.duration);
        self.qp.square(duration, step.duration, step.duration, 2.0 * weight);
        self.qp.bound(duration, durations, step.duration, FIRM_WEIGHT);
        self.qp.square(distance, step.distance, road.body().length(), PLACE_WEIGHT * weight);
        self.qp.square(jerk, 0.0, most.jerk.min(most.accel / self.tick), EFFORT * weight);
        let [_, speed, accel, _] = step.states(0.5);
        self.qp.square(accel, 0.0, most.accel, 2.0 * EFFORT * weight);
        if let Some(cruise) = road.cruise_speed {
            let wanted = cruise.min(comfortable_speed(self.path.curvature([step.distance, until])));
            self.qp.square(speed, wanted, CATCH_UP * most.accel, 2.0 * EFFORT * weight);
        } else {
            let harshness = EFFORT * (accel.value / most.accel) * (accel.value / most.accel);
            self.qp.price(DURATION, (1.0 + harshness) * TICK_COST / self.tick);
        }
    }

    /// Bounds jerk and acceleration, and speed between zero and the top speed.
    fn add_vehicle_limits(&mut self, road: &RoadProblem, step: &JerkStep, next_speed: f64) {
        let (most, used, ends) =
            (self.dynamics, self.share(ACCEL_AND_JERK_RESERVE), step.states(1.0));
        let [_, speed, accel, _, jerk, duration] = step.variables();
        self.qp.bound(jerk, [-used, used].map(|it| it * most.jerk), most.jerk, STRICT_WEIGHT);
        let pull = most.pull(next_speed.max(step.speed) + SPEED_DRIFT * most.accel * step.duration);
        self.qp.bound(
            ends[ACCEL],
            [-most.accel, pull].map(|it| it * used),
            most.accel,
            STRICT_WEIGHT,
        );
        // Within a step, speed lies between its values at the ends and this control point.
        let control =
            speed.plus(step.duration / 2.0, accel).plus(step.accel / 2.0, duration.valued(0.0));
        // An end that is at top speed has to be allowed.
        let at_ends = road.start_speed().max(self.end.goal.speeds[0]);
        let top = (self.share(TOP_SPEED_RESERVE) * most.speed).max(at_ends);
        let near = BINDING_TICKS * most.accel * self.tick;
        for speed in [control, ends[SPEED]] {
            let low = if speed.value < near { 0.0 } else { ANY[0] };
            let high = if speed.value > top - near { top } else { ANY[1] };
            self.qp.bound(speed, [low, high], near / BINDING_TICKS, STRICT_WEIGHT);
        }
    }

    /// Bounds speed by the path's bends and zones, at a few places in the step.
    fn add_speed_limits(&mut self, road: &RoadProblem, step: &JerkStep) {
        let (used, look) = (self.share(SPEED_LIMIT_RESERVE), step.duration / f64::from(SAMPLES));
        let near = BINDING_TICKS * self.dynamics.accel * self.tick;
        for sample in 1..=SAMPLES {
            let [distance, speed, ..] = step.states(f64::from(sample) / f64::from(SAMPLES));
            let around = speed.value.abs() * look * (1.0 + f64::from(self.rejections) / 2.0);
            let [limit, slope] = self.path.ramp(distance.value, around);
            if limit < self.dynamics.speed && speed.value > limit - near {
                let relative = speed.plus(-slope, distance.valued(0.0));
                self.qp.bound(relative, [ANY[0], used * limit], limit, SPEED_LIMIT_WEIGHT);
                if sample == SAMPLES && !self.is_frozen {
                    // A limit is known only near where it was looked up.
                    let most = self.trust() * self.reach(road, speed.value);
                    self.qp.bound(distance.valued(0.0), [-most, most], most, STAY_WEIGHT);
                }
            }
        }
    }

    /// The length of the body and of a tick's drive, by which moves along the path are measured.
    fn reach(&self, road: &RoadProblem, speed: f64) -> f64 {
        road.body().length() + speed.abs() * self.tick
    }

    /// Keeps the distance at each instant within the step between the nearest obstacles.
    fn add_traffic(&mut self, road: &RoadProblem, step: &JerkStep) {
        let (length, interval) = (road.body().length(), self.occupancy.interval);
        let (mut waiting, mut has_company) = (ANY, false);
        for instant in self.occupancy.between(step.time, step.time + step.duration) {
            let elapsed = instant as f64 * interval - step.time;
            let [mut distance, speed, ..] = step.states(elapsed / step.duration);
            // The instant stays where it is when the step's beginning or duration moves.
            (distance.slope[TIME], distance.slope[DURATION]) = (-speed.value, 0.0);
            let range = BINDING_TICKS * self.reach(road, speed.value);
            let free = self.free_distances(road, instant, [distance.value, speed.value], range);
            has_company |= free.is_some();
            let free = free.unwrap_or(ANY);
            if step.is_wait {
                waiting = overlap(waiting, free);
                continue;
            }
            if free != ANY || instant % LONE_INSTANTS == 0 {
                let seen = overlap(free, [distance.value - range, distance.value + range]);
                self.qp.bound(distance, seen, length, FIRM_WEIGHT);
            }
            if !self.is_frozen {
                let [headways, lengths, behind] = WISHED_GAP;
                let gap = headways * HEADWAY * speed.value.abs() + lengths * length;
                let wished = [free[0] + behind * gap, free[1] - gap];
                self.qp.bound(distance, wished, gap, TICK_COST * interval / self.tick);
            }
        }
        self.qp.bound(step.variables()[DISTANCE], waiting, length, FIRM_WEIGHT);
        if has_company && !self.is_frozen && step.time > 0.0 {
            // The model of the distance at an instant holds only for a small shift in time.
            let most = TRUSTED_DELAY * self.tick * self.trust();
            self.qp.bound(
                SpeedQuantity::variable(TIME, 0.0),
                [-most, most],
                self.tick,
                FIRM_WEIGHT / 100.0,
            );
        }
    }

    /// The distances between which the body is clear at an instant, or `None` if no mover is
    /// within `range` of it.
    fn free_distances(
        &mut self,
        road: &RoadProblem,
        instant: u64,
        [distance, speed]: [f64; 2],
        range: f64,
    ) -> Option<[f64; 2]> {
        let (body, interval) = (road.body(), self.occupancy.interval);
        let spare = TRAFFIC_SPARE * body.width() * f64::from(1 + self.rejections);
        let own = |distance: f64| self.path.body_at(body, distance, speed);
        let (here, all) = (own(distance), self.occupancy.at(&road.traffic, instant).iter());
        let near = all.filter(|other| !here.is_beyond(other, range + other.speed() * interval));
        let free = near.map(|other| {
            let gap_at = |distance: f64| own(distance).gaps(other, interval / 2.0).best - spare;
            self.path.free_of(body, gap_at, distance, range)
        });
        free.reduce(overlap)
    }

    /// Adds the last stage, which holds the end conditions.
    fn add_end(&mut self, road: &RoadProblem) {
        let (last, EndConditions { distances, ceiling, goal }) =
            (self.steps[self.steps.len() - 1], self.end);
        self.qp.stage([SpeedQuantity::variable(STATES, 0.0); STATES]);
        for control in [JERK, DURATION] {
            self.qp.square(SpeedQuantity::variable(control, 0.0), 0.0, 1.0, 1.0);
        }
        let ([distance, speed, accel, time, ..], unit) =
            (last.variables(), self.dynamics.accel * self.tick);
        self.qp.bound(distance, distances, 0.1 * road.body().length(), STRICT_WEIGHT);
        self.qp.bound(speed, goal.speeds, unit, STRICT_WEIGHT);
        if goal.speeds[0] < ceiling && !self.is_frozen {
            self.qp.bound(speed, [ANY[0], ceiling], unit, TICK_COST);
        }
        // At rest there is no acceleration, and otherwise the next plan would rather have none.
        let wish = if self.is_frozen { 0.0 } else { TICK_COST };
        let weight = if goal.speeds[1] == 0.0 { EXACT } else { wish };
        self.qp.square(accel, 0.0, self.dynamics.accel, weight);
        if !self.is_frozen {
            let is_fixed = goal.time_step.is_some() && self.iterations > 1;
            let fixed = goal.nearest_time(last.time).filter(|_| is_fixed);
            self.qp.bound(
                time,
                fixed.map_or(goal.times, |time| [time; 2]),
                self.tick,
                STRICT_WEIGHT,
            );
        }
    }

    fn meets_end(&self) -> bool {
        let (last, goal) = (self.steps[self.steps.len() - 1], &self.end.goal);
        let is_within =
            |value: f64, [low, high]: [f64; 2]| value >= low - ROUNDING && value <= high + ROUNDING;
        is_within(last.distance, self.end.distances)
            && is_within(last.speed, goal.speeds)
            && goal.nearest_time(last.time).is_some_and(|it| is_within(last.time, [it; 2]))
    }

    /// Whether a step keeps every limit all through, and not only where the QP has bounds.
    fn keeps_limits(&self, step: &JerkStep) -> bool {
        if step.is_wait {
            return step.speed.abs().max(step.accel.abs()) < ROUNDING;
        }
        let (most, [least, highest]) = (self.dynamics, step.speeds([0.0, step.duration]));
        let count = (highest * step.duration / self.path.spacing).ceil().max(1.0);
        let is_slow_enough = |index: u32| {
            let times = [index, index + 1].map(|at| f64::from(at) / count * step.duration);
            step.speeds(times)[1]
                <= self.path.limit(times.map(|it| step.at(it)[0])) + ROUNDING / 2.0
        };
        let [.., last_accel] = step.at(step.duration);
        step.jerk.abs() <= most.jerk
            && last_accel.abs() <= most.accel
            && step.accel.max(last_accel) <= PULL_EXCESS * most.pull(highest)
            && least >= -ROUNDING
            && highest <= most.speed + ROUNDING / 2.0
            && (0..count as u32).all(is_slow_enough)
    }
}

fn overlap(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [a[0].max(b[0]), a[1].min(b[1])]
}
