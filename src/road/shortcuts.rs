//! A way through the lattice as a graph of shortcuts. Smoothing takes out a greedy search's detours.

use std::cell::RefCell;

use super::cost;
use super::lattice::RoadLattice;
use super::links::link;
use super::motion::{FrenetMotion, FrenetState};
use super::occupancy::Occupancy;
use super::primitives::RoadPrimitives;
use super::problem::RoadProblem;
use crate::curve::Gear;
use crate::smooth::{Dag, ROLLING, Shortcut, ShortcutGraph, VertexState};

/// The longest shortcut, in ticks. A bound keeps the work linear in the length of the road.
const LONGEST: f64 = 8.5;

pub(super) struct RoadShortcuts<'a> {
    pub lattice: &'a RoadLattice,
    pub primitives: &'a RoadPrimitives,
    pub occupancy: RefCell<&'a mut Occupancy>,
    /// The vertices of the way, of which there are at least two.
    pub states: Vec<FrenetState>,
}

impl RoadShortcuts<'_> {
    /// The motions of the cheapest chain of shortcuts, each drawn towards the line where that pays.
    pub fn smooth(self, road: &RoadProblem) -> Option<Vec<FrenetMotion>> {
        let mut dag = Dag::new(road, self, false);
        while dag.reached() + 1 < dag.graph.states.len() {
            dag.relax_next(road);
        }
        let (mut chain, _) = dag.best()?;
        for index in 1..chain.len() {
            dag.graph.straighten(road, &mut chain[index - 1..=index]);
        }
        Some(chain)
    }

    fn motion(&self, shortcut: &Shortcut) -> FrenetMotion {
        FrenetMotion { from: self.states[shortcut.from[0]], to: self.states[shortcut.to[0]] }
    }

    fn effort(&self, motion: FrenetMotion) -> Option<f64> {
        link(self.lattice, self.primitives, motion).map(|(_, effort)| effort)
    }

    fn surcharge(&self, road: &RoadProblem, motion: &FrenetMotion) -> Option<f64> {
        cost::surcharge(road, self.lattice, &mut self.occupancy.borrow_mut(), motion)
    }

    /// Moves the vertex between two motions to the offset of a neighbour, if that is cheaper.
    fn straighten(&self, road: &RoadProblem, pair: &mut [FrenetMotion]) {
        let (from, between, to) = (pair[0].from, pair[0].to, pair[1].to);
        let through = |offset: f64| {
            let between = FrenetState { offset, ..between };
            [FrenetMotion { from, to: between }, FrenetMotion { from: between, to }]
        };
        let cost = |offset: f64| -> Option<f64> {
            let costs = through(offset).map(|it| {
                Some(
                    self.effort(it)?
                        + cost::plain(road, self.lattice, &it)
                        + self.surcharge(road, &it)?,
                )
            });
            costs.into_iter().sum()
        };
        let nearest = if from.offset.abs() < to.offset.abs() { from.offset } else { to.offset };
        if nearest.abs() < between.offset.abs()
            && cost(nearest).is_some_and(|new| cost(between.offset).is_none_or(|old| new < old))
        {
            pair.copy_from_slice(&through(nearest));
        }
    }
}

/// Speed is part of a vertex here, so each is only ever rolled through, and forward.
impl ShortcutGraph for RoadShortcuts<'_> {
    type Problem = RoadProblem;
    type Motion = FrenetMotion;

    fn source(&self) -> (VertexState, f64) {
        ([0, ROLLING], 0.0)
    }

    fn own(&self, from: usize) -> Shortcut {
        Shortcut {
            from: [from, ROLLING],
            to: [from + 1, ROLLING],
            gear: Gear::Forward,
            is_own: true,
        }
    }

    fn leading_to(&self, _: &RoadProblem, to: usize) -> impl Iterator<Item = Shortcut> {
        let shortcut = move |from| Shortcut { to: [to, ROLLING], is_own: false, ..self.own(from) };
        let all = (0..to - 1).rev().map(shortcut);
        all.take_while(|it| self.motion(it).duration() <= LONGEST * self.lattice.scale.tick)
    }

    fn least_score(&self, road: &RoadProblem, shortcut: &Shortcut) -> f64 {
        cost::plain(road, self.lattice, &self.motion(shortcut))
    }

    fn steer(
        &self,
        road: &RoadProblem,
        shortcut: &Shortcut,
        _: f64,
        budget: f64,
    ) -> Option<(FrenetMotion, f64)> {
        // The search has accepted the way's own motions, even any that is no link.
        let motion = self.motion(shortcut);
        let effort = self.effort(motion).or(shortcut.is_own.then_some(0.0))?;
        Some((motion, effort + self.least_score(road, shortcut))).filter(|it| it.1 < budget)
    }

    fn test(&self, road: &RoadProblem, _: &Shortcut, motion: &FrenetMotion, _: f64) -> Option<f64> {
        self.surcharge(road, motion)
    }

    fn stop_cost(&self, _: &RoadProblem, _: usize, _: f64) -> f64 {
        f64::INFINITY
    }

    fn length(motion: &FrenetMotion) -> f64 {
        motion.length()
    }
}
