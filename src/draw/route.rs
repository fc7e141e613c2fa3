//! A path, drawn so that gears and stops can be told apart without colour.

use super::{Ink, Outline, Painter, Pen, Rectangle};
use crate::curve::Gear;
use crate::error::Error;
use crate::geometry::{Point, Pose, Vector, length};
use crate::trajectory::{Path, Sample};
use crate::vehicle::Vehicle;

/// Pixels between the arrowheads that show the way of travel.
const ARROW_SPACING: f64 = 110.0;

/// Samples close enough to draw as straight lines, and not too many however long the path.
pub(crate) fn drawing_samples(path: &Path, vehicle: &Vehicle) -> Result<Vec<Sample>, Error> {
    path.sample((0.02 / vehicle.max_curvature).max(path.length() / 4000.0))
}

impl Painter<'_> {
    /// Forward is a solid line and reverse a dashed one; each stop is a ring.
    pub fn route(&mut self, samples: &[Sample]) {
        let camera = self.camera;
        let pixel = |sample: &Sample| camera.pixel([sample.x, sample.y]);
        let mut halo = Outline::default();
        self.stroke(
            halo.polyline(samples.iter().map(pixel)),
            Pen::solid(Ink::PAPER.faded(0.7), 6.0),
        );
        for stretch in samples.chunk_by(|a, b| a.gear == b.gear) {
            let pen = match stretch[0].gear {
                Gear::Forward => Pen::solid(Ink::FORWARD, 3.0),
                Gear::Reverse => Pen::dashed(Ink::REVERSE, 3.0, [4.0, 6.5]),
            };
            let pixels: Vec<_> = stretch.iter().map(pixel).collect();
            self.stroke(Outline::default().polyline(pixels.iter().copied()), pen);
            self.fill(&arrowheads(&pixels), pen.ink);
        }
        let mut stops = Outline::default();
        for pair in samples.windows(2).filter(|pair| pair[0].s == pair[1].s) {
            stops.circle(pixel(&pair[0]), 4.5);
        }
        self.fill_and_stroke(&stops, Ink::PAPER, Pen::solid(Ink::TEXT, 2.0));
    }

    /// All the ground that the body passes over.
    pub fn swept_body(&mut self, vehicle: &Vehicle, samples: &[Sample]) {
        let size = Rectangle::body(vehicle, Pose::default()).length;
        // Leaving out a footprint shows only once its corners have swung by about a pixel.
        let least_turn = 1.0 / (size * self.camera.scale);
        // A footprint may have thin parts, between which longer steps would leave gaps.
        let longest_step = if vehicle.footprint.is_some() { 0.0 } else { size / 2.0 };
        let (mut swept, outline) = (Outline::default(), vehicle.outline());
        for stretch in samples.chunk_by(|a, b| a.gear == b.gear) {
            let mut drawn: Option<&Sample> = None;
            for (index, sample) in stretch.iter().enumerate() {
                let moved = drawn.is_none_or(|drawn| {
                    sample.s - drawn.s > longest_step
                        || (sample.heading - drawn.heading).abs() > least_turn
                });
                if moved || index + 1 == stretch.len() {
                    let body = Rectangle::body(vehicle, sample.pose());
                    if self.camera.sees(body.centre.position(), size + body.width) {
                        swept.polygon(self.camera.placed(outline.points(), sample.pose()));
                    }
                    drawn = Some(sample);
                }
            }
        }
        self.fill(&swept, Ink::FORWARD.faded(0.12));
    }
}

/// Evenly spread along a stretch; one that is too short has none.
fn arrowheads(pixels: &[Point]) -> Outline {
    let total: f64 = pixels.windows(2).map(|pair| length(pair[1] - pair[0])).sum();
    let spacing = total / (total / ARROW_SPACING + 0.7).floor();
    let (mut outline, mut until_next) = (Outline::default(), spacing / 2.0);
    for pair in pixels.windows(2) {
        let step = pair[1] - pair[0];
        until_next -= length(step);
        if until_next < 0.0 {
            until_next = spacing + until_next.max(-spacing / 2.0);
            let ahead = step * (6.5 / length(step));
            let (tail, aside) = (pair[1] - ahead * 0.8, Vector::new(-ahead.y, ahead.x) * 0.9);
            outline.polygon([pair[1] + ahead, tail + aside, pair[1] - ahead * 0.3, tail - aside]);
        }
    }
    outline
}
