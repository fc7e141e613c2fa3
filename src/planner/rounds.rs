//! Search and smoothing, and then more of both for as long as the caller wants a cheaper path.

use std::sync::Arc;

use super::{Options, Smoothing, Trace};
use crate::random::Random;
use crate::scene::End;
use crate::search::{CostTable, Graph, Prac, Problem, Route, Settings};
use crate::smooth;
use crate::trajectory::Path;

/// What a slice of work came to.
pub(super) enum Event {
    Working,
    Found(Route),
    /// There is no more to do. `enclosed` is the end that has no way out, if that is why.
    Finished {
        enclosed: Option<End>,
    },
}

#[derive(Debug)]
pub(super) struct Rounds {
    graph: Arc<Graph>,
    table: Option<Arc<CostTable>>,
    smoothing: Smoothing,
    search: Prac,
    /// How many tasks the current search may take.
    allowance: u64,
    /// How many the first one took.
    first_tasks: u64,
    round: u32,
    best: Option<(f64, Route)>,
    random: Random,
    wants_trace: bool,
    trace: Option<Trace>,
}

impl Rounds {
    pub fn new(
        problem: &Problem,
        graph: Arc<Graph>,
        table: Option<Arc<CostTable>>,
        options: &Options,
    ) -> Self {
        let settings = Settings::new(options.lambda_for(problem.driver.is_road()));
        let search = Prac::new(problem, graph.clone(), table.as_ref(), settings);
        Self {
            graph,
            table,
            smoothing: options.smoothing,
            search,
            allowance: u64::MAX,
            first_tasks: 0,
            round: 0,
            best: None,
            random: Random::new(0),
            wants_trace: options.trace,
            trace: None,
        }
    }

    pub fn advance(&mut self, problem: &Problem, budget: u32) -> Event {
        if !self.search.advance(problem, budget) && self.search.tasks_done() < self.allowance {
            return Event::Working;
        }
        let event = self.conclude(problem);
        if self.best.is_none() {
            return event;
        }
        self.allowance = 0;
        self.round += 1;
        if self.round > 1 {
            self.restart(problem);
        } else {
            self.first_tasks = self.search.tasks_done();
        }
        if matches!(event, Event::Found(_)) { event } else { Event::Working }
    }

    /// Ends the current search, and smooths what it has.
    pub fn conclude(&mut self, problem: &Problem) -> Event {
        let found = self.search.route(problem).filter(|_| self.allowance > 0);
        let mut shortcuts = Vec::new();
        let route = found.as_ref().map(|found| {
            let shortcuts = self.wants_trace.then_some(&mut shortcuts);
            let motions = match self.smoothing {
                Smoothing::Dag => smooth::dag(problem, &found.motions, &mut self.random, shortcuts),
                Smoothing::Greedy => smooth::greedy(problem, &found.motions),
                Smoothing::None => found.motions.clone(),
            };
            Route { motions, ..*found }
        });
        if std::mem::take(&mut self.wants_trace) {
            self.trace = Some(Trace {
                tree: self.search.edges(problem),
                unsmoothed: found
                    .map(|found| Path::new(problem.origin, found.motions, &problem.vehicle)),
                shortcuts: shortcuts.iter().map(|motion| motion.points(problem.origin)).collect(),
            });
        }
        match self.refined(problem, route) {
            Some(route) => Event::Found(route),
            None => Event::Finished { enclosed: self.search.enclosed() },
        }
    }

    /// Works harder on a new path that comes near the best, or else on the best. Returns a new best.
    fn refined(&mut self, problem: &Problem, route: Option<Route>) -> Option<Route> {
        let cost = |route: &Route| problem.driver.cost(&route.motions);
        let route = match &self.best {
            None => route?,
            Some((least, best)) => {
                let mut route =
                    route.filter(|route| cost(route) < 1.1 * least).unwrap_or_else(|| best.clone());
                if self.smoothing == Smoothing::Dag {
                    route.motions = smooth::again(problem, &route.motions, &mut self.random, 4);
                }
                Some(route).filter(|route| cost(route) < least - 1e-9)?
            }
        };
        self.best = Some((cost(&route), route.clone()));
        Some(route)
    }

    /// Searches again with other settings, since smoothing makes the most of different paths.
    fn restart(&mut self, problem: &Problem) {
        let mut settings = Settings::new(self.random.between(0.45, 0.98));
        settings.stride *= self.random.between(0.5, 1.3);
        settings.far_reluctance *= self.random.between(0.0, 1.5);
        settings.bound = self
            .best
            .as_ref()
            .map_or(f64::INFINITY, |(least, _)| least * self.random.between(1.0, 1.3));
        // Mostly short searches, and ever rarer ones of twice the length.
        self.allowance = (self.first_tasks + 4000) << self.round.trailing_zeros().min(8);
        settings.patience = self.random.between(0.0, 2.0);
        self.search = Prac::new(problem, self.graph.clone(), self.table.as_ref(), settings);
    }

    pub fn take_trace(&mut self) -> Option<Trace> {
        self.trace.take()
    }
}
