//! The candidate graph, for programs that check or choose a control set on their own.

use serde::Serialize;

use crate::control_set::Generator;
use crate::error::Error;
use crate::lattice::State;
use crate::spanner::Objective;

#[derive(Serialize)]
struct GraphFile<'a> {
    version: u32,
    t: f64,
    objective: Objective,
    headings: &'a [f64],
    symmetry: u32,
    window: [i32; 2],
    size: u32,
    lower_bound: u32,
    motions: Vec<Candidate>,
}

#[derive(Serialize)]
struct Candidate {
    from: [u16; 3],
    to: [u16; 3],
    dx: i32,
    dy: i32,
    cost: f64,
    chosen: bool,
}

impl Generator {
    /// Every candidate motion from every start as JSON, with those of the best set so far marked.
    ///
    /// # Errors
    ///
    /// During [`Stage::Candidates`](crate::Stage::Candidates).
    pub fn graph_json(&self) -> Result<String, Error> {
        let (selection, lattice) = (self.selection()?, self.lattice());
        let indexes = |state: State| [state.heading, state.curvature, state.speed];
        let motions = self.candidates().map(|(motion, chosen)| Candidate {
            from: indexes(motion.from),
            to: indexes(motion.to),
            dx: motion.cells[0],
            dy: motion.cells[1],
            cost: motion.cost,
            chosen,
        });
        let graph = GraphFile {
            version: 1,
            t: self.spec().t,
            objective: self.spec().objective,
            headings: &lattice.headings,
            symmetry: lattice.symmetry,
            window: lattice.window,
            size: selection.size(),
            lower_bound: selection.lower_bound(),
            motions: motions.collect(),
        };
        let text = serde_json::to_string(&graph);
        text.map(|it| it + "\n").map_err(|error| Error::invalid("graph", error.to_string()))
    }
}
