//! Long work that leaves the interpreter free, and can be stopped from it.

use std::time::{Duration, Instant};

use pyo3::prelude::*;

use crate::error::Error;

/// The time to work without the interpreter's lock. It is long, as taking that back may take 5 ms.
const SPELL: Duration = Duration::from_millis(50);

/// Calls `step` without the interpreter's lock until it returns that it is done. Between spells it
/// raises Ctrl-C, and asks `should_stop`.
pub(super) fn run(
    python: Python<'_>,
    should_stop: Option<&Bound<'_, PyAny>>,
    mut step: impl FnMut() -> Result<bool, Error> + Send,
) -> PyResult<()> {
    let mut spell = || {
        let began = Instant::now();
        while !step()? {
            if began.elapsed() >= SPELL {
                return Ok(false);
            }
        }
        Ok::<_, Error>(true)
    };
    while !python.detach(&mut spell)? {
        python.check_signals()?;
        if should_stop.map_or(Ok(false), |ask| ask.call0()?.is_truthy())? {
            break;
        }
    }
    Ok(())
}
