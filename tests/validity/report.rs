//! What the checks found.

use std::collections::BTreeMap;

#[derive(Debug, Default)]
pub struct Report {
    /// Each rule that is broken, with the first `s` at which it is.
    pub faults: BTreeMap<&'static str, f64>,
    /// Measured from the rows.
    pub figures: BTreeMap<&'static str, f64>,
}

impl Report {
    pub fn require(&mut self, holds: bool, s: f64, fault: &'static str) {
        if !holds {
            self.faults.entry(fault).or_insert(s);
        }
    }
}
