//! Speed profiles: phases of constant jerk.

/// A speed and an acceleration under this are what rounding leaves of rest.
const AT_REST: f64 = 1e-7;

/// How far along the vehicle is at one time, and how it moves there.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Pace {
    pub time: f64,
    pub distance: f64,
    pub speed: f64,
    pub accel: f64,
}

impl Pace {
    pub fn new(speed: f64, accel: f64) -> Self {
        Self { speed, accel, ..Self::default() }
    }

    /// After `t` seconds of constant jerk.
    #[inline]
    #[must_use]
    pub fn after(self, t: f64, jerk: f64) -> Self {
        Self {
            time: self.time + t,
            distance: self.distance + t * (self.speed + t * (self.accel / 2.0 + t * jerk / 6.0)),
            speed: self.speed + t * (self.accel + t * jerk / 2.0),
            accel: self.accel + t * jerk,
        }
    }

    pub fn is_at_rest(self) -> bool {
        self.speed.abs() < AT_REST && self.accel.abs() < AT_REST
    }
}

/// A stretch of constant jerk.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Phase {
    pub start: Pace,
    pub duration: f64,
    pub jerk: f64,
}

impl Phase {
    pub fn end(&self) -> Pace {
        self.start.after(self.duration, self.jerk)
    }

    pub fn peak_speed(&self) -> f64 {
        self.crest().speed.max(self.end().speed)
    }

    /// The pace at which the speed stops rising, or else the nearer end.
    fn crest(&self) -> Pace {
        let time = if self.jerk < 0.0 { self.start.accel / -self.jerk } else { 0.0 };
        self.start.after(time.clamp(0.0, self.duration), self.jerk)
    }

    /// The pace at a distance, by Newton's method, kept in a bracket because speed may be zero at either end.
    pub fn at_distance(&self, distance: f64) -> Pace {
        let (mut early, mut late) = (0.0, self.duration);
        let mut t = late / 2.0;
        for _ in 0..100 {
            let pace = self.start.after(t, self.jerk);
            let miss = pace.distance - distance;
            if miss > 0.0 {
                late = t;
            } else {
                early = t;
            }
            let newton = t - miss / pace.speed;
            if miss == 0.0 || (newton - t).abs() <= 1e-13 * self.duration {
                break;
            }
            t = if early < newton && newton < late { newton } else { early.midpoint(late) };
        }
        self.start.after(t, self.jerk)
    }
}

/// Distance against time, from zero. The default stands still and takes no time.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Profile {
    phases: Vec<Phase>,
    end: Pace,
}

impl Profile {
    /// A profile with no phases yet.
    pub fn starting(speed: f64, accel: f64) -> Self {
        Self { phases: Vec::new(), end: Pace::new(speed, accel) }
    }

    /// A profile from phases that need not join up exactly, and the pace at which it ends.
    pub fn of_phases(phases: Vec<Phase>, end: Pace) -> Self {
        Self { phases, end }
    }

    pub fn phases(&self) -> &[Phase] {
        &self.phases
    }

    /// Adds a phase. One with no jerk that begins at rest is a wait.
    pub fn push(&mut self, duration: f64, jerk: f64) {
        if duration <= 0.0 {
            return;
        }
        let phase = Phase { start: self.end, duration, jerk };
        self.phases.push(phase);
        self.end = phase.end();
        if self.end.is_at_rest() && self.end.speed <= phase.start.speed {
            self.settle(0.0);
        }
    }

    /// Rounds the end to the steady `speed` that the phases were made to reach.
    pub fn settle(&mut self, speed: f64) {
        (self.end.speed, self.end.accel) = (speed, 0.0);
    }

    pub fn start(&self) -> Pace {
        self.phases.first().map_or(self.end, |phase| phase.start)
    }

    pub fn end(&self) -> Pace {
        self.end
    }

    pub fn duration(&self) -> f64 {
        self.end.time
    }

    pub fn length(&self) -> f64 {
        self.end.distance
    }

    /// When `distance` is first reached.
    pub fn at_distance(&self, distance: f64) -> Pace {
        // Near rest a rounding error in distance is a large one in time, so the ends are exact.
        if distance >= self.length() * (1.0 - 1e-12) {
            return self.end;
        }
        let begun = self.phases.partition_point(|phase| phase.start.distance < distance);
        let pace = self.phases[..begun].last().map_or(self.start(), |it| it.at_distance(distance));
        Pace { speed: pace.speed.max(0.0), ..pace }
    }

    /// Before the start and after the end, the pace there.
    pub fn at_time(&self, time: f64) -> Pace {
        if time >= self.duration() {
            return self.end;
        }
        let begun = self.phases.partition_point(|phase| phase.start.time < time);
        let Some(phase) = self.phases[..begun].last() else { return self.start() };
        let pace = phase.start.after(time - phase.start.time, phase.jerk);
        Pace { speed: pace.speed.max(0.0), ..pace }
    }

    /// This profile until `time`, and then one that begins at the speed that it has there.
    #[cfg(any(test, all(target_arch = "wasm32", feature = "page")))]
    #[must_use]
    pub fn spliced(&self, time: f64, next: &Self) -> Self {
        let cut = self.at_time(time);
        let before = self.phases.iter().filter(|phase| phase.start.time < cut.time);
        let before =
            before.map(|it| Phase { duration: it.duration.min(cut.time - it.start.time), ..*it });
        let later = |it: Pace| Pace {
            time: cut.time + it.time,
            distance: cut.distance + it.distance,
            ..it
        };
        let after = next.phases.iter().map(|it| Phase { start: later(it.start), ..*it });
        Self { phases: before.chain(after).collect(), end: later(next.end) }
    }

    /// The highest speed between two distances.
    pub fn peak_speed(&self, from: f64, to: f64) -> f64 {
        let first = self.phases.partition_point(|phase| phase.start.distance < from);
        let phases = self.phases[first.saturating_sub(1)..].iter();
        let crests = phases.take_while(|phase| phase.start.distance < to).map(Phase::crest);
        let within = crests.filter(|pace| (from..=to).contains(&pace.distance));
        let paces = within.chain([from, to].map(|distance| self.at_distance(distance)));
        paces.fold(0.0, |peak, pace| pace.speed.max(peak))
    }

    /// The stretches between its rests, each with the time at which it begins.
    pub(super) fn movements(&self) -> Vec<(f64, Self)> {
        let stretches = self.phases.chunk_by(|_, next| !next.start.is_at_rest());
        let is_wait = |phases: &[Phase]| phases[0].start.is_at_rest() && phases[0].jerk == 0.0;
        let movements = stretches.filter(|phases| !is_wait(phases)).map(|phases| {
            let start = phases[0].start;
            let mut profile = Self::starting(start.speed, start.accel);
            for phase in phases {
                profile.push(phase.duration, phase.jerk);
            }
            (start.time, profile)
        });
        movements.collect()
    }
}
