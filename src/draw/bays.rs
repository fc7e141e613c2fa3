//! Finds the bays of a lot, which scenes do not record, from the rows that its cars stand in.

use std::f64::consts::FRAC_PI_2;

use serde::{Deserialize, Serialize};

use super::Rectangle;
use crate::geometry::{Point, Pose, Vector, bearing, length, rotation};
use crate::order::sort_by_number;
use crate::scene::Scene;

/// Finding rows takes time quadratic in the number of cars.
const MAX_CARS: usize = 5000;
/// A longer run without a car is more likely an aisle.
const MAX_EMPTY_BAYS: f64 = 3.0;
/// The sine of the most that a car stands askew in its bay.
const MAX_SKEW: f64 = 0.2;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Bay {
    pub area: Rectangle,
    /// Whether its row runs nose to tail.
    pub kerbside: bool,
}

pub(crate) fn find_bays(scene: &Scene) -> Vec<Bay> {
    let parked = scene.obstacles.iter().filter_map(|it| Rectangle::parked_car(it, &scene.vehicle));
    let mut cars: Vec<_> = parked.collect();
    if scene.is_road() || cars.len() > MAX_CARS {
        return Vec::new();
    }
    cars.push(Rectangle::body(&scene.vehicle, scene.goal.pose));
    let mut free = vec![true; cars.len()];
    let mut bays = Vec::new();
    for [first, second] in neighbours(&cars) {
        if free[first] && free[second] {
            let row = Row::grow(&cars, &free, first, second);
            // Two cars nose to tail may as well stand in two rows back to back.
            if row.members.len() > 2 || !row.is_kerbside() {
                for &(_, car) in &row.members {
                    free[car] = false;
                }
                bays.extend(row.bays());
            }
        }
    }
    bays
}

fn parallel(a: &Rectangle, b: &Rectangle) -> bool {
    libm::sin(a.centre.heading - b.centre.heading).abs() < MAX_SKEW
}

/// The pairs of cars that may be in adjacent bays, nearest first.
fn neighbours(cars: &[Rectangle]) -> Vec<[usize; 2]> {
    let mut pairs = Vec::new();
    for (first, a) in cars.iter().enumerate() {
        for (second, b) in cars.iter().enumerate().take(first) {
            let distance = a.centre.distance(b.centre);
            if distance < 1.6 * a.length && parallel(a, b) {
                let offset = b.centre.relative_to(a.centre);
                let (along, across) = (offset.x.abs() / a.length, offset.y.abs() / a.width);
                let abreast = (1.0..1.9).contains(&across) && along < 0.8;
                if abreast || (across < 0.3 && along > 0.9) {
                    pairs.push((distance, [first, second]));
                }
            }
        }
    }
    sort_by_number(&mut pairs, |pair| pair.0);
    pairs.into_iter().map(|(_, pair)| pair).collect()
}

/// Bay number `n` is centred on `origin + n * step`.
struct Row<'a> {
    cars: &'a [Rectangle],
    /// Each car's bay number and index, in order along the row.
    members: Vec<(f64, usize)>,
    origin: Point,
    step: Vector,
    heading: f64,
}

impl<'a> Row<'a> {
    fn grow(cars: &'a [Rectangle], free: &[bool], first: usize, second: usize) -> Self {
        let members = vec![(0.0, first), (1.0, second)];
        let (origin, step) = (Point::origin(), Vector::zeros());
        let mut row = Self { cars, members, origin, step, heading: 0.0 };
        row.fit();
        // The nearest candidates come first, so the fit is at its best before a gap is crossed.
        let mut gap = 1.0;
        while gap <= MAX_EMPTY_BAYS + 1.0 {
            let (low, high) = (row.members[0].0, row.members[row.members.len() - 1].0);
            let found = [low - gap, high + gap].into_iter().find_map(|number| {
                let car = (0..cars.len()).find(|&car| free[car] && row.holds(number, &cars[car]));
                Some((number, car?))
            });
            gap += 1.0;
            if let Some(member) = found {
                row.members.insert(if member.0 < low { 0 } else { row.members.len() }, member);
                row.fit();
                gap = 1.0;
            }
        }
        row
    }

    fn holds(&self, number: f64, car: &Rectangle) -> bool {
        let miss = car.centre.position() - (self.origin + self.step * number);
        let pitch = length(self.step);
        length(miss) < car.width
            && miss.dot(&self.step).abs() < 0.3 * pitch * pitch
            && miss.perp(&self.step).abs() < 0.45 * car.width * pitch
            && parallel(car, &self.cars[self.members[0].1])
    }

    /// Least squares, with a row that is nearly square to its cars made exactly so.
    fn fit(&mut self) {
        let count = self.members.len() as f64;
        let base = self.cars[self.members[0].1].centre.position();
        let (mut middle, mut mean, mut doubled) = (0.0, Vector::zeros(), Vector::zeros());
        for &(number, car) in &self.members {
            let centre = self.cars[car].centre;
            middle += number / count;
            mean += (centre.position() - base) / count;
            // Doubling the angles makes nose-in and nose-out cars agree.
            doubled += rotation(2.0 * centre.heading) * Vector::x();
        }
        let (mut spread, mut trend) = (0.0, Vector::zeros());
        for &(number, car) in &self.members {
            spread += (number - middle) * (number - middle);
            trend += (self.cars[car].centre.position() - base) * (number - middle);
        }
        self.step = trend / spread;
        self.heading = bearing(doubled) / 2.0;
        let skew = libm::remainder(bearing(self.step) - self.heading, FRAC_PI_2);
        if skew.abs() < 1.5 * MAX_SKEW {
            // The line of a long row is known better than the headings; a short row's is not.
            if count >= 6.0 {
                self.heading += skew;
            } else {
                self.step = rotation(-skew) * self.step * libm::cos(skew);
            }
        }
        self.origin = base + mean - self.step * middle;
    }

    /// One step, along and across the cars.
    fn pitch(&self) -> Vector {
        (rotation(-self.heading) * self.step).abs()
    }

    fn is_kerbside(&self) -> bool {
        self.pitch().y < 0.2 * self.pitch().x
    }

    fn bays(&self) -> impl Iterator<Item = Bay> {
        let cars = self.members.iter().map(|&(_, car)| &self.cars[car]);
        let (length, width) =
            cars.fold((0.0, 0.0), |most, car| (car.length.max(most.0), car.width.max(most.1)));
        let kerbside = self.is_kerbside();
        let (length, width) =
            if kerbside { (self.pitch().x, 1.2 * width) } else { (1.06 * length, self.pitch().y) };
        let (low, high) = (self.members[0].0, self.members[self.members.len() - 1].0);
        (low as i32..=high as i32).map(move |number| {
            // Short numbers keep links short, and the fields of what snaps to a bay readable.
            let round = |value: f64| (value * 1e3).round() / 1e3;
            let place = (self.origin + self.step * f64::from(number)).map(round);
            let (length, width) = (round(length), round(width));
            let centre = Pose::at(place, (self.heading * 1e5).round() / 1e5);
            Bay { area: Rectangle { centre, length, width }, kerbside }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Bounds, Obstacle};
    use crate::vehicle::Vehicle;

    fn bays_of(cars: impl IntoIterator<Item = Pose>) -> Vec<Bay> {
        let bounds = Bounds { min: [-99.0; 2], max: [99.0; 2] };
        let away = Pose::new(80.0, 80.0, 0.0);
        let mut scene = Scene::new(Vehicle::default(), bounds, away, away);
        scene.obstacles.extend(cars.into_iter().map(|centre| {
            let car = Rectangle { centre, length: 4.5, width: 1.8 };
            Obstacle::Polygon(car.corners().map(Into::into).to_vec())
        }));
        find_bays(&scene)
    }

    #[test]
    fn a_gap_in_a_row_is_an_empty_bay_at_any_angle() {
        for (heading, pitch) in [(FRAC_PI_2, 2.7), (1.0, 3.2), (0.0, 6.0)] {
            let bays = bays_of([0.0, 1.0, 2.0, 5.0].map(|n| Pose::new(n * pitch, 0.0, heading)));
            assert_eq!(bays.len(), 6);
            let empty = Pose::new(3.0 * pitch, 0.0, heading);
            assert!(bays.iter().any(|bay| bay.area.centre.distance(empty) < 1e-6));
            assert!(bays.iter().all(|bay| bay.kerbside == (heading == 0.0)));
        }
    }

    #[test]
    fn rows_back_to_back_stay_apart() {
        let row = |y| (0..4).map(move |n| Pose::new(f64::from(n) * 2.7, y, FRAC_PI_2));
        let bays = bays_of(row(0.0).chain(row(5.2)));
        assert_eq!(bays.len(), 8);
        assert!(bays.iter().all(|bay| !bay.kerbside));
    }

    #[test]
    fn scattered_cars_make_no_bays() {
        assert_eq!(bays_of([Pose::new(0.0, 0.0, 0.0), Pose::new(3.0, 4.0, 1.0)]), []);
    }
}
