//! Finding routes through one section, or that there are none.

use crate::geometry::Vector;
use crate::scene::End;
use crate::search::{
    Connectivity, Ending, Fields, Problem, Route, Section, SectionSearch, Workspace,
};

/// After this much work without a route, a finer grid looks for gaps too narrow for the body.
const WORK_BEFORE_FINE_GRID: u64 = 60_000;
/// Its cells across the radius of the body's largest disc, and the most ground that it covers.
const FINE_CELLS: f64 = 28.0;
const MOST_FINE_GROUND: usize = 4_000_000;
/// Keeps the fields' memory to a few hundred megabytes.
const MOST_GROUND: usize = 20_000_000;
/// About the microseconds of one step of a flood.
const FLOOD_WORK: u32 = 20;

/// Why there is no route.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Failure {
    /// It is proved that no path leaves or reaches this end.
    Enclosed(End),
    Exhausted,
    OutOfMemory,
}

pub(super) enum Finding {
    Working(u32),
    /// At least one, the best first, and whether the search ended of its own accord.
    Found(Vec<Route>, bool),
    Failed(Failure),
}

#[derive(Debug)]
pub(super) struct Finder {
    section: Section,
    pub search: Box<dyn SectionSearch>,
    is_joined: bool,
    work: u64,
    fine: Option<Box<Fields>>,
}

impl Finder {
    pub fn new(
        problem: &Problem,
        workspace: &mut Workspace,
        section: Section,
        cell: Vector,
        search: Box<dyn SectionSearch>,
    ) -> Self {
        workspace.fields.reset(problem, &section, cell);
        Self { section, search, is_joined: false, work: 0, fine: None }
    }

    pub fn step(&mut self, problem: &Problem, workspace: &mut Workspace) -> Finding {
        if !self.is_joined {
            return match workspace.fields.flood(problem) {
                Connectivity::Enclosed(end) => self.enclosed(end),
                _ if workspace.fields.work() > MOST_GROUND => Finding::Failed(Failure::OutOfMemory),
                connectivity => {
                    self.is_joined = connectivity == Connectivity::Joined;
                    Finding::Working(FLOOD_WORK)
                }
            };
        }
        if let Some(fine) = &mut self.fine {
            match fine.flood(problem) {
                Connectivity::Enclosed(end) => return self.enclosed(end),
                Connectivity::Unknown if fine.work() < MOST_FINE_GROUND => {}
                _ => self.fine = None,
            }
            return Finding::Working(10 * FLOOD_WORK);
        }
        match self.search.step(problem, workspace) {
            Ok(work) => {
                let was_early = self.work < WORK_BEFORE_FINE_GRID;
                self.work += u64::from(work);
                if was_early
                    && self.work >= WORK_BEFORE_FINE_GRID
                    && self.search.routes(problem, workspace).is_empty()
                {
                    let cell = Vector::repeat(problem.world.body().disc_radius / FINE_CELLS);
                    self.fine.insert(Box::default()).reset(problem, &self.section, cell);
                }
                Finding::Working(work)
            }
            Err(ending) => match self.search.routes(problem, workspace) {
                routes if !routes.is_empty() => {
                    Finding::Found(routes, ending != Ending::OutOfMemory)
                }
                _ if ending == Ending::OutOfMemory => Finding::Failed(Failure::OutOfMemory),
                _ => Finding::Failed(Failure::Exhausted),
            },
        }
    }

    /// Where a tolerance lets a path end between the poses that were tried, the flood proves nothing.
    fn enclosed(&self, end: End) -> Finding {
        Finding::Failed(if self.section.is_exact {
            Failure::Enclosed(end)
        } else {
            Failure::Exhausted
        })
    }
}
