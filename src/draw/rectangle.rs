//! A rectangle at any angle: a body, a parked car or a bay.

use serde::{Deserialize, Serialize};

use crate::geometry::{Point, Pose, Vector, bearing, length};
use crate::scene::Obstacle;
use crate::vehicle::Vehicle;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct Rectangle {
    /// Its middle, heading along its length.
    pub centre: Pose,
    pub length: f64,
    pub width: f64,
}

impl Rectangle {
    /// The least rectangle around the body of `vehicle` with its rear axle at `pose`.
    pub fn body(vehicle: &Vehicle, pose: Pose) -> Self {
        let [[back, right], [nose, left]] = vehicle.outline().extent();
        let length = nose - back;
        let centre = pose.compose(Pose::new(length / 2.0 + back, left.midpoint(right), 0.0));
        Self { centre, length, width: left - right }
    }

    /// The obstacle as a rectangle that heads along its first long side, if it is one.
    pub fn of(obstacle: &Obstacle) -> Option<Self> {
        if let Obstacle::Polygon(points) = obstacle { Self::of_corners(points) } else { None }
    }

    pub fn of_corners(points: &[[f64; 2]]) -> Option<Self> {
        let points = points.strip_suffix(points.get(..1)?).unwrap_or(points);
        let [a, b, c, d] = <[[f64; 2]; 4]>::try_from(points).ok()?.map(Point::from);
        let (first, second) = ((b - a + (c - d)) / 2.0, (c - b + (d - a)) / 2.0);
        let (along, across) =
            if length(first) >= length(second) - 1e-4 { (first, second) } else { (second, first) };
        let slack = 0.01 * length(across);
        let square =
            length(b - a - (c - d)) < slack && along.dot(&across).abs() < slack * length(along);
        square.then(|| Self {
            centre: Pose::at(a + (c - a) / 2.0, bearing(along)),
            length: length(along),
            width: length(across),
        })
    }

    /// The obstacle as a rectangle, if it has the build of a car and about the size of `vehicle`.
    pub fn parked_car(obstacle: &Obstacle, vehicle: &Vehicle) -> Option<Self> {
        // Shelves and pallets on a robot's map are no cars, whatever their build.
        Self::of(obstacle).filter(|car| car.is_car() && vehicle.width > 1.2)
    }

    /// Whether it has the build and the width of a family car.
    pub fn is_car(&self) -> bool {
        (1.9..3.3).contains(&(self.length / self.width)) && (1.4..2.3).contains(&self.width)
    }

    /// Maps fractions of the length and the width, each from −½ to ½, to places.
    pub fn places(&self) -> impl Fn(f64, f64) -> Point + use<> {
        let (frame, size) = (self.centre.frame(), Vector::new(self.length, self.width));
        move |along, across| frame * Point::new(along * size.x, across * size.y)
    }

    /// Counter-clockwise from the rear right.
    pub fn corners(&self) -> [Point; 4] {
        let place = self.places();
        [place(-0.5, -0.5), place(0.5, -0.5), place(0.5, 0.5), place(-0.5, 0.5)]
    }
}
