//! Whether a path's rows answer a scene. It reads both as files, and shares no code with the planner.

mod clearance;
mod ends;
mod kinematics;
pub mod plane;
mod report;
mod request;
mod rows;
mod timing;

pub use report::Report;
pub use request::Request;
pub use rows::{Row, read_csv};

/// Rows with no times are a baseline's, whose wheel may jump.
pub fn check(request: &Request, rows: &[Row]) -> Report {
    let mut report = Report::default();
    ends::check(request, rows, &mut report);
    kinematics::check(request, rows, &mut report);
    if rows[0].is_timed() {
        timing::check(request, rows, &mut report);
    }
    clearance::check(request, rows, &mut report);
    report
}
