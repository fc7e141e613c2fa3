//! The lab's picture: one start's candidates, and the way to a chosen target.

use std::f64::consts::FRAC_PI_2;

use tsify::Ts;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use super::parcel::unpack;
use super::screen::Screen;
use super::trip::Trip;
use crate::bindings::javascript::thrown::Thrown;
use crate::draw::{Camera, Canvas, Fan, Ink, Outline, Painter, Pen, Ray};
use crate::geometry::{Point, Pose, Vector, length, rotation};

#[wasm_bindgen]
pub struct LabStage {
    canvas: Canvas,
    screen: Screen,
    fan: Option<Fan>,
    trip: Option<Trip>,
}

#[wasm_bindgen]
impl LabStage {
    #[wasm_bindgen(constructor)]
    pub fn new(canvas: HtmlCanvasElement) -> Result<Self, Thrown> {
        Ok(Self { canvas: Canvas::new(canvas)?, screen: Screen::default(), fan: None, trip: None })
    }

    pub fn show(
        &mut self,
        screen: Ts<Screen>,
        fan: Option<Vec<u8>>,
        trip: Option<Ts<Trip>>,
    ) -> Result<(), Thrown> {
        self.screen = screen.to_rust()?;
        self.fan = fan.map(|bytes| unpack(&bytes)).transpose()?;
        self.trip = trip.map(|trip| trip.to_rust()).transpose()?;
        self.turn_upright();
        self.paint();
        Ok(())
    }

    /// The candidate whose tick is nearest to a pixel. Where several share it, each in turn.
    pub fn pick(&self, x: f64, y: f64) -> Option<usize> {
        let fan = self.fan.as_ref()?;
        let camera = camera(fan, self.screen);
        let miss = |ray: &Ray| length(tick(&camera, fan, ray)[1] - Point::new(x, y));
        let least = fan.rays.iter().map(miss).min_by(f64::total_cmp)?;
        self.following(fan.rays.iter().filter(|ray| miss(ray) < least + 0.01))
    }

    /// The next or previous target that no single chosen motion reaches, if there is one.
    #[wasm_bindgen(js_name = nextTarget)]
    pub fn next_target(&self, backwards: bool) -> Option<usize> {
        let rays = &self.fan.as_ref()?.rays;
        let all_chosen = rays.iter().all(|ray| ray.chosen);
        let targets = rays.iter().filter(|ray| all_chosen || !ray.chosen);
        if backwards { self.following(targets.rev()) } else { self.following(targets) }
    }

    /// With x up, the first starts' fans are wider than tall, as screens are.
    fn turn_upright(&mut self) {
        let turn =
            |curve: &mut Vec<[f64; 2]>| curve.iter_mut().for_each(|it| *it = [-it[1], it[0]]);
        self.trip.iter_mut().flat_map(|trip| &mut trip.curves).for_each(turn);
        let Some(fan) = &mut self.fan else { return };
        fan.heading += FRAC_PI_2;
        fan.spacing.reverse();
        for Ray { points, end, .. } in &mut fan.rays {
            turn(points);
            *end = Pose::new(-end.y, end.x, end.heading + FRAC_PI_2);
        }
    }

    fn following<'a>(&self, rays: impl Iterator<Item = &'a Ray>) -> Option<usize> {
        let indexes: Vec<_> = rays.map(|ray| ray.index).collect();
        let current = self.trip.as_ref().map(|trip| trip.candidate);
        let position = indexes.iter().position(|&index| Some(index) == current);
        indexes.get(position.map_or(0, |position| (position + 1) % indexes.len())).copied()
    }

    fn paint(&mut self) {
        let Some(fan) = &self.fan else {
            return self.canvas.clear(self.screen.size(), self.screen.density);
        };
        let mut painter = self.screen.painter(&mut self.canvas, camera(fan, self.screen));
        painter.fan(fan, Vector::zeros());
        for (chosen, ink) in [(false, Ink::WALL), (true, Ink::FORWARD)] {
            let mut ticks = Outline::default();
            for ray in fan.rays.iter().filter(|ray| ray.chosen == chosen) {
                ticks.polyline(tick(&painter.camera, fan, ray));
            }
            painter.stroke(&ticks, Pen::solid(ink, 1.5));
        }
        if let Some(trip) = &self.trip {
            paint_trip(&mut painter, fan, trip);
        }
        painter.scale_bar();
    }
}

fn camera(fan: &Fan, screen: Screen) -> Camera {
    Camera::fitting(fan.reach(), screen.size(), Vector::new(16.0, 52.0))
}

/// A short line from a candidate's end, the way it heads there.
fn tick(camera: &Camera, fan: &Fan, ray: &Ray) -> [Point; 2] {
    let size = (0.3 * fan.spacing[0].min(fan.spacing[1]) * camera.scale).min(16.0);
    let end = camera.pixel(ray.end.position());
    [end, end + rotation(-ray.end.heading) * Vector::x() * size]
}

fn paint_trip(painter: &mut Painter, fan: &Fan, trip: &Trip) {
    let direct = fan.rays.iter().filter(|ray| ray.index == trip.candidate);
    painter.curves(&trip.curves, Pen::solid(Ink::PAPER.faded(0.85), 8.0));
    painter.curves(&trip.curves, Pen::solid(Ink::REVERSE, 3.5));
    painter.curves(direct.map(|ray| &ray.points), Pen::dashed(Ink::TEXT, 1.5, [4.0, 5.0]));
    let mut joints = Outline::default();
    for &end in trip.curves.iter().filter_map(|curve| curve.last()) {
        joints.circle(painter.camera.pixel(end), 5.0);
    }
    painter.fill_and_stroke(&joints, Ink::PAPER, Pen::solid(Ink::REVERSE, 2.5));
}
