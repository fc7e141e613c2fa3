//! Finding a way among traffic: first time the path that ignores it, and only when that fails or
//! waits long, ask for paths that go round a mover or get out of its way.

use std::collections::VecDeque;

use super::detour::{covered_ground, parked_times};
use super::refuge::refuges;
use super::timing::{LEAST_ROOM, Meeting, Timing, TimingProgress, usual_room};
use crate::error::Error;
use crate::geometry::Pose;
use crate::scene::{Scene, Via};
use crate::trajectory::Path;
use crate::world::tracks::Traffic;

/// A second lost costs this share of the metres that the top speed covers in it. Under 1, since a
/// driver would rather wait than drive about for as long.
const TIME_COST: f64 = 0.5;
/// For a shorter delay, in seconds, no other path is sought.
const SHORT_DELAY: f64 = 8.0;
/// A longer delay is considered only once other paths have been tried.
const LONG_DELAY: f64 = 30.0;
/// A detour first avoids the ground that a mover covers this many seconds either side of the
/// meeting, and only then all of it.
const AROUND_MEETING: f64 = 5.0;
const MAX_PLANS: usize = 24;

/// What scheduling asks of its caller.
pub(crate) enum Need {
    /// Another step. This one did so much work.
    Step(u32),
    /// A path for this scene, in which nothing moves, through [`Scheduling::offer`].
    Plan(Box<Scene>),
    Nothing,
}

/// The best way so far.
#[derive(Debug)]
pub(crate) struct Scheduled {
    pub path: Path,
    /// With the cost of the waits, and of the time lost.
    pub cost: f64,
    /// Which of the plans that were asked for it follows, from 0.
    pub plan: usize,
}

/// How a scene is changed so that its path avoids traffic.
#[derive(Debug, Clone, Default, PartialEq)]
struct Avoidance {
    /// Movers whose ground between two times is an obstacle.
    detours: Vec<(usize, [f64; 2])>,
    /// Poses to pass, each with its index among the via points.
    refuges: Vec<(usize, Pose)>,
}

#[derive(Debug)]
struct Candidate {
    avoidance: Avoidance,
    timing: Timing,
    cost: f64,
    plan: usize,
    most_delay: f64,
}

#[derive(Debug)]
pub(crate) struct Scheduling {
    scene: Scene,
    /// With its frame at the start.
    traffic: Traffic,
    stop_penalty: f64,
    /// The plans that were asked for.
    asked: Vec<Avoidance>,
    timing: Option<Candidate>,
    /// Tried next, whether or not there is a way already.
    next: Option<Avoidance>,
    /// Tried only while there is no way.
    spare: VecDeque<Avoidance>,
    /// Paths that could not be timed with a short delay. Refuges are sought for those unexplored.
    blocked: VecDeque<Candidate>,
    explored: usize,
    best: Option<Scheduled>,
}

impl Scheduling {
    /// Refuses a start that a mover touches at once.
    pub fn new(scene: &Scene, stop_penalty: f64) -> Result<Self, Error> {
        let traffic = Traffic::new(scene, scene.start.pose);
        traffic.check_start(Pose::default())?;
        Ok(Self {
            scene: scene.clone(),
            traffic,
            stop_penalty,
            asked: vec![Avoidance::default()],
            timing: None,
            next: None,
            spare: VecDeque::new(),
            blocked: VecDeque::new(),
            explored: 0,
            best: None,
        })
    }

    pub fn best(&self) -> Option<&Scheduled> {
        self.best.as_ref()
    }

    /// Takes the path for the plan that was last asked for. The first is for the scene itself.
    pub fn offer(&mut self, path: Path, cost: f64) {
        let plan = self.asked.len() - 1;
        let avoidance = self.asked[plan].clone();
        let avoided: Vec<usize> = avoidance.detours.iter().map(|it| it.0).collect();
        let refuge = avoidance.refuges.last().map(|it| it.1);
        let timing = Timing::new(path, &self.scene, &avoided, refuge);
        self.timing = Some(Candidate { avoidance, timing, cost, plan, most_delay: LONG_DELAY });
    }

    pub fn step(&mut self) -> Need {
        if let Some(candidate) = self.timing.take() {
            return Need::Step(self.time(candidate));
        }
        if self.asked.len() < MAX_PLANS {
            let spare = || self.spare.pop_front().filter(|_| self.best.is_none());
            if let Some(avoidance) = self.next.take().or_else(spare) {
                return self.ask(avoidance);
            }
            if self.best.is_none() && self.explored < self.blocked.len() {
                self.seek_refuges();
                return Need::Step(2000);
            }
        }
        self.explored = self.explored.saturating_sub(1);
        self.timing =
            self.blocked.pop_front().map(|it| Candidate { most_delay: f64::INFINITY, ..it });
        if self.timing.is_some() { Need::Step(0) } else { Need::Nothing }
    }

    fn time(&mut self, mut candidate: Candidate) -> u32 {
        let per_second = TIME_COST * self.scene.vehicle.top_speed();
        let to_beat = self.best.as_ref().map_or(f64::INFINITY, |best| best.cost);
        let (worthwhile, is_first_try) =
            ((to_beat - candidate.cost) / per_second, candidate.most_delay.is_finite());
        if worthwhile <= if is_first_try { 0.0 } else { LONG_DELAY } {
            return 0;
        }
        match candidate
            .timing
            .step(self.stop_penalty / per_second, candidate.most_delay.min(worthwhile))
        {
            TimingProgress::Working(work) => {
                self.timing = Some(candidate);
                return work;
            }
            TimingProgress::Timed(path) => {
                let alone = candidate.timing.path();
                let (delay, waits) =
                    (path.duration() - alone.duration(), path.stops() - alone.stops());
                let cost =
                    candidate.cost + per_second * delay.max(0.0) + self.stop_penalty * waits as f64;
                if cost < to_beat {
                    self.best = Some(Scheduled { path, cost, plan: candidate.plan });
                }
                if is_first_try && delay > SHORT_DELAY {
                    self.seek_detour(&candidate);
                }
            }
            TimingProgress::Blocked if is_first_try => {
                self.seek_detour(&candidate);
                self.blocked.push_back(candidate);
            }
            TimingProgress::Blocked => {}
        }
        100
    }

    /// Goes round the mover that is most in the way, and round all parked ones while at it.
    fn seek_detour(&mut self, candidate: &Candidate) {
        let Some(Meeting { mover: worst, time, .. }) = candidate.timing.worst() else { return };
        let horizon = candidate.timing.path().duration() + LONG_DELAY;
        let parked: Vec<_> = (self.scene.moving_obstacles().enumerate())
            .filter_map(|(mover, (_, moving))| Some((mover, parked_times(moving, horizon)?)))
            .filter(|detour| !candidate.avoidance.detours.contains(detour))
            .collect();
        let is_parked = |it: &&(usize, [f64; 2])| it.0 == worst && it.1[1] > time;
        let times = match candidate.avoidance.detours.iter().filter(|it| it.0 == worst).count() {
            0 => [time - AROUND_MEETING, time + AROUND_MEETING],
            1 => [0.0, horizon],
            _ => return,
        };
        let mut alone = candidate.avoidance.clone();
        alone.detours.push(parked.iter().find(is_parked).copied().unwrap_or((worst, times)));
        let mut all = alone.clone();
        all.detours.extend(parked.iter().filter(|it| it.0 != worst));
        if all != alone {
            self.spare.push_back(alone);
        }
        self.next = Some(all);
    }

    fn seek_refuges(&mut self) {
        let Candidate { avoidance, timing, .. } = &self.blocked[self.explored];
        self.explored += 1;
        let Some(Meeting { mover: worst, at, .. }) = timing.worst() else { return };
        let (path, scene) = (timing.path(), self.avoiding(avoidance));
        let traffic = Traffic::new(&self.scene, path.origin()).only(worst, usual_room(&scene));
        let is_passed =
            |via: &&Via| path.nearest(Pose::new(via.x, via.y, via.heading.unwrap_or(0.0))).s < at.s;
        let index = scene.via.iter().take_while(is_passed).count();
        self.spare.extend(refuges(&scene, path, &traffic).into_iter().map(|pose| {
            let mut avoidance = avoidance.clone();
            avoidance.refuges.push((index, pose));
            avoidance
        }));
    }

    fn ask(&mut self, avoidance: Avoidance) -> Need {
        if self.asked.contains(&avoidance) {
            return Need::Step(0);
        }
        let scene = self.avoiding(&avoidance);
        self.asked.push(avoidance);
        Need::Plan(Box::new(scene))
    }

    fn avoiding(&self, avoidance: &Avoidance) -> Scene {
        let mut scene = self.scene.clone();
        scene.obstacles.retain(|obstacle| obstacle.as_moving().is_none());
        let movers: Vec<_> = self.scene.moving_obstacles().map(|it| it.1).collect();
        for &(index, pose) in &avoidance.refuges {
            scene.via.insert(index, pose.into());
        }
        for &(mover, times) in &avoidance.detours {
            let traffic = self.traffic.only(mover, LEAST_ROOM);
            scene.obstacles.extend(covered_ground(&scene, movers[mover], &traffic, times));
        }
        scene
    }
}
