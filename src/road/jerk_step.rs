//! Speed along a path, as steps of constant jerk.

use super::goal_box::GoalBox;
use super::qp::{Linear, STATES};

/// The indexes of a step's variables in the QP: four states, and then two controls.
pub(super) const DISTANCE: usize = 0;
pub(super) const SPEED: usize = 1;
pub(super) const ACCEL: usize = 2;
pub(super) const TIME: usize = 3;
pub(super) const JERK: usize = STATES;
pub(super) const DURATION: usize = STATES + 1;
pub(super) const VARIABLES: usize = STATES + 2;
/// The largest miss of a speed or acceleration that is put down to the solver's tolerance.
const SOLVER_MISS: f64 = 1e-5;

/// A quantity that is linear in the changes of a step's variables.
pub(super) type SpeedQuantity = Linear<VARIABLES>;

/// A step and the state in which it begins. The last of a path has no duration.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct JerkStep {
    pub time: f64,
    pub distance: f64,
    pub speed: f64,
    pub accel: f64,
    pub jerk: f64,
    pub duration: f64,
    /// Whether the car stands still all through it.
    pub is_wait: bool,
}

/// The conditions that the last step has to meet.
#[derive(Debug, Clone, Copy)]
pub(super) struct EndConditions {
    pub distances: [f64; 2],
    /// The highest speed that suits the road beyond.
    pub ceiling: f64,
    pub goal: GoalBox,
}

impl JerkStep {
    /// The step's variables, each with its present value.
    #[inline]
    pub fn variables(&self) -> [SpeedQuantity; VARIABLES] {
        [
            Linear::variable(DISTANCE, self.distance),
            Linear::variable(SPEED, self.speed),
            Linear::variable(ACCEL, self.accel),
            Linear::variable(TIME, self.time),
            Linear::variable(JERK, self.jerk),
            Linear::variable(DURATION, self.duration),
        ]
    }

    /// The distance, speed and acceleration, `elapsed` seconds into the step.
    #[inline]
    pub fn at(&self, elapsed: f64) -> [f64; 3] {
        let (t, Self { distance, speed, accel, jerk, .. }) = (elapsed, *self);
        if self.is_wait {
            return [distance, 0.0, 0.0];
        }
        [
            distance + t * (speed + t * (accel / 2.0 + t * jerk / 6.0)),
            speed + t * (accel + t * jerk / 2.0),
            accel + t * jerk,
        ]
    }

    /// The four states at a share of the step, by the step's variables.
    #[inline]
    pub fn states(&self, share: f64) -> [SpeedQuantity; STATES] {
        let elapsed = share * self.duration;
        let [distance, speed, accel] = self.at(elapsed);
        let [moves, t] = if self.is_wait { [0.0; 2] } else { [1.0, elapsed] };
        let [second, third] = [t * t / 2.0, t * t * t / 6.0];
        [
            Linear { value: distance, slope: [1.0, t, second, 0.0, third, share * speed] },
            Linear { value: speed, slope: [0.0, moves, t, 0.0, second, share * accel] },
            Linear { value: accel, slope: [0.0, 0.0, moves, 0.0, t, moves * share * self.jerk] },
            Linear { value: self.time + elapsed, slope: [0.0, 0.0, 0.0, 1.0, 0.0, share] },
        ]
    }

    /// The least and the highest speed between two times into the step.
    pub fn speeds(&self, [from, to]: [f64; 2]) -> [f64; 2] {
        let summit =
            if self.jerk == 0.0 { from } else { (-self.accel / self.jerk).clamp(from, to) };
        let [a, b, c] = [from, to, summit].map(|elapsed| self.at(elapsed)[1]);
        [a.min(b).min(c), a.max(b).max(c)]
    }
}

/// Sets each step's state to the end of the one before. The solver misses each rest, and the
/// `last_speed`, by its tolerance; the two steps before make that up.
pub(super) fn join(steps: &mut [JerkStep], last_speed: Option<f64>) {
    let follow = |steps: &mut [JerkStep], index: usize| {
        let last = steps[index - 1];
        let ([distance, speed, accel], time) = (last.at(last.duration), last.time + last.duration);
        steps[index] = JerkStep { time, distance, speed, accel, ..steps[index] };
    };
    for index in 1..steps.len() {
        follow(steps, index);
        let is_last = index == steps.len() - 1;
        let wanted = if steps[index].is_wait { Some(0.0) } else { last_speed.filter(|_| is_last) };
        let (Some(wanted), [.., first, second, end]) = (wanted, &mut steps[..=index]) else {
            continue;
        };
        let (speed, accel) = (wanted - end.speed, if wanted == 0.0 { -end.accel } else { 0.0 });
        if speed.abs().max(accel.abs()) < SOLVER_MISS && !first.is_wait && !second.is_wait {
            let gain = (2.0 * speed - accel * second.duration) / (first.duration + second.duration);
            first.jerk += gain / first.duration;
            second.jerk += (accel - gain) / second.duration;
            follow(steps, index - 1);
            follow(steps, index);
        }
    }
}
