//! The front-to-end heuristic of Dolgov et al.: the larger of the cost with no obstacles and the
//! distance around them.

use std::sync::Arc;

use arrayvec::ArrayVec;

use super::fields::Fields;
use super::reeds_shepp_table::ReedsSheppTable;
use crate::curve::Gear;
use crate::geometry::{Compare, Frame, Pose, Vector, length};
use crate::scene::End;
use crate::search::problem::Problem;
use crate::search::section::Section;

/// The most roots at the other end that the table is asked about. With more, headings hardly
/// matter.
const MOST_TARGETS: usize = 6;

#[derive(Debug, Clone)]
pub(crate) struct CostToGo {
    /// The end at which its tree is rooted.
    end: End,
    table: Option<Arc<ReedsSheppTable>>,
    /// The frame and the heading of each root at the other end.
    targets: ArrayVec<(Frame, f64), MOST_TARGETS>,
    /// The costs of a metre to go, and of a metre of turning.
    weights: [f64; 2],
}

impl CostToGo {
    pub fn new(
        problem: &Problem,
        section: &Section,
        table: Option<&Arc<ReedsSheppTable>>,
        end: End,
    ) -> Self {
        let roots = section.roots(end.opposite());
        let few = roots.iter().filter(|_| roots.len() <= MOST_TARGETS && table.is_some());
        let targets = few.map(|root| (root.at.pose.frame(), root.at.pose.heading)).collect();
        Self { end, table: table.cloned(), targets, weights: problem.model.estimate_weights() }
    }

    pub fn table(&self) -> Option<&ReedsSheppTable> {
        self.table.as_deref()
    }

    /// The estimated cost between the other end and `pose`, passed in `gear` or at a standstill.
    /// `facing` is the unit vector of its heading. `None` means that no path joins the two.
    #[inline]
    pub fn at(
        &self,
        problem: &Problem,
        fields: &Fields,
        pose: Pose,
        facing: Vector,
        gear: Option<Gear>,
    ) -> Option<f64> {
        let (distance, direction) = fields.at(problem, self.end, pose, facing)?;
        // A long way is driven forward, so it starts with turning to face along it.
        let along =
            if self.end == End::Start { facing.dot(&direction) } else { -facing.dot(&direction) };
        let (misalignment, radius) =
            (1.0 - along / length(direction).greater(0.01), problem.limits.turning_radius());
        // A fit to what turning through that angle adds to a Reeds-Shepp path.
        let turning =
            self.weights[1] * radius * misalignment * (0.3 + 0.28 * misalignment * misalignment);
        let stopping = if gear == Some(Gear::Reverse) { problem.penalties().stop } else { 0.0 };
        // Within two turning radii the way may be reversed, and from four it is not.
        let far = (distance / (2.0 * radius) - 1.0).greater(0.0).lesser(1.0);
        let far = if self.table.is_some() { far } else { 1.0 };
        let around = self.weights[0] * distance.greater(0.0) + far * (turning + stopping);
        let Some(table) = self.table.as_ref().filter(|_| !self.targets.is_empty()) else {
            return Some(around);
        };
        let unobstructed = self.targets.iter().fold(f64::INFINITY, |least, (frame, heading)| {
            let local =
                Pose::at(frame.inverse_transform_point(&pose.position()), pose.heading - heading);
            least.lesser(if self.end == End::Start {
                table.inbound(local, gear)
            } else {
                table.outbound(local, gear)
            })
        });
        Some(unobstructed.greater(around))
    }
}
