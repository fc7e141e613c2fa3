//! Refusing a road's end that its control set cannot serve, which would otherwise look like no path.

use crate::error::Error;
use crate::scene::Scene;
use crate::search::Graph;
use crate::steer::Comfort;

/// How far, in metres per second, an end's speed may lie outside a control set's range.
const SPEED_TOLERANCE: f64 = 0.01;
const HOW_TO_GENERATE: &str =
    "run `lattice-planner generate SPEC.toml --out SET.bin`, and plan with `--primitives SET.bin`";

pub(super) fn check(scene: &Scene, graph: &Graph, comfort: &Comfort) -> Result<(), Error> {
    let others = scene.other_goals.iter().enumerate();
    let others = others.map(|(index, goal)| (format!("other_goals[{index}]"), goal));
    let ends = [("start".to_owned(), &scene.start), ("goal".to_owned(), &scene.goal)];
    for (name, end) in ends.into_iter().chain(others) {
        let speed = end.speed.or(scene.start.speed).unwrap_or(0.0);
        if let Some(fault) = speed_fault(speed, graph, comfort) {
            return Err(Error::invalid(format!("{name}.speed"), fault));
        }
        let lateral = speed * speed * end.curvature.unwrap_or(0.0).abs();
        if let Some(most) = comfort.max_lateral_accel.filter(|&most| lateral > most) {
            let fault = format!(
                "at {speed} m/s it takes {lateral:.2} m/s² sideways, over the control set's {most}; \
                 lower it, or write a spec with a higher `max_lateral_accel`, {HOW_TO_GENERATE}"
            );
            return Err(Error::invalid(format!("{name}.curvature"), fault));
        }
    }
    Ok(())
}

fn speed_fault(speed: f64, graph: &Graph, comfort: &Comfort) -> Option<String> {
    let ([least, most], nearest) = (graph.speed_range(), graph.nearest_speed(speed));
    let fault = if speed == 0.0 {
        return Some(
            "with this control set a road cannot end at rest, nor begin so; give a speed above 0, or use \
             the default planner and set"
                .into(),
        );
    } else if !(least - SPEED_TOLERANCE..=most + SPEED_TOLERANCE).contains(&speed) {
        format!("{speed} m/s is outside the control set's {least} to {most} m/s")
    } else if comfort.speed_change_cost(2.0 * graph.longest, [speed, nearest]).is_none() {
        format!(
            "within its limits the vehicle cannot get from {speed} m/s to the control set's {nearest} m/s"
        )
    } else {
        return None;
    };
    Some(format!("{fault}; write a spec whose `speeds` cover it, {HOW_TO_GENERATE}"))
}
