//! Motions on a map's own grid, by which every cell and heading can be reached.

use std::f64::consts::TAU;

use super::motion::GridMotion;
use super::reach::cells_per_reached;
use super::short;
use crate::control_set::ControlSet;
use crate::curve::{Gear, Motion};
use crate::error::Error;
use crate::geometry::{Pose, wrap_positive};
use crate::lattice::Primitive;
use crate::vehicle::Vehicle;

/// The most cells to a turning radius. Finding the motions takes a second or so at this many.
const MAX_RADIUS: f64 = 4000.0;

pub(super) struct GridSet {
    pub resolution: f64,
    pub turning_radius: f64,
    pub headings: Vec<f64>,
    /// The forward motions from each heading, shortest first. Every heading has some.
    pub by_heading: Vec<Vec<GridMotion>>,
    /// Whether they are the control set's own.
    pub is_own: bool,
}

impl GridSet {
    /// The set's own motions if it was generated for this grid and vehicle, and else short ones
    /// between its headings. For `straight_share`, see [`short::motions`].
    pub fn new(
        set: &ControlSet,
        resolution: f64,
        vehicle: Option<&Vehicle>,
        straight_share: f64,
    ) -> Result<Self, Error> {
        let (lattice, own) = (set.lattice(), own_motions(set)?);
        let headings = lattice.headings.clone();
        let Some(sparseness) = cells_per_reached(&own, headings.len()) else {
            return Err(unfit(
                "its motions cannot turn from every heading to every other; generate it with a \
                 larger window",
            ));
        };
        let limits = vehicle.map_or(lattice.limits, Vehicle::limits);
        if limits.turning_room() > MAX_RADIUS * resolution {
            let fault = format!(
                "at {resolution} m a turning radius is over {MAX_RADIUS} cells; use a coarser \
                 resolution"
            );
            return Err(Error::invalid("resolution", fault));
        }
        let is_own = sparseness == 1
            && lattice.spacing.iter().all(|spacing| (spacing / resolution - 1.0).abs() < 1e-9)
            && lattice.limits.scale_to_fit(limits) <= 1.0 + 1e-9;
        let (limits, motions) = if is_own {
            (lattice.limits, own)
        } else {
            let motions = short::motions(limits, resolution, &headings, straight_share);
            let fault = "no short motions between its headings reach every cell; generate it with \
                         16 headings, or export `zero-curvature`";
            (limits, motions.ok_or_else(|| unfit(fault))?)
        };
        let mut by_heading = vec![Vec::new(); headings.len()];
        for motion in motions {
            by_heading[motion.headings[0]].push(motion);
        }
        for motions in &mut by_heading {
            motions.sort_by(|a, b| a.shape.length().total_cmp(&b.shape.length()));
        }
        let turning_radius = limits.turning_radius();
        Ok(Self { resolution, turning_radius, headings, by_heading, is_own })
    }

    /// Evenly spaced poses at most `step` apart, in the map's axes with headings in [0, 2π).
    /// The first and the last are exactly the vertices.
    pub fn poses(&self, motion: &GridMotion, step: f64) -> Vec<Pose> {
        let [first, last] = motion.headings.map(|heading| self.headings[heading]);
        let [x, y] = motion.end.map(|cells| f64::from(cells) * self.resolution);
        let driven = Motion::new(Pose::new(0.0, 0.0, first), motion.gear, motion.shape.clone());
        let steps = (driven.length() / step - 1e-6).ceil().max(1.0);
        let between = (1..steps as u32).map(|index| {
            let pose = driven.pose_at(driven.length() * f64::from(index) / steps);
            let heading = wrap_positive(pose.heading);
            Pose { heading: if heading < TAU - 1e-6 { heading } else { 0.0 }, ..pose }
        });
        [driven.start].into_iter().chain(between).chain([Pose::new(x, y, last)]).collect()
    }
}

/// The set's motions, in the cells of its own lattice.
fn own_motions(set: &ControlSet) -> Result<Vec<GridMotion>, Error> {
    let lattice = set.lattice();
    if !lattice.speeds.is_empty() || lattice.curvatures.len() > 1 {
        let state = if lattice.speeds.is_empty() { "curvature" } else { "speed" };
        return Err(unfit(format!(
            "its vertices have a {state}, which neither Nav2 nor SBPL keeps track of; export \
             `zero-curvature`, or generate a set with curvatures = 1 and no speeds"
        )));
    }
    let motion = |Primitive { from, to, cells, shape, .. }| GridMotion {
        headings: [from.heading.into(), to.heading.into()],
        end: cells,
        gear: Gear::Forward,
        shape,
    };
    Ok(set.primitives().map(motion).collect())
}

/// The value to a nanometre, which keeps an end on its cell at any resolution. It is never −0.
pub(super) fn rounded(value: f64) -> f64 {
    (value * 1e9).round() / 1e9 + 0.0
}

pub(super) fn unfit(reason: impl Into<String>) -> Error {
    Error::invalid("control set", reason)
}
