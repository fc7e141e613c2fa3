//! Traffic as boxes at evenly spaced instants: the quick view that search and optimisers take.
//! The finished path is then proved clear against the tracks themselves.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::geometry::{Compare, Point, Vector, length, rotation};
use crate::world::tracks::{Mover, Traffic};
use crate::world::{AlignedBox, Body};

/// A box that moves in a straight line.
#[derive(Debug, Clone, Copy)]
pub(super) struct MovingBox {
    pub centre: Point,
    /// The unit vector along its length.
    pub axis: Vector,
    /// Half of its length and of its width.
    pub half: Vector,
    pub velocity: Vector,
}

/// The distances between two boxes, along the first one's axis, across it, and in the best direction.
#[derive(Debug, Clone, Copy)]
pub(super) struct BoxGaps {
    pub along: f64,
    pub across: f64,
    pub best: f64,
}

impl MovingBox {
    /// The body's box with its margin, when the rear axle is at `position`.
    #[inline]
    pub fn body(body: &Body, position: Point, axis: Vector, speed: f64) -> Self {
        let centre = body.centre();
        Self {
            centre: position + axis * centre.x + Vector::new(-axis.y, axis.x) * centre.y,
            axis,
            half: body.extent.size() / 2.0 + Vector::repeat(body.margin),
            velocity: axis * speed,
        }
    }

    /// A mover's box at `time`, if it exists within `window` of then.
    pub fn of(mover: &Mover, time: f64, window: f64) -> Option<Self> {
        let [born, gone] = mover.lifetime();
        if time + window < born || time - window > gone {
            return None;
        }
        let known = time.min(gone.next_down()).max(born);
        let moment = mover.at(known);
        let AlignedBox { min, max } = AlignedBox::around(mover.polygon.iter().copied());
        let turned = rotation(moment.pose.heading);
        let middle = turned * (min.coords + max.coords) / 2.0;
        let swing = (moment.turn_rate.abs() * window).min(1.0);
        Some(Self {
            centre: moment.pose.position() + middle + moment.velocity * (time - known),
            axis: turned * Vector::x(),
            half: (max - min) / 2.0 + swing * max.coords.sup(&-min.coords).yx(),
            velocity: moment.velocity,
        })
    }

    /// The least gaps from `window` before the instant to `window` after it.
    #[inline]
    pub fn gaps(&self, other: &Self, window: f64) -> BoxGaps {
        let (apart, drift) =
            (other.centre - self.centre, (other.velocity - self.velocity) * window);
        let (cos, sin) = (self.axis.dot(&other.axis).abs(), self.axis.perp(&other.axis).abs());
        let gaps = |own: &Self, far: &Self| {
            let along = own.axis.dot(&apart).abs() - own.axis.dot(&drift).abs();
            let across = own.axis.perp(&apart).abs() - own.axis.perp(&drift).abs();
            [
                along - own.half.x - cos * far.half.x - sin * far.half.y,
                across - own.half.y - sin * far.half.x - cos * far.half.y,
            ]
        };
        let ([along, across], [x, y]) = (gaps(self, other), gaps(other, self));
        BoxGaps { along, across, best: along.greater(across).greater(x.greater(y)) }
    }

    /// Whether the boxes are certainly more than `distance` apart, but for their movement.
    #[inline]
    pub fn is_beyond(&self, other: &Self, distance: f64) -> bool {
        let least = distance + (self.half.x + self.half.y) + (other.half.x + other.half.y);
        (other.centre - self.centre).norm_squared() > least * least
    }

    pub fn speed(&self) -> f64 {
        length(self.velocity)
    }

    pub fn edges(&self) -> [[Point; 2]; 4] {
        let (along, across) = (self.axis * self.half.x, self.axis.yx() * self.half.y);
        let across = Vector::new(-across.x, across.y);
        let [a, b, c, d] = [along + across, across - along, -along - across, along - across]
            .map(|corner| self.centre + corner);
        [[a, b], [b, c], [c, d], [d, a]]
    }
}

/// The boxes of each instant, worked out when it is first asked for.
#[derive(Debug, Clone)]
pub(super) struct Occupancy {
    /// The seconds from one instant to the next.
    pub interval: f64,
    instants: FxHashMap<u64, Range<usize>>,
    boxes: Vec<MovingBox>,
}

impl Occupancy {
    pub fn new(interval: f64) -> Self {
        Self { interval, instants: FxHashMap::default(), boxes: Vec::new() }
    }

    /// The instants after `from`, up to the first that covers `to`.
    pub fn between(&self, from: f64, to: f64) -> Range<u64> {
        let next = |time: f64| ((time / self.interval + 0.5) as u64).saturating_add(1);
        next(from)..next(to)
    }

    pub fn at(&mut self, traffic: &Traffic, instant: u64) -> &[MovingBox] {
        let range = self.instants.entry(instant).or_insert_with(|| {
            let (first, time) = (self.boxes.len(), instant as f64 * self.interval);
            let movers = traffic.movers().iter();
            self.boxes.extend(movers.filter_map(|it| MovingBox::of(it, time, self.interval / 2.0)));
            first..self.boxes.len()
        });
        &self.boxes[range.clone()]
    }
}
