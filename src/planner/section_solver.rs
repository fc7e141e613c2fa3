//! Finding routes through one section, or that there are none.

use crate::geometry::Vector;
use crate::scene::End;
use crate::search::{
    Connectivity, Ending, Fields, Problem, Section, SectionPath, SectionSearch, Workspace,
};

/// After this much work without a route, a finer grid looks for gaps too narrow for the body.
const WORK_BEFORE_FINE_GRID: u64 = 60_000;
/// The fine grid has this many cells across the radius of the body's largest disc.
const FINE_CELLS: f64 = 28.0;
/// The flood on the fine grid gives up after this much work.
const MAX_FINE_FLOOD_WORK: usize = 4_000_000;
/// The coarse flood gives up after this much work, which keeps it to a few hundred megabytes.
const MAX_FLOOD_WORK: usize = 20_000_000;
/// One step of a flood counts as this many units of work.
const FLOOD_WORK: u32 = 20;

/// What one step of a [`SectionSolver`] came to.
pub(super) enum SectionStep {
    /// It did so many units of work.
    Working(u32),
    /// It found at least one route, the best first. The flag is false if memory ran out.
    Found(Vec<SectionPath>, bool),
    /// A flood of the free ground shows that this end of the section is shut in.
    Enclosed(End),
    Exhausted,
    OutOfMemory,
}

/// The search of one section, with the floods that may prove it futile.
#[derive(Debug)]
pub(super) struct SectionSolver {
    pub section: Section,
    pub search: Box<dyn SectionSearch>,
    /// Whether the coarse flood has joined the two ends, so that the search may begin.
    is_joined: bool,
    work: u64,
    /// The flood on the finer grid, while it runs.
    fine: Option<Box<Fields>>,
}

impl SectionSolver {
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

    pub fn step(&mut self, problem: &Problem, workspace: &mut Workspace) -> SectionStep {
        if !self.is_joined {
            return match workspace.fields.flood(problem) {
                Connectivity::Enclosed(end) => SectionStep::Enclosed(end),
                _ if workspace.fields.work() > MAX_FLOOD_WORK => SectionStep::OutOfMemory,
                connectivity => {
                    self.is_joined = connectivity == Connectivity::Joined;
                    SectionStep::Working(FLOOD_WORK)
                }
            };
        }
        if let Some(fine) = &mut self.fine {
            match fine.flood(problem) {
                Connectivity::Enclosed(end) => return SectionStep::Enclosed(end),
                Connectivity::Unknown if fine.work() < MAX_FINE_FLOOD_WORK => {}
                _ => self.fine = None,
            }
            return SectionStep::Working(10 * FLOOD_WORK);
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
                SectionStep::Working(work)
            }
            Err(ending) => match self.search.routes(problem, workspace) {
                routes if !routes.is_empty() => {
                    SectionStep::Found(routes, ending != Ending::OutOfMemory)
                }
                _ if ending == Ending::OutOfMemory => SectionStep::OutOfMemory,
                _ => SectionStep::Exhausted,
            },
        }
    }
}
