//! The paper's MILP in the CPLEX LP format, which HiGHS, Gurobi and SCIP read.

use std::fmt::{self, Display, Formatter};

use crate::control_set::Generator;
use crate::error::Error;
use crate::spanner::{Program, Relation, Stage, Variable};

/// The most edge variables, which make a file of about 400 MB.
const MAX_EDGES: usize = 2_000_000;
/// The most terms on a line, since readers limit its length.
const TERMS_PER_LINE: usize = 5;

impl Generator {
    /// The paper's MILP for this lattice, as the text of an LP file. Its variable `yN` tells
    /// whether motion N of [`graph_json`](Self::graph_json) is chosen, counting from 0.
    ///
    /// # Errors
    ///
    /// Before [`Stage::Greedy`], or if the file would be too large for any solver.
    pub fn milp_lp(&self) -> Result<String, Error> {
        let selection = self.selection()?;
        let program = selection.tree_program(MAX_EDGES).ok_or_else(|| {
            let fault = if selection.stage().0 == Stage::Costs {
                "the cheapest costs are not all known yet; allow more time".to_owned()
            } else {
                format!("it has over {MAX_EDGES} edge variables; use a smaller window or t")
            };
            Error::invalid("MILP", fault)
        })?;
        Ok(program.to_string())
    }
}

/// A program displays as its LP file.
impl Display for Program {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Program { variables, rows } = self;
        writeln!(out, "\\ Minimum t-spanning control set. K: its size. yN: motion N is chosen.")?;
        writeln!(out, "\\ xS_I_J: the tree of start S has the edge from vertex I to vertex J.")?;
        writeln!(out, "\\ zS_J: the cost of that tree's path to J.")?;
        writeln!(out, "Minimize\n size: K\nSubject To")?;
        for (index, row) in rows.iter().enumerate() {
            write!(out, " c{index}:")?;
            for (place, &(variable, factor)) in row.terms.iter().enumerate() {
                let gap = if place > 0 && place % TERMS_PER_LINE == 0 { "\n  " } else { " " };
                write!(out, "{gap}{} ", if factor < 0.0 { '-' } else { '+' })?;
                if factor.abs() != 1.0 {
                    write!(out, "{} ", factor.abs())?;
                }
                variables[variable as usize].fmt(out)?;
            }
            let relation = match row.relation {
                Relation::AtMost => "<=",
                Relation::Equal => "=",
                Relation::AtLeast => ">=",
            };
            writeln!(out, " {relation} {}", row.value)?;
        }
        writeln!(out, "Bounds")?;
        for &variable in variables {
            match variable {
                Variable::Size { least, most } => {
                    writeln!(out, " {least} <= {variable} <= {most}")?;
                }
                Variable::Arrival { least, most, .. } => {
                    writeln!(out, " {least} <= {variable} <= {most}")?;
                }
                Variable::Chosen { .. } | Variable::Used { .. } => {}
            }
        }
        writeln!(out, "General\n K\nBinary")?;
        for &variable in variables {
            if matches!(variable, Variable::Chosen { .. } | Variable::Used { .. }) {
                writeln!(out, " {variable}")?;
            }
        }
        writeln!(out, "End")
    }
}

/// A variable displays as its name in an LP file.
impl Display for Variable {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Variable::Size { .. } => write!(out, "K"),
            Variable::Chosen { motion } => write!(out, "y{motion}"),
            Variable::Used { start, from, to } => write!(out, "x{start}_{from}_{to}"),
            Variable::Arrival { start, vertex, .. } => write!(out, "z{start}_{vertex}"),
        }
    }
}
