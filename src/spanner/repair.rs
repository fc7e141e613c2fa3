//! Turns any set of motions into a t-spanning one that has no motion to spare.
//!
//! From the forced motions alone this is the greedy algorithm. From a solution of the covering
//! program it gives the upper bound, and each target that it finds missed gives a cut.

use std::cmp::Reverse;

use super::graph::Incoming;
use super::instance::Instance;
use super::route::Router;

/// The number of vertices that one slice of work expands.
const SLICE: u64 = 2_000;

#[derive(Debug)]
enum Task {
    /// Reach the targets from this position in `open` on.
    Cover(usize),
    /// Try to drop these motions, the last first. `users` lists the targets that rely on each.
    Trim { spare: Vec<u32>, users: Vec<Vec<u32>> },
}

/// The progress of a repair.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Repaired {
    NotYet,
    /// The set has just come to span.
    Spanning,
    /// The set spans, and would not without any one of its motions.
    Trimmed,
}

#[derive(Debug)]
pub(super) struct Repair {
    pub chosen: Vec<bool>,
    incoming: Incoming,
    router: Router,
    /// The targets that the forced motions may miss, cheapest first.
    pub open: Vec<u32>,
    /// For each target, the unforced motions of a path known to reach it within the allowance.
    paths: Vec<Option<Vec<u32>>>,
    task: Task,
    /// The cuts found since they were last taken.
    pub cuts: Vec<Vec<u32>>,
}

impl Repair {
    /// Begins with the forced motions.
    pub fn new(instance: &Instance) -> Self {
        let chosen = instance.forced.clone();
        let mut open: Vec<u32> = (0..chosen.len() as u32).collect();
        open.retain(|&target| !chosen[target as usize]);
        let optimum = |target: u32| instance.optimum(target as usize);
        open.sort_by(|&a, &b| optimum(a).total_cmp(&optimum(b)));
        Self {
            incoming: Incoming::new(&instance.graph, |motion| chosen[motion]),
            router: Router::new(instance),
            open,
            paths: vec![None; chosen.len()],
            task: Task::Cover(0),
            cuts: Vec::new(),
            chosen,
        }
    }

    /// Begins again with `chosen`, which holds the forced motions.
    pub fn restart(&mut self, instance: &Instance, chosen: Vec<bool>) {
        self.incoming = Incoming::new(&instance.graph, |motion| chosen[motion]);
        self.chosen = chosen;
        self.task = Task::Cover(0);
    }

    /// The share of the repair that is done, from 0 to 1.
    pub fn fraction(&self) -> f64 {
        match &self.task {
            Task::Cover(position) => 0.7 * *position as f64 / self.open.len().max(1) as f64,
            Task::Trim { spare, .. } => {
                let chosen = self.chosen.iter().filter(|&&chosen| chosen).count();
                1.0 - 0.3 * spare.len() as f64 / chosen.max(1) as f64
            }
        }
    }

    /// Does one slice of work.
    pub fn step(&mut self, instance: &Instance) -> Repaired {
        let end = self.router.expansions + SLICE;
        while self.router.expansions < end {
            match &mut self.task {
                Task::Cover(position) => {
                    let Some(&target) = self.open.get(*position) else {
                        let paths = &self.paths;
                        self.open.retain(|&target| paths[target as usize] != Some(Vec::new()));
                        self.task = self.trimming(instance);
                        return Repaired::Spanning;
                    };
                    *position += 1;
                    self.cover(instance, target as usize);
                }
                Task::Trim { spare, users } => {
                    let Some(motion) = spare.pop() else { return Repaired::Trimmed };
                    let targets = std::mem::take(&mut users[motion as usize]);
                    self.try_without(instance, motion, &targets);
                }
            }
        }
        Repaired::NotYet
    }

    /// Makes sure that a target is reached, if need be by choosing more motions and noting a cut.
    fn cover(&mut self, instance: &Instance, target: usize) {
        let path = self.paths[target].as_ref();
        let holds = path.is_some_and(|path| path.iter().all(|&step| self.chosen[step as usize]));
        if holds || self.reroute(instance, target) {
            return;
        }
        self.cuts.push(self.router.cut(instance, &self.chosen, target));
        let path = if instance.serves_own_target(target) {
            vec![target as u32]
        } else {
            let route = self.router.route(instance, &instance.incoming, target);
            unforced(instance, &route.expect("the cheapest path is within the allowance"))
        };
        for &motion in &path {
            self.choose(instance, motion as usize);
        }
        self.paths[target] = Some(path);
    }

    fn choose(&mut self, instance: &Instance, motion: usize) {
        if !std::mem::replace(&mut self.chosen[motion], true) {
            self.incoming.insert(&instance.graph, motion);
        }
    }

    /// Looks for a path of chosen motions to `target`, and keeps it if there is one.
    fn reroute(&mut self, instance: &Instance, target: usize) -> bool {
        let Some(route) = self.router.route(instance, &self.incoming, target) else { return false };
        let path = unforced(instance, &route);
        if let Task::Trim { users, .. } = &mut self.task {
            for &motion in &path {
                users[motion as usize].push(target as u32);
            }
        }
        self.paths[target] = Some(path);
        true
    }

    /// The task of dropping spare motions: from the largest starts first, and from each its dearest
    /// first.
    fn trimming(&self, instance: &Instance) -> Task {
        let edges = &instance.graph.edges;
        let counts = instance.graph.counts(&self.chosen);
        let mut spare: Vec<u32> = (0..edges.len() as u32).collect();
        spare.retain(|&motion| self.chosen[motion as usize] && !instance.forced[motion as usize]);
        spare.sort_by_key(|&motion| {
            let edge = edges[motion as usize];
            (counts[edge.from as usize], edge.cost.to_bits(), Reverse(motion))
        });
        let mut users = vec![Vec::new(); edges.len()];
        for &target in &self.open {
            for &motion in self.paths[target as usize].iter().flatten() {
                users[motion as usize].push(target);
            }
        }
        Task::Trim { spare, users }
    }

    fn try_without(&mut self, instance: &Instance, motion: u32, users: &[u32]) {
        self.chosen[motion as usize] = false;
        self.incoming.remove(&instance.graph, motion as usize);
        for &target in users {
            let target = target as usize;
            let relies = self.paths[target].as_ref().is_some_and(|path| path.contains(&motion));
            if relies && !self.reroute(instance, target) {
                self.cuts.push(self.router.cut(instance, &self.chosen, target));
                self.choose(instance, motion as usize);
                return;
            }
        }
    }
}

fn unforced(instance: &Instance, route: &[(u32, u32)]) -> Vec<u32> {
    route.iter().map(|step| step.0).filter(|&motion| !instance.forced[motion as usize]).collect()
}
