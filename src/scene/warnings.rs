//! What is valid in a scene, but probably not what its author meant.

use std::f64::consts::TAU;

use super::obstacle::Obstacle;
use super::request::Scene;
use crate::geometry::Point;
use crate::order::sort_by_number;

/// Pairs of edges compared per scene, so that a contrived polygon cannot stall a reader.
const CROSSING_BUDGET: usize = 20_000_000;

impl Scene {
    /// Likely mistakes that do not stop planning: a heading that looks like degrees, or a polygon
    /// that crosses itself.
    pub fn warnings(&self) -> Vec<String> {
        let mut budget = CROSSING_BUDGET;
        let solids = self.obstacles.iter().map(|obstacle| match obstacle {
            Obstacle::Polyline(_) => &[],
            _ => obstacle.points(),
        });
        [
            degrees_warning("start.heading", self.start.pose.heading),
            degrees_warning("goal.heading", self.goal.pose.heading),
            first_in_degrees("other_goals", self.other_goals.iter().map(|it| it.pose.heading)),
            first_in_degrees("via", self.via.iter().map(|it| it.heading.unwrap_or(0.0))),
            crossing_warning("obstacles", solids, &mut budget),
            crossing_warning("zones", self.zones.iter().map(|it| &it.polygon[..]), &mut budget),
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}

fn first_in_degrees(list: &str, headings: impl Iterator<Item = f64>) -> Option<String> {
    let warning = |(index, heading)| degrees_warning(&format!("{list}[{index}].heading"), heading);
    headings.enumerate().find_map(warning)
}

fn crossing_warning<'a>(
    list: &str,
    polygons: impl Iterator<Item = &'a [[f64; 2]]>,
    budget: &mut usize,
) -> Option<String> {
    let mut crossed = polygons.enumerate().filter(|(_, corners)| crosses_itself(corners, budget));
    let (first, _) = crossed.next()?;
    let others = match crossed.count() {
        0 => String::new(),
        count => format!(" (and {count} more)"),
    };
    Some(format!(
        "{list}[{first}].polygon{others}: it crosses itself, and is filled by the even-odd rule; \
         check that its corners are in order around the outline"
    ))
}

/// A warning for an angle of more than a full turn.
pub(crate) fn degrees_warning(field: &str, angle: f64) -> Option<String> {
    // The slack lets 2π be rounded up, to 6.3.
    (angle.abs() > TAU + 0.02).then(|| {
        format!(
            "{field}: {angle} looks like degrees, but is read as radians; {angle}° is {:.4}",
            angle.to_radians()
        )
    })
}

/// Sweeps along x, comparing only edges that overlap there. Edges that merely touch do not count.
fn crosses_itself(corners: &[[f64; 2]], budget: &mut usize) -> bool {
    let next = corners.iter().cycle().skip(1);
    let mut edges: Vec<[Point; 2]> = (corners.iter().zip(next))
        .map(|(&a, &b)| if a[0] <= b[0] { [a, b] } else { [b, a] }.map(Point::from))
        .collect();
    sort_by_number(&mut edges, |edge| edge[0].x);
    for (index, edge) in edges.iter().enumerate() {
        for other in edges[index + 1..].iter().take_while(|other| other[0].x <= edge[1].x) {
            let Some(left) = budget.checked_sub(1) else { return false };
            *budget = left;
            if separates(edge, other) && separates(other, edge) {
                return true;
            }
        }
    }
    false
}

fn separates([from, to]: &[Point; 2], ends: &[Point; 2]) -> bool {
    let [first, second] = ends.map(|end| (to - from).perp(&(end - from)));
    first * second < 0.0
}
