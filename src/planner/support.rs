//! The table of which planner and control set can honour which key and option.

use super::options::{Algorithm, Options, Smoothing};
use crate::error::Error;
use crate::scene::Scene;
use Support::{Honoured as YES, Refused as NO, Unused as IDLE};

/// A planner with a kind of control set, which is a column of the table.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    PracInLot,
    PaperInLot,
    /// The default planner with a set that is laid along a route, such as `route`.
    AlongRoute,
    /// The default planner with a speed lattice in the plane, such as `road`.
    PracOnPlanarRoad,
    PaperOnPlanarRoad,
    Baseline,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Support {
    Honoured,
    /// It changes nothing in what this method returns, which gets a warning.
    Unused,
    /// To ignore it would give a wrong path, so the request is refused.
    Refused,
}

/// Something that a request may ask for.
struct Requirement {
    /// What the manual calls it.
    #[cfg_attr(not(test), expect(dead_code, reason = "only the manual's table is made from it"))]
    label: &'static str,
    /// The field in which a request asks for it, if it does.
    field: fn(&Scene, &Options) -> Option<String>,
    /// The support of each method, in the order of [`Method`].
    support: [Support; 6],
    /// What to do instead.
    remedy: &'static str,
}

const USE_DEFAULTS: &str = "use the default planner with its default control set";
const LEAVE_OUT: &str = "leave it out";

/// What has no row here is honoured by every method, but for values that a control set cannot
/// serve, which its planner refuses.
const TABLE: [Requirement; 18] = [
    Requirement {
        label: "An obstacle's `track`",
        field: |scene, _| {
            scene.moving_obstacles().next().map(|it| format!("obstacles[{}].track", it.0))
        },
        support: [YES, YES, YES, NO, NO, NO],
        remedy: USE_DEFAULTS,
    },
    Requirement {
        label: "A zone's `max_speed`",
        field: |scene, _| {
            let index = scene.zones.iter().position(|zone| zone.max_speed.is_some())?;
            Some(format!("zones[{index}].max_speed"))
        },
        support: [YES, YES, YES, NO, NO, IDLE],
        remedy: USE_DEFAULTS,
    },
    Requirement {
        label: "`vehicle.max_steering_rate`",
        field: |scene, _| {
            named("vehicle.max_steering_rate", scene.vehicle.max_steering_rate.is_some())
        },
        support: [YES, YES, YES, NO, NO, IDLE],
        remedy: USE_DEFAULTS,
    },
    Requirement {
        label: "`start.accel`, other than 0",
        field: |scene, _| named("start.accel", scene.start.accel.is_some_and(|it| it != 0.0)),
        support: [YES, YES, YES, NO, NO, IDLE],
        remedy: USE_DEFAULTS,
    },
    Requirement {
        label: "`start.curvature_rate`, other than 0",
        field: |scene, _| {
            named("start.curvature_rate", scene.start.curvature_rate.is_some_and(|it| it != 0.0))
        },
        support: [YES, YES, YES, NO, NO, IDLE],
        remedy: USE_DEFAULTS,
    },
    Requirement {
        label: "`start.accel` at rest in a lot",
        field: |scene @ Scene { start, .. }, _| {
            let is_asked = start.accel.is_some_and(|it| it != 0.0);
            named("start.accel", is_asked && !start.is_rolling() && !scene.is_road())
        },
        support: [IDLE; 6],
        remedy: "leave it out, since a vehicle at rest pulls away from no acceleration",
    },
    Requirement {
        label: "`start.speed` above 0, or `start.direction`",
        field: |Scene { start, .. }, _| {
            named("start.speed", start.is_rolling())
                .or_else(|| named("start.direction", start.direction.is_some()))
        },
        support: [YES, YES, YES, YES, YES, IDLE],
        remedy: USE_DEFAULTS,
    },
    Requirement {
        label: "An end's `curvature`",
        field: |scene, _| {
            named("start.curvature", scene.start.curvature.is_some())
                .or_else(|| named("goal.curvature", scene.goals().any(|it| it.curvature.is_some())))
        },
        support: [YES, YES, YES, YES, YES, IDLE],
        remedy: USE_DEFAULTS,
    },
    Requirement {
        label: "`goal_regions`",
        field: |scene, _| named("goal_regions", !scene.goal_regions.is_empty()),
        support: [NO, NO, YES, NO, NO, NO],
        remedy: USE_DEFAULTS,
    },
    Requirement {
        label: "`cruise_speed`",
        field: |scene, _| named("cruise_speed", scene.cruise_speed.is_some()),
        support: [NO, NO, YES, NO, NO, IDLE],
        remedy: USE_DEFAULTS,
    },
    Requirement {
        label: "`route`",
        field: |scene, _| named("route", !scene.route.is_empty()),
        support: [NO, NO, YES, IDLE, IDLE, IDLE],
        remedy: "it only makes the scene a road; to follow it, use the default planner and set",
    },
    Requirement {
        label: "`vehicle.preferred_clearance`",
        field: |scene, _| {
            named("vehicle.preferred_clearance", scene.vehicle.preferred_clearance.is_some())
        },
        support: [YES, IDLE, YES, YES, IDLE, IDLE],
        remedy: USE_DEFAULTS,
    },
    Requirement {
        label: "`--lambda`",
        field: |_, options| named("lambda", options.lambda.is_some()),
        support: [YES, YES, YES, YES, YES, IDLE],
        remedy: LEAVE_OUT,
    },
    Requirement {
        label: "`--smooth`",
        field: |_, options| named("smoothing", options.smoothing != Smoothing::default()),
        support: [YES, YES, IDLE, YES, YES, IDLE],
        remedy: LEAVE_OUT,
    },
    Requirement {
        label: "`--improve`",
        field: |_, options| named("improve", !options.improve.is_zero()),
        support: [YES, IDLE, IDLE, YES, IDLE, IDLE],
        remedy: LEAVE_OUT,
    },
    Requirement {
        label: "`--improve` among tracks",
        field: |scene, options| {
            named(
                "improve",
                !options.improve.is_zero() && scene.moving_obstacles().next().is_some(),
            )
        },
        support: [IDLE; 6],
        remedy: "leave it out among moving obstacles",
    },
    Requirement {
        label: "`--stop-penalty` on a road, or `--reverse-penalty` with no reversing",
        field: |scene, options| {
            let is_set = options.reverse_penalty != Options::default().reverse_penalty;
            named("reverse_penalty", is_set && (scene.is_road() || options.forward_only)).or_else(
                || named("stop_penalty", options.stop_penalty.is_some() && scene.is_road()),
            )
        },
        support: [IDLE; 6],
        remedy: "leave it out where the vehicle drives forward only",
    },
    Requirement {
        label: "`--either-way` on a road",
        field: |scene, options| named("either_way", options.either_way && scene.is_road()),
        support: [NO; 6],
        remedy: "it is for parking, so leave it off on a road",
    },
];

fn named(field: &str, is_asked: bool) -> Option<String> {
    is_asked.then(|| field.into())
}

impl Method {
    /// The method that plans a request, given whether the control set has speeds and whether it is
    /// laid along a route.
    pub fn of(
        scene: &Scene,
        algorithm: Algorithm,
        [has_speeds, is_along_route]: [bool; 2],
    ) -> Result<Self, Error> {
        let misfit = match (algorithm, has_speeds, scene.is_road()) {
            (_, true, false) => {
                "is not above 0, but the control set is for roads; give a speed, or use a parking set"
            }
            (_, false, true) => {
                "makes the scene a road, but the control set has no speeds; use the `route` or \
                 `road` set, or generate one from a spec with `speeds`"
            }
            (Algorithm::HybridAstar | Algorithm::SmoothedHybridAstar, ..) => {
                return Ok(Self::Baseline);
            }
            (Algorithm::Prac, false, _) => return Ok(Self::PracInLot),
            (Algorithm::Paper, false, _) => return Ok(Self::PaperInLot),
            (Algorithm::Prac, ..) if is_along_route => return Ok(Self::AlongRoute),
            (Algorithm::Prac, ..) => return Ok(Self::PracOnPlanarRoad),
            (Algorithm::Paper, ..) if !is_along_route => return Ok(Self::PaperOnPlanarRoad),
            (Algorithm::Paper, ..) => {
                let fault =
                    "the paper's planner searches a lattice in the plane; use the `road` set";
                return Err(Error::invalid("control set", fault));
            }
        };
        Err(Error::invalid("start.speed", misfit))
    }

    /// Refuses what the method cannot honour, and returns a warning for each thing that it has no
    /// use for.
    pub fn admit(self, scene: &Scene, options: &Options) -> Result<Vec<String>, Error> {
        let (name, mut warnings) = (self.name(), Vec::<String>::new());
        for row in &TABLE {
            let (support, remedy) = (row.support[self as usize], row.remedy);
            let Some(field) = (support != YES).then(|| (row.field)(scene, options)).flatten()
            else {
                continue;
            };
            if support == NO {
                return Err(Error::invalid(field, format!("{name} cannot honour it; {remedy}")));
            } else if !warnings.iter().any(|it| it.starts_with(&format!("{field}:"))) {
                warnings.push(format!("{field}: it has no effect on {name}; {remedy}"));
            }
        }
        Ok(warnings)
    }

    fn name(self) -> &'static str {
        match self {
            Self::PracInLot => "the default planner in a lot",
            Self::PaperInLot => "the paper's planner",
            Self::AlongRoute => "the planner along a route",
            Self::PracOnPlanarRoad | Self::PaperOnPlanarRoad => "a speed lattice in the plane",
            Self::Baseline => "a baseline, which plans a bare curve with no timing",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_shows_the_table() {
        let cell = |support: &Support| match support {
            Support::Honoured => "yes",
            Support::Unused => "warns",
            Support::Refused => "refused",
        };
        let line = |row: &Requirement| {
            format!("| {} | {} |\n", row.label, row.support.each_ref().map(cell).join(" | "))
        };
        let table: String = TABLE.iter().map(line).collect();
        assert!(include_str!("../../docs/checking.md").contains(&table), "it should be\n{table}");
    }
}
