//! The npm package. Its names stay for good; `docs/javascript.md` is its manual.

mod control_set;
mod planner;
