//! Panning and zooming.

use crate::draw::{Camera, Rectangle};
use crate::geometry::{Point, Pose, Vector};
use crate::scene::{Bounds, Scene};

/// Pixels to the metre.
const SCALES: std::ops::RangeInclusive<f64> = 1e-3..=5e3;

/// Pixels. A shorter vehicle cannot be told from the traffic.
const LEAST_VEHICLE: f64 = 20.0;

pub(crate) struct Viewport {
    pub camera: Camera,
    /// What the view is kept fitted to as its size changes, until it is panned or zoomed.
    fitted: Option<Bounds>,
}

impl Viewport {
    pub fn new(bounds: Bounds) -> Self {
        Self { camera: fitting(bounds, Vector::new(1000.0, 600.0)), fitted: Some(bounds) }
    }

    pub fn fit(&mut self, bounds: Bounds) {
        *self = Self { camera: fitting(bounds, self.camera.size), fitted: Some(bounds) };
    }

    pub fn resize(&mut self, size: Vector) {
        self.camera.size = size;
        if let Some(bounds) = self.fitted {
            self.fit(bounds);
        }
    }

    /// The place that a pixel shows.
    pub fn place(&self, pixel: Point) -> Point {
        let offset = (pixel.coords - self.camera.size / 2.0) / self.camera.scale;
        self.camera.centre + Vector::new(offset.x, -offset.y)
    }

    /// Moves the picture by some pixels.
    pub fn pan(&mut self, by: Vector) {
        self.camera.centre -= Vector::new(by.x, -by.y) / self.camera.scale;
        self.fitted = None;
    }

    /// Magnifies the picture about a pixel.
    pub fn zoom(&mut self, factor: f64, about: Point) {
        let anchor = self.place(about);
        self.camera.scale = (self.camera.scale * factor).clamp(*SCALES.start(), *SCALES.end());
        self.pan(about - self.camera.pixel(anchor));
    }

    /// Shows all of a scene, or the start of a road on which the vehicle would then be a speck.
    pub fn open(&mut self, scene: &Scene) {
        self.fit(scene.bounds);
        let body = Rectangle::body(&scene.vehicle, scene.start.pose);
        if scene.is_road() && body.length * self.camera.scale < LEAST_VEHICLE {
            self.camera.scale = (2.0 * LEAST_VEHICLE / body.length).min(*SCALES.end());
            let ahead = 0.25 * self.camera.size.min() / self.camera.scale;
            self.camera.centre = body.centre.compose(Pose::new(ahead, 0.0, 0.0)).position();
            self.fitted = None;
        }
    }

    /// In a close view, pans with what moves from one place to another, once that is `leeway` of
    /// the picture past its middle. What is out of sight is not chased.
    pub fn follow(&mut self, from: Point, to: Point, leeway: f64) {
        let (camera, step) = (self.camera, to - from);
        if self.fitted.is_none() && camera.sees(from, 0.0) {
            let (reach, offset) = (leeway * camera.size / camera.scale, to - camera.centre);
            for axis in [0, 1] {
                let beyond = offset[axis] * step[axis].signum() - reach[axis];
                self.camera.centre[axis] +=
                    beyond.clamp(0.0, step[axis].abs()).copysign(step[axis]);
            }
        }
    }

    /// Brings a place to the middle if it is out of sight.
    pub fn reveal(&mut self, place: Point) {
        if !self.camera.sees(place, 0.0) {
            self.camera.centre = place;
            self.fitted = None;
        }
    }
}

fn fitting(bounds: Bounds, size: Vector) -> Camera {
    Camera::fitting(bounds, size, margin(size))
}

/// The pixels at each edge of a picture that the floating controls may cover.
pub(super) fn margin(size: Vector) -> Vector {
    if size.x < 700.0 { Vector::new(12.0, 52.0) } else { Vector::new(98.0, 66.0) }
}
