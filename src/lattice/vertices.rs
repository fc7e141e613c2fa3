//! A lattice's vertices and their numbers, and a motion from one to another.

use super::settings::Settings;
use crate::curve::Shape;
use crate::geometry::{Pose, Vector, length};
use crate::steer::Comfort;
use crate::vehicle::Limits;

/// A vertex but for its position, as indexes into the lattice's lists.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct State {
    pub heading: u16,
    pub curvature: u16,
    /// The speed's index, which is 0 when parking.
    pub speed: u16,
}

/// A forward motion from one vertex to another.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Primitive {
    pub from: State,
    pub to: State,
    pub cells: [i32; 2],
    pub shape: Shape,
    /// Its length when parking, and its comfort cost on a road.
    pub cost: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Lattice {
    pub limits: Limits,
    pub spacing: [f64; 2],
    /// The number of cells on either side of the start.
    pub window: [i32; 2],
    /// The headings, rising from 0.
    pub headings: Vec<f64>,
    /// The curvatures, rising, with 0 in the middle.
    pub curvatures: Vec<f64>,
    /// The speeds, rising. There are none for parking.
    pub speeds: Vec<f64>,
    /// The weights and limits of a motion's cost, on a road.
    pub comfort: Option<Comfort>,
    /// The order of symmetry: 4 if a quarter turn maps the lattice to itself, 2 if a half, else 1.
    pub symmetry: u32,
    prune: f64,
}

impl Lattice {
    /// The lattice of settings that have been validated.
    pub fn new(settings: &Settings) -> Self {
        let Settings { limits, spacing, window, headings, comfort, prune, .. } = *settings;
        let square = spacing[0] == spacing[1] && window[0] == window[1];
        let symmetry = match headings % 4 {
            0 if square => 4,
            0 | 2 => 2,
            _ => 1,
        };
        let side = i32::from(settings.curvatures / 2);
        let curvature = |index| f64::from(index) / f64::from(side.max(1)) * limits.curvature;
        Self {
            limits,
            spacing,
            window: window.map(i32::from),
            headings: settings.heading_layout.angles(headings, spacing),
            curvatures: (-side..=side).map(curvature).collect(),
            speeds: settings.speeds.clone(),
            comfort,
            symmetry,
            prune,
        }
    }

    pub(super) fn speed_count(&self) -> usize {
        self.speeds.len().max(1)
    }

    pub fn state_count(&self) -> u32 {
        (self.headings.len() * self.curvatures.len() * self.speed_count()) as u32
    }

    /// The number of starts, which are the states with an index below it.
    pub fn start_count(&self) -> u32 {
        self.state_count() / self.symmetry
    }

    /// A state's index, which counts through speeds, then curvatures, then headings.
    pub fn index(&self, state: State) -> u32 {
        let steering = usize::from(state.heading) * self.curvatures.len();
        let steering = steering + usize::from(state.curvature);
        (steering * self.speed_count() + usize::from(state.speed)) as u32
    }

    pub fn state(&self, index: u32) -> State {
        let steering = index as usize / self.speed_count();
        State {
            heading: (steering / self.curvatures.len()) as u16,
            curvature: (steering % self.curvatures.len()) as u16,
            speed: (index as usize % self.speed_count()) as u16,
        }
    }

    pub fn pose(&self, cells: [i32; 2], state: State) -> Pose {
        let [x, y] = [0, 1].map(|axis| f64::from(cells[axis]) * self.spacing[axis]);
        Pose::new(x, y, self.headings[usize::from(state.heading)])
    }

    pub fn curvature(&self, state: State) -> f64 {
        self.curvatures[usize::from(state.curvature)]
    }

    /// The speeds at the two ends of a motion, on a road.
    pub fn end_speeds(&self, from: State, to: State) -> Option<[f64; 2]> {
        self.comfort.map(|_| [from, to].map(|state| self.speeds[usize::from(state.speed)]))
    }

    /// The unit of time of a lattice along a route: the one in which a change from rest to
    /// the first speed covers one cell.
    pub fn tick(&self) -> Option<f64> {
        (self.headings.len() == 1).then(|| 2.0 * self.spacing[0] / self.speeds[1])
    }

    /// The longest that a motion across `cells` may be.
    pub fn max_length(&self, cells: [i32; 2]) -> f64 {
        let [x, y] = [0, 1].map(|axis| f64::from(cells[axis]) * self.spacing[axis]);
        self.prune * length(Vector::new(x, y)) * (1.0 + 1e-9)
    }
}
