//! The test in time, by conservative advancement: with a gap d, and a bound v on how fast it can
//! close, nothing touches within d / v seconds. Nothing is sampled.

use super::distance::{reach, separation, shortest_link};
use super::mover::{Moment, Mover};
use crate::error::Error;
use crate::geometry::{Frame, Point, Pose, Vector, length};
use crate::order::sort_by_number;
use crate::scene::{End, Scene};

/// Nearer to the margin than this share of the body's reach counts as contact, so that steps
/// never shrink to nothing. It is under a millimetre for a car.
const TOUCHING: f64 = 2e-4;
/// A blocked interval ends to within the time that its obstacle takes for this share of the reach.
const RESOLUTION: f64 = 0.05;
/// Each step through a blocked time lasts at least this many seconds for each step before it. So a
/// wild track takes few steps, and an ordinary one loses no precision.
const STEP_GROWTH: f64 = 1e-5;

/// A scene's moving obstacles, in a frame of the planner's choice.
#[derive(Debug, Clone)]
pub(crate) struct Traffic {
    movers: Vec<Mover>,
    body: Vec<Point>,
    reach: f64,
    margin: f64,
}

/// An interval of a drive, with bounds that hold all through it. Tight bounds make the test quick.
#[derive(Debug, Clone, Copy)]
pub(crate) struct DriveSpan {
    pub times: [f64; 2],
    /// The highest speed of the rear axle, in either gear.
    pub speed: f64,
    /// The highest |κ|.
    pub curvature: f64,
}

impl DriveSpan {
    /// A body that stands still between two times.
    pub fn standing(times: [f64; 2]) -> Self {
        Self { times, speed: 0.0, curvature: 0.0 }
    }
}

/// When the body first comes within its margin of a moving obstacle.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Encounter {
    pub time: f64,
    /// The index among the scene's obstacles.
    pub obstacle: usize,
}

impl Traffic {
    /// The scene's moving obstacles as seen from `origin`.
    pub fn new(scene: &Scene, origin: Pose) -> Self {
        let movers = scene.moving_obstacles().map(|(index, it)| Mover::new(index, it, origin));
        let body: Vec<_> = scene.vehicle.outline().points().iter().map(|&at| at.into()).collect();
        Self { movers: movers.collect(), reach: reach(&body), body, margin: scene.vehicle.margin }
    }

    /// The same traffic, but a body that only comes near to its margin does not count as touching.
    #[must_use]
    pub fn leniently(self) -> Self {
        Self { margin: (self.margin - 2.0 * TOUCHING * self.reach).max(0.0), ..self }
    }

    pub fn movers(&self) -> &[Mover] {
        &self.movers
    }

    /// One of the movers alone, kept `room` farther away.
    pub fn only(&self, mover: usize, room: f64) -> Self {
        let (movers, body) = (vec![self.movers[mover].clone()], self.body.clone());
        Self { movers, body, reach: self.reach, margin: self.margin + room }
    }

    /// Refuses a start, in the frame of the traffic, that a mover touches at once.
    pub fn check_start(&self, pose: Pose) -> Result<(), Error> {
        let contact = self.first_contact(DriveSpan::standing([0.0; 2]), |_| pose);
        contact.map_or(Ok(()), |Encounter { obstacle, .. }| {
            Err(Error::EndBlocked { end: End::Start, obstacle, gap: 0.0 })
        })
    }

    /// The first contact of a body that is at `pose_at(t)` during the span. `None` proves that
    /// it keeps its margin at every instant.
    pub fn first_contact(
        &self,
        span: DriveSpan,
        pose_at: impl Fn(f64) -> Pose,
    ) -> Option<Encounter> {
        let (mut first, mut placed) = (None::<Encounter>, Vec::new());
        let setting_out = pose_at(span.times[0]);
        for mover in &self.movers {
            let [born, gone] = mover.lifetime();
            let last = gone.min(first.map_or(span.times[1], |contact| contact.time));
            let mut time = born.max(span.times[0]);
            while time <= last {
                let pose = if time == span.times[0] { setting_out } else { pose_at(time) };
                let Some(safe) = self.safe_until(pose, span, 0.0, mover, time, &mut placed) else {
                    first = Some(Encounter { time, obstacle: mover.obstacle });
                    break;
                };
                time = safe;
            }
        }
        first
    }

    /// The times at which a body that stands at `pose` may have under `slack` to spare beyond its
    /// margin, as rising intervals that do not meet. At all other times it has that room.
    pub fn blocked_times(&self, pose: Pose, slack: f64) -> Vec<[f64; 2]> {
        let standing = DriveSpan::standing([0.0, f64::INFINITY]);
        let (mut blocked, mut placed) = (Vec::<[f64; 2]>::new(), Vec::new());
        for mover in &self.movers {
            let ([mut time, gone], mut steps) = (mover.lifetime(), 0.0);
            while time <= gone {
                let safe = self.safe_until(pose, standing, slack, mover, time, &mut placed);
                time = safe.unwrap_or_else(|| {
                    let moment = mover.at(time);
                    let speed = length(moment.velocity) + moment.turn_rate.abs() * mover.reach;
                    let until = moment.until.min(time + RESOLUTION * self.reach / speed);
                    let until = until.max(time + STEP_GROWTH * steps).min(gone);
                    steps += 1.0;
                    blocked.push([time, until]);
                    until.max(time.next_up())
                });
            }
        }
        sort_by_number(&mut blocked, |times| times[0]);
        blocked.dedup_by(|later, earlier| {
            let meet = later[0] <= earlier[1];
            if meet {
                earlier[1] = earlier[1].max(later[1]);
            }
            meet
        });
        blocked
    }

    /// A time after `time` up to which the mover is proved to stay clear; `None` on contact.
    fn safe_until(
        &self,
        pose: Pose,
        span: DriveSpan,
        slack: f64,
        mover: &Mover,
        time: f64,
        placed: &mut Vec<Point>,
    ) -> Option<f64> {
        let (moment, margin) = (mover.at(time), self.margin + slack);
        if span.speed == 0.0 && !mover.ground.grown(self.reach + margin).contains(pose.position()) {
            return Some(f64::INFINITY);
        }
        let far = pose.distance(moment.pose) - self.reach - mover.reach - margin;
        // Discs around the two frames hold however either turns, and across the track's rows.
        let by_discs = mover.time_to_close(&moment, far, span.speed);
        if far > self.reach / 2.0 {
            return Some(by_discs.max(time.next_up()));
        }
        let frame = pose.frame();
        let relative = frame.inv_mul(&moment.pose.frame());
        placed.clear();
        placed.extend(mover.polygon.iter().map(|corner| relative * corner));
        let link = shortest_link(&self.body, placed);
        let gap = length(link) - margin;
        if gap < TOUCHING * self.reach {
            return None;
        }
        let turning =
            span.speed * span.curvature * self.reach + moment.turn_rate.abs() * mover.reach;
        let any_way = gap / (span.speed + length(moment.velocity) + turning);
        let direction = link / length(link);
        let across = separation(&self.body, placed, direction) - margin;
        let wait = any_way.max(time_to_close(across, direction, &frame, span, &moment, turning));
        Some((time + wait).min(moment.until).max(by_discs).max(time.next_up()))
    }
}

/// The least time in which a gap along one fixed direction can close. Side by side, it is far
/// longer than the bound that holds for every direction.
fn time_to_close(
    gap: f64,
    direction: Vector,
    frame: &Frame,
    span: DriveSpan,
    moment: &Moment,
    turning: f64,
) -> f64 {
    if gap <= 0.0 {
        return 0.0;
    }
    let oncoming = -frame.inverse_transform_vector(&moment.velocity).dot(&direction);
    let rate = span.speed * direction.x.abs() + oncoming.max(0.0) + turning;
    // The heading swings towards the direction at this rate at most.
    let accel = span.speed * span.speed * span.curvature;
    2.0 * gap / (rate + (rate * rate + 2.0 * accel * gap).sqrt())
}
