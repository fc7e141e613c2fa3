//! A path as a CommonRoad solution.

use std::f64::consts::TAU;
use std::fmt::Write;

use crate::error::Error;
use crate::geometry::{Pose, wrap};
use crate::trajectory::Path;

/// The BMW 320i's wheelbase, and the distance from its rear axle to the centre that states give.
pub(super) const WHEELBASE: f64 = 1.156_195_706_4 + CENTRE_AHEAD;
pub(super) const CENTRE_AHEAD: f64 = 1.422_717_093_6;

/// What it takes to write the solution of a CommonRoad scenario, besides the path.
/// [`Import`](crate::Import) gives one with the scenario's scene.
#[derive(Debug, Clone, PartialEq)]
pub struct CommonRoadProblem {
    /// The scenario's name and version.
    pub(super) scenario: String,
    pub(super) id: String,
    pub(super) time_step: f64,
    pub(super) first_step: f64,
    /// The start's heading as the file has it, since CommonRoad's checker does not wrap it.
    pub(super) orientation: f64,
    /// Why no path of the scene solves the scenario.
    pub(super) unsolvable: Option<&'static str>,
}

impl CommonRoadProblem {
    /// Why CommonRoad's checker would refuse any path of the imported scene, as it would with
    /// another start, goal or vehicle, or with several planning problems.
    pub fn why_unsolvable(&self) -> Option<&str> {
        self.unsolvable
    }

    /// The solution file for a path that was planned in the imported scene: a trajectory of the
    /// kinematic single-track model of the BMW 320i, with a state at each time step.
    ///
    /// # Errors
    ///
    /// If the problem is [unsolvable](Self::why_unsolvable), or the path is not timed.
    pub fn solution(&self, path: &Path) -> Result<String, Error> {
        let untimed =
            (!path.is_timed()).then_some("the path has no speeds; use the default planner");
        if let Some(fault) = self.unsolvable.or(untimed) {
            return Err(Error::invalid("solution", fault));
        }
        let [scenario, id] = [&self.scenario, &self.id].map(|text| escaped(text));
        let mut file = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
             <CommonRoadSolution benchmark_id=\"KS2:SM1:{scenario}\">\n  \
             <ksTrajectory planningProblem=\"{id}\">\n"
        );
        let mut orientation = self.orientation;
        for step in (0..=(path.duration() / self.time_step).round() as u64).map(|step| step as f64)
        {
            let state = path.at_time(step * self.time_step);
            orientation = (orientation + wrap(state.heading - orientation)) % TAU;
            let centre = state.pose().compose(Pose::new(CENTRE_AHEAD, 0.0, 0.0));
            let values = [
                ("x", centre.x),
                ("y", centre.y),
                ("steeringAngle", libm::atan(WHEELBASE * state.curvature)),
                ("velocity", state.speed),
                ("orientation", orientation),
                ("time", self.first_step.round() + step),
            ];
            file += "    <ksState>";
            for (name, value) in values {
                write!(file, "<{name}>{value}</{name}>").expect("a string takes all text");
            }
            file += "</ksState>\n";
        }
        Ok(file + "  </ksTrajectory>\n</CommonRoadSolution>\n")
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}
