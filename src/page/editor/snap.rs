//! Where things settle when they are let go near somewhere better.

use std::f64::consts::{FRAC_PI_4, PI};

use super::{Editor, Item, Pointer};
use crate::draw::Rectangle;
use crate::geometry::{Point, Pose, wrap};

/// The step in which Shift turns things.
pub(super) const TURN_STEP: f64 = PI / 12.0;

impl Editor {
    pub(super) fn snaps(&self, pointer: Pointer) -> bool {
        self.snapping != pointer.alt
    }

    /// The place under the pointer, with no more decimals than a pixel or two can tell apart.
    pub(super) fn place_under(&self, pointer: Pointer) -> Point {
        let step = libm::exp10(libm::log10(3.0 / self.viewport.camera.scale).floor());
        self.viewport.place(pointer.pixel()).map(|value| (value / step).round() * step)
    }

    pub(super) fn snap_heading(&self, heading: f64, pointer: Pointer) -> f64 {
        let nearest = |step: f64| (heading / step).round() * step;
        if pointer.shift {
            nearest(TURN_STEP)
        } else if self.snaps(pointer) && (heading - nearest(FRAC_PI_4)).abs() < 0.04 {
            nearest(FRAC_PI_4)
        } else {
            heading
        }
    }

    /// The car in the middle of a free bay if it is near one, facing the nearer way.
    pub(super) fn snap_to_bay(&self, car: Rectangle, moved: Option<Item>) -> Rectangle {
        let taken = |bay: &Rectangle| self.is_taken(bay, |item| Some(item) == moved);
        let bay = self.document.bays.iter().map(|bay| bay.area).find(|bay| {
            let offset = car.centre.relative_to(bay.centre);
            offset.x.abs() < 0.35 * bay.length && offset.y.abs() < 0.5 * bay.width && !taken(bay)
        });
        let Some(Rectangle { centre, .. }) = bay else { return car };
        let backwards = wrap(car.centre.heading - centre.heading).abs() > PI / 2.0;
        let heading = wrap(centre.heading + if backwards { PI } else { 0.0 });
        Rectangle { centre: Pose { heading, ..centre }, ..car }
    }
}
