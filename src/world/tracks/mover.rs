//! One moving obstacle, in the planner's frame.

use super::distance::reach;
use crate::geometry::{Point, Pose, Vector, length, wrap};
use crate::scene::MovingObstacle;
use crate::world::edge::AlignedBox;

#[derive(Debug, Clone)]
pub(crate) struct Mover {
    /// Its index among the scene's obstacles.
    pub obstacle: usize,
    /// In its own frame.
    pub polygon: Vec<Point>,
    /// From that frame's origin to the farthest corner.
    pub reach: f64,
    /// A box around all the ground that it ever covers.
    pub ground: AlignedBox,
    /// The state at each row of its track. There is at least one.
    rows: Vec<Moment>,
}

/// Where a mover is, and how it moves until its track's next row.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Moment {
    pub pose: Pose,
    pub velocity: Vector,
    pub turn_rate: f64,
    time: f64,
    /// The metres that its origin has covered since the first row.
    travelled: f64,
    /// The time of the next row.
    pub until: f64,
}

impl Mover {
    pub(super) fn new(obstacle: usize, moving: &MovingObstacle, origin: Pose) -> Self {
        let frame = origin.frame();
        let local = |pose: Pose| {
            Pose::at(frame.inverse_transform_point(&pose.position()), pose.heading - origin.heading)
        };
        let mut travelled = 0.0;
        let rows = moving.track.iter().enumerate().map(|(index, row)| {
            let next = moving.track.get(index + 1).unwrap_or(row);
            let (pose, to) = (local(row.pose), local(next.pose));
            let rate = if next.t > row.t { 1.0 / (next.t - row.t) } else { 0.0 };
            let velocity = (to.position() - pose.position()) * rate;
            let turn_rate = wrap(next.pose.heading - row.pose.heading) * rate;
            let moment =
                Moment { pose, velocity, turn_rate, time: row.t, travelled, until: next.t };
            travelled += pose.distance(to);
            moment
        });
        let rows: Vec<_> = rows.collect();
        let polygon: Vec<_> = moving.polygon.iter().map(|&corner| corner.into()).collect();
        let reach = reach(&polygon);
        let ground = AlignedBox::around(rows.iter().map(|row| row.pose.position())).grown(reach);
        Self { obstacle, polygon, reach, ground, rows }
    }

    /// The first and the last time at which it exists.
    pub fn lifetime(&self) -> [f64; 2] {
        [self.rows[0].time, self.rows[self.rows.len() - 1].time]
    }

    /// Its state at `time`, or at the nearer end of its lifetime.
    pub fn at(&self, time: f64) -> Moment {
        let row = self.rows[self.rows.partition_point(|row| row.time <= time).saturating_sub(1)];
        let elapsed = (time - row.time).max(0.0);
        let position = row.pose.position() + row.velocity * elapsed;
        let pose = Pose::at(position, row.pose.heading + row.turn_rate * elapsed);
        Moment { pose, time, travelled: row.travelled + length(row.velocity) * elapsed, ..row }
    }

    /// The first time after `now` by which the mover and a body at `speed` can have covered `gap`
    /// metres between them. It counts the distance along the track, so a jump elsewhere in the
    /// track, or a long rest, does not shorten the step.
    pub fn time_to_close(&self, now: &Moment, gap: f64, speed: f64) -> f64 {
        let covered = |by: &Moment| by.travelled - now.travelled + speed * (by.time - now.time);
        let next = self.rows.partition_point(|row| row.time <= now.time || covered(row) < gap);
        let Some(row) = self.rows.get(next) else { return f64::INFINITY };
        let from = self.rows[..next].last().filter(|it| it.time > now.time).unwrap_or(now);
        let wait = (gap - covered(from)).max(0.0) / (speed + length(from.velocity)).max(1e-300);
        (from.time + wait).min(row.time)
    }
}
