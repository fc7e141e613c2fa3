//! Smooths a Hybrid A* path between its cusps, as Dolgov et al. do.
//!
//! Every curve is checked as it will be output. Where one collides or turns too tightly, its
//! vertices are anchored ever harder; where that fails too, the search's own arcs stay.

use super::clothoid;
use super::spline::{Spline, Station};
use crate::curve::{Motion, Shape};
use crate::geometry::wrap;
use crate::vehicle::Limits;
use crate::world::World;

/// The distance between vertices, in turning radii.
const SPACING: f64 = 0.1;
const LEAST_GAPS: usize = 6;
/// The factor by which a smoothed curve may exceed the limit on curvature that the smoother is given,
/// which this method only penalises.
pub(crate) const CURVATURE_SLACK: f64 = 1.04;
const ROUNDS: u32 = 8;

/// Arcs in one gear.
#[derive(Debug)]
struct ArcChain {
    arcs: Vec<Motion>,
    /// The distance at which each arc ends.
    ends: Vec<f64>,
}

impl ArcChain {
    fn new(arcs: Vec<Motion>) -> Self {
        let running = |sum: &mut f64, arc: &Motion| {
            *sum += arc.length();
            Some(*sum)
        };
        Self { ends: arcs.iter().scan(0.0, running).collect(), arcs }
    }

    fn length(&self) -> f64 {
        self.ends.last().copied().unwrap_or(0.0)
    }

    /// The arc that `distance` lies on, and the distance at which that arc begins.
    fn locate(&self, distance: f64) -> (usize, f64) {
        let index = self.ends.partition_point(|end| *end <= distance).min(self.arcs.len() - 1);
        (index, self.ends[index] - self.arcs[index].length())
    }

    fn station(&self, distance: f64, spacing: f64) -> Station {
        let pose_at = |distance: f64| {
            let (index, begins) = self.locate(distance);
            self.arcs[index].pose_at((distance - begins).max(0.0))
        };
        let from = (distance - spacing / 2.0).max(0.0);
        let to = (distance + spacing / 2.0).min(self.length());
        let turn = wrap(pose_at(to).heading - pose_at(from).heading);
        let curvature = self.arcs[0].gear.sign() * turn / (to - from);
        Station { pose: pose_at(distance), curvature }
    }

    fn part(&self, from: f64, to: f64) -> Vec<Motion> {
        let cut = (self.locate(from).0..=self.locate(to).0).filter_map(|index| {
            let arc = &self.arcs[index];
            let begins = self.ends[index] - arc.length();
            let (from, to) = (from.max(begins), to.min(self.ends[index]));
            let shape = Shape::arc(arc.shape.limits(), arc.shape.start_curvature(), to - from);
            (to - from > 1e-9).then(|| Motion::new(arc.pose_at(from - begins), arc.gear, shape))
        });
        cut.collect()
    }
}

#[derive(Debug)]
struct Attempt {
    chain: ArcChain,
    spline: Spline,
    spacing: f64,
    round: u32,
    /// Whether each end meets a kept arc, rather than a cusp or an end of the path.
    joined: [bool; 2],
}

#[derive(Debug)]
enum Task {
    Keep(Vec<Motion>),
    Smooth(Box<Attempt>),
}

#[derive(Debug)]
pub(crate) struct Smoother {
    limits: Limits,
    /// The parts that are yet to be done, with the next along the path last.
    tasks: Vec<Task>,
    done: Vec<Motion>,
}

impl Smoother {
    /// Each section is smoothed by itself, so that the via points between them stay on the path.
    pub fn new(sections: &[Vec<Motion>], limits: Limits) -> Self {
        let is_same_leg = |before: &Motion, after: &Motion| before.gear == after.gear;
        let legs = sections.iter().flat_map(|arcs| arcs.chunk_by(is_same_leg)).rev();
        let tasks = legs.map(|leg| task(leg.to_vec(), limits, [false; 2])).collect();
        Self { limits, tasks, done: Vec::new() }
    }

    /// Works on about `budget` vertices, and returns the path once all of it is smoothed.
    pub fn step(&mut self, world: &World, budget: u32) -> Option<Vec<Motion>> {
        let mut spent = 0;
        while spent < budget.max(1) as usize {
            match self.tasks.pop() {
                None => return Some(std::mem::take(&mut self.done)),
                Some(Task::Keep(arcs)) => self.done.extend(arcs),
                Some(Task::Smooth(attempt)) => spent += self.run_round(attempt, world),
            }
        }
        None
    }

    /// Relaxes a spline once, and keeps, retries or splits it. Returns how many vertices it has.
    fn run_round(&mut self, mut attempt: Box<Attempt>, world: &World) -> usize {
        attempt.spline.relax(world);
        attempt.round += 1;
        let (gear, most) = (attempt.chain.arcs[0].gear, CURVATURE_SLACK * self.limits.curvature);
        let mut poses: Vec<_> = attempt.spline.poses().collect();
        let (arcs, last) = (&attempt.chain.arcs, poses.len() - 1);
        (poses[0], poses[last]) = (arcs[0].start, arcs[arcs.len() - 1].end());
        let drivable =
            |curve: &Motion| curve.shape.peak_curvature() <= most && world.is_clear(curve);
        let curves: Vec<_> = poses
            .windows(2)
            .map(|pair| clothoid::between(pair[0], pair[1], gear).filter(drivable))
            .collect();
        let faults: Vec<usize> = (0..curves.len()).filter(|&gap| curves[gap].is_none()).collect();
        if faults.is_empty() {
            self.done.extend(curves.into_iter().flatten());
        } else if attempt.round < ROUNDS {
            // The first round has not yet seen the obstacles that it moved towards.
            if attempt.round > 1 {
                attempt.spline.anchor(&faults);
            }
            self.tasks.push(Task::Smooth(attempt));
        } else {
            self.split(&attempt, &faults);
        }
        poses.len()
    }

    /// Keeps the search's arcs across each faulty gap, and starts afresh on what lies between.
    fn split(&mut self, attempt: &Attempt, faults: &[usize]) {
        let (mut to, mut joined) = (attempt.chain.length(), attempt.joined[1]);
        for run in faults.chunk_by(|gap, next| gap + 1 == *next).rev() {
            let [begins, ends] =
                [run[0], run[run.len() - 1] + 1].map(|i| i as f64 * attempt.spacing);
            self.tasks.push(task(attempt.chain.part(ends, to), self.limits, [true, joined]));
            self.tasks.push(Task::Keep(attempt.chain.part(begins, ends)));
            (to, joined) = (begins, true);
        }
        self.tasks.push(task(attempt.chain.part(0.0, to), self.limits, [attempt.joined[0], true]));
    }
}

fn task(arcs: Vec<Motion>, limits: Limits, joined: [bool; 2]) -> Task {
    let (chain, radius) = (ArcChain::new(arcs), limits.turning_radius());
    if chain.arcs.len() < 2 || chain.length() < 2.0 * SPACING * radius {
        return Task::Keep(chain.arcs);
    }
    let gaps = ((chain.length() / (SPACING * radius)) as usize).max(LEAST_GAPS);
    let spacing = chain.length() / gaps as f64;
    let stations: Vec<_> = (0..=gaps).map(|i| chain.station(i as f64 * spacing, spacing)).collect();
    let spline = Spline::through(&stations, spacing, chain.arcs[0].gear, radius, joined);
    Task::Smooth(Box::new(Attempt { chain, spline, spacing, round: 0, joined }))
}
