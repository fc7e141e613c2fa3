//! Cars from above.

use super::{Camera, Ink, Outline, Painter, Pen, Rectangle};
use crate::geometry::{Pose, Vector};
use crate::vehicle::Vehicle;

/// Half of a shape that is the same on both sides: each corner's place as fractions of the car's
/// length and width, and its radius as a fraction of the width.
type Half = [(f64, f64, f64)];

const BODY: &Half = &[(-0.5, 0.5, 0.2), (0.5, 0.5, 0.36)];
const WINDSCREEN: &Half = &[(0.075, 0.33, 0.04), (0.225, 0.41, 0.08), (0.275, 0.0, 0.4)];
const REAR_WINDOW: &Half = &[(-0.405, 0.0, 0.4), (-0.385, 0.36, 0.08), (-0.285, 0.31, 0.04)];
/// These are whole shapes on the left, repeated on the right.
const SIDE_WINDOW: &Half =
    &[(-0.31, 0.435, 0.0), (0.17, 0.445, 0.0), (0.05, 0.385, 0.03), (-0.25, 0.38, 0.03)];
const HEADLAMP: &Half =
    &[(0.455, 0.2, 0.03), (0.485, 0.2, 0.03), (0.462, 0.39, 0.08), (0.42, 0.42, 0.03)];
const TAIL_LAMP: &Half =
    &[(-0.492, 0.2, 0.02), (-0.468, 0.2, 0.02), (-0.46, 0.43, 0.02), (-0.485, 0.41, 0.04)];

/// Below these widths in pixels, a car loses its lamps and shadow, then its windows and curves.
const FINE: f64 = 16.0;
const COARSE: f64 = 6.0;

/// The outlines of any number of cars, gathered so that each colour is drawn once.
#[derive(Default)]
struct Trim {
    glass: Outline,
    headlamps: Outline,
    tail_lamps: Outline,
}

impl Trim {
    fn add(&mut self, camera: &Camera, car: &Rectangle) {
        let width = car.width * camera.scale;
        if width > COARSE {
            add_whole(&mut self.glass, camera, car, WINDSCREEN);
            add_whole(&mut self.glass, camera, car, REAR_WINDOW);
        }
        if width > FINE {
            add_pair(&mut self.glass, camera, car, SIDE_WINDOW);
            add_pair(&mut self.headlamps, camera, car, HEADLAMP);
            add_pair(&mut self.tail_lamps, camera, car, TAIL_LAMP);
        }
    }

    fn paint(&self, painter: &mut Painter) {
        painter.fill(&self.glass, Ink::GLASS);
        painter.fill(&self.headlamps, Ink::HEADLAMP);
        painter.fill(&self.tail_lamps, Ink::TAIL_LAMP);
    }
}

fn add_shape(
    outline: &mut Outline,
    camera: &Camera,
    car: &Rectangle,
    corners: impl Iterator<Item = (f64, f64, f64)>,
) {
    let (place, width) = (car.places(), car.width * camera.scale);
    let corners = corners.map(|(x, y, radius)| (camera.pixel(place(x, y)), radius * width));
    if width > COARSE {
        outline.rounded(&corners.collect::<Vec<_>>());
    } else {
        outline.polygon(corners.map(|(corner, _)| corner));
    }
}

fn add_whole(outline: &mut Outline, camera: &Camera, car: &Rectangle, half: &Half) {
    let other = half.iter().rev().filter(|corner| corner.1 != 0.0).map(|&(x, y, r)| (x, -y, r));
    add_shape(outline, camera, car, half.iter().copied().chain(other));
}

fn add_pair(outline: &mut Outline, camera: &Camera, car: &Rectangle, left: &Half) {
    for side in [1.0, -1.0] {
        add_shape(outline, camera, car, left.iter().map(|&(x, y, r)| (x, side * y, r)));
    }
}

fn add_shadow(outline: &mut Outline, camera: &Camera, car: &Rectangle) {
    if car.width * camera.scale > FINE {
        let fall = Vector::new(0.03, -0.055) * car.width;
        let centre = Pose::at(car.centre.position() + fall, car.centre.heading);
        add_whole(outline, camera, &Rectangle { centre, ..*car }, BODY);
    }
}

/// A footprint is drawn as it is, and a rectangle as a car.
fn add_body(body: &mut Outline, trim: &mut Trim, camera: &Camera, vehicle: &Vehicle, pose: Pose) {
    if let Some(footprint) = &vehicle.footprint {
        body.polygon(camera.placed(footprint.points(), pose));
    } else {
        let car = Rectangle::body(vehicle, pose);
        add_whole(body, camera, &car, BODY);
        trim.add(camera, &car);
    }
}

impl Painter<'_> {
    /// Each car comes with its obstacle's index, which picks its colour.
    pub fn parked_cars(&mut self, cars: &[(usize, Rectangle)]) {
        let camera = self.camera;
        let (mut shadows, mut trim) = (Outline::default(), Trim::default());
        let mut bodies = Ink::PAINTWORK.map(|ink| (ink, Outline::default()));
        for (index, car) in cars {
            if camera.sees(car.centre.position(), car.length) {
                // Any pattern with a long period will do.
                let shade = (index + index / 3 + index / 7) % bodies.len();
                add_shadow(&mut shadows, &camera, car);
                add_whole(&mut bodies[shade].1, &camera, car, BODY);
                trim.add(&camera, car);
            }
        }
        self.fill(&shadows, Ink::SHADOW);
        for (ink, outline) in &bodies {
            self.fill(outline, *ink);
        }
        trim.paint(self);
    }

    /// Cars of one colour.
    #[cfg(all(target_arch = "wasm32", feature = "page"))]
    pub fn cars(&mut self, cars: &[Rectangle], ink: Ink) {
        let (mut bodies, mut trim) = <(Outline, Trim)>::default();
        for car in cars {
            add_whole(&mut bodies, &self.camera, car, BODY);
            trim.add(&self.camera, car);
        }
        self.fill(&bodies, ink);
        trim.paint(self);
    }

    /// The vehicle itself, with its front wheels turned for `curvature`.
    pub fn vehicle(&mut self, vehicle: &Vehicle, pose: Pose, curvature: f64, ink: Ink) {
        let (camera, car) = (self.camera, Rectangle::body(vehicle, pose));
        let (mut shadow, mut body, mut trim) = <(Outline, Outline, Trim)>::default();
        if vehicle.footprint.is_none() {
            add_shadow(&mut shadow, &camera, &car);
        }
        add_body(&mut body, &mut trim, &camera, vehicle, pose);
        self.fill(&shadow, Ink::SHADOW);
        self.fill(&body, ink);
        trim.paint(self);
        self.fill(&wheels(&camera, vehicle, pose, curvature), Ink::TYRE);
    }

    /// A place where the vehicle was or will be.
    pub fn ghost(&mut self, vehicle: &Vehicle, pose: Pose, ink: Ink) {
        let (mut body, mut trim) = <(Outline, Trim)>::default();
        add_body(&mut body, &mut trim, &self.camera, vehicle, pose);
        self.fill_and_stroke(&body, ink.faded(0.2), Pen::solid(ink, 2.0));
        self.fill(&trim.glass, ink.faded(0.55));
        self.fill(&trim.headlamps, ink);
    }
}

fn wheels(camera: &Camera, vehicle: &Vehicle, pose: Pose, curvature: f64) -> Outline {
    let across = Rectangle::body(vehicle, pose).width;
    let (length, width) = (0.25 * vehicle.wheelbase, 0.125 * across);
    let mut outline = Outline::default();
    for side in [0.45 * across, -0.45 * across] {
        // Ackermann: each front wheel is square to the line from the centre of the turn.
        let steer = libm::atan2(vehicle.wheelbase * curvature, 1.0 - side * curvature);
        for hub in [Pose::new(0.0, side, 0.0), Pose::new(vehicle.wheelbase, side, steer)] {
            let wheel = Rectangle { centre: pose.compose(hub), length, width };
            add_whole(&mut outline, camera, &wheel, &[(-0.5, 0.5, 0.4), (0.5, 0.5, 0.4)]);
        }
    }
    outline
}
