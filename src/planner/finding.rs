//! Finding routes through one section, or that there are none.

use crate::geometry::Vector;
use crate::scene::End;
use crate::search::{
    Connectivity, Ending, Fields, Problem, Route, Section, SectionSearch, Workspace,
};

/// After this much work without a route, a finer grid looks for gaps too narrow for the body.
const WORK_BEFORE_FINE_GRID: u64 = 60_000;
/// The fine grid has this many cells across the radius of the body's largest disc.
const FINE_CELLS: f64 = 28.0;
/// The flood on the fine grid gives up after this much work.
const MOST_FINE_GROUND: usize = 4_000_000;
/// The coarse flood gives up after this much work, which keeps it to a few hundred megabytes.
const MOST_GROUND: usize = 20_000_000;
/// One step of a flood counts as this many units of work.
const FLOOD_WORK: u32 = 20;

/// What one step of a [`Finder`] came to.
pub(super) enum Finding {
    /// It did so many units of work.
    Working(u32),
    /// It found at least one route, the best first. The flag is false if memory ran out.
    Found(Vec<Route>, bool),
    /// A flood of the free ground shows that this end of the section is shut in.
    Enclosed(End),
    Exhausted,
    OutOfMemory,
}

/// The search of one section, with the floods that may prove it futile.
#[derive(Debug)]
pub(super) struct Finder {
    pub section: Section,
    pub search: Box<dyn SectionSearch>,
    /// Whether the coarse flood has joined the two ends, so that the search may begin.
    is_joined: bool,
    work: u64,
    /// The flood on the finer grid, while it runs.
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
                Connectivity::Enclosed(end) => Finding::Enclosed(end),
                _ if workspace.fields.work() > MOST_GROUND => Finding::OutOfMemory,
                connectivity => {
                    self.is_joined = connectivity == Connectivity::Joined;
                    Finding::Working(FLOOD_WORK)
                }
            };
        }
        if let Some(fine) = &mut self.fine {
            match fine.flood(problem) {
                Connectivity::Enclosed(end) => return Finding::Enclosed(end),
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
                _ if ending == Ending::OutOfMemory => Finding::OutOfMemory,
                _ => Finding::Exhausted,
            },
        }
    }
}
