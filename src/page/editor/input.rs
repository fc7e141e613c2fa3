//! What the user's hand is doing: the tool, the pointer, and the gesture under way.

use serde::{Deserialize, Serialize};

use super::item::Item;
use crate::draw::Rectangle;
use crate::geometry::Point;
use crate::scene::Scene;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub enum Tool {
    Select,
    Car,
    Cone,
    Wall,
    Polygon,
    Zone,
    Via,
    Goal,
    Route,
    Person,
    MovingCar,
}

impl Tool {
    /// Of what it draws corner by corner. The rest add their thing at one press.
    pub fn least_corners(self) -> Option<usize> {
        match self {
            Self::Polygon | Self::Zone => Some(3),
            Self::Wall | Self::Route | Self::Person | Self::MovingCar => Some(2),
            Self::Select | Self::Car | Self::Cone | Self::Via | Self::Goal => None,
        }
    }

    /// Whether a drag draws a free curve, and not a straight line or a box.
    pub(super) fn is_freehand(self) -> bool {
        matches!(self, Self::Route | Self::Person | Self::MovingCar)
    }
}

/// A mouse, pen or finger, in pixels from the picture's top left corner.
#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Pointer {
    pub x: f64,
    pub y: f64,
    pub shift: bool,
    pub alt: bool,
    pub touch: bool,
}

impl Pointer {
    pub fn pixel(self) -> Point {
        Point::new(self.x, self.y)
    }

    /// How many pixels it may miss by.
    pub(super) fn reach(self) -> f64 {
        if self.touch { 16.0 } else { 8.0 }
    }
}

pub(super) struct Gesture {
    pub action: Action,
    pub from: Pointer,
    /// Whether the pointer has strayed too far for this to be a click.
    pub dragged: bool,
}

pub(super) enum Action {
    /// A click selects the item, or nothing.
    Pan(Option<Item>),
    Marquee,
    Draw,
    /// By a handle, or else as a whole.
    Edit {
        handle: Option<Handle>,
        base: Box<Scene>,
        frame: Rectangle,
    },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Handle {
    /// Turns an end, which always has this grip, or else the selection.
    Turn(Option<Item>),
    /// Moves the sides named by −1, 0 or 1 along the frame and across it.
    Size([f64; 2]),
    Corner(usize),
}
