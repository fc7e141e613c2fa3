//! Why an input was refused.

use crate::end::End;

/// Bad input. Finding no path is not an error: see [`Status`](crate::Status).
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A value is missing, malformed or out of range.
    #[error("{field}: {message}")]
    #[non_exhaustive]
    Invalid {
        /// Where the value is, such as `vehicle.width` or `obstacles[3].polygon`.
        field: String,
        /// What is wrong, and what to do about it.
        message: String,
        /// The index of the via point, if the fault is that one is blocked.
        blocked_via: Option<usize>,
    },
    /// A file lacks parts of a scene, as a ROS map always does, and nothing was given for them.
    #[error("{}: missing from the file", fields.join(", "))]
    #[non_exhaustive]
    Missing {
        /// Some of `start`, `goal` and `vehicle`.
        fields: Vec<&'static str>,
    },
    /// The body at the start or the goal touches an obstacle, or is inside the vehicle's margin.
    #[error("{}", blocked(*end, *obstacle, *gap))]
    #[non_exhaustive]
    EndBlocked {
        /// Which end.
        end: End,
        /// The obstacle's index in the scene.
        obstacle: usize,
        /// The distance between the two, in metres; 0 if they touch.
        gap: f64,
    },
    /// The body at the start or the goal is not wholly inside the bounds.
    #[error("{end}: the vehicle is out of bounds; move the {end} or widen the bounds")]
    #[non_exhaustive]
    EndOutOfBounds {
        /// Which end.
        end: End,
    },
}

fn blocked(end: End, obstacle: usize, gap: f64) -> String {
    if gap < 1e-5 {
        return format!(
            "{end}: the vehicle touches obstacles[{obstacle}]; move the {end} or the obstacle"
        );
    }
    format!(
        "{end}: the vehicle is {gap:.3} m from obstacles[{obstacle}], which is nearer than its \
         margin; move the {end}, lower vehicle.margin, or set {end}.allow_inside_margin"
    )
}

impl Error {
    pub(crate) fn invalid(field: impl Into<String>, message: impl Into<String>) -> Self {
        Self::Invalid { field: field.into(), message: message.into(), blocked_via: None }
    }

    pub(crate) fn via_blocked(index: usize) -> Self {
        let fault =
            "the vehicle is blocked or out of bounds there; move the point, or widen its tolerance";
        Self::Invalid {
            field: format!("via[{index}]"),
            message: fault.into(),
            blocked_via: Some(index),
        }
    }
}

/// Refuses a value outside `range`, and so NaN too.
pub(crate) fn require_within(
    field: &str,
    value: f64,
    range: std::ops::RangeInclusive<f64>,
) -> Result<(), Error> {
    if range.contains(&value) {
        return Ok(());
    }
    let (least, most) = range.into_inner();
    Err(Error::invalid(
        field,
        format!("{value} is out of range; give a number from {least} to {most}"),
    ))
}
