//! The body in its own frame, and its distance to an edge.

use super::edge::{AlignedBox, Edge, OrientedBox, encloses, sides};
use crate::geometry::{Compare, Frame, Point, Vector, length};
use crate::vehicle::Vehicle;

/// The points along each axis at which a footprint is tried for its largest disc.
const DISC_TRIALS: u32 = 24;

/// A vehicle's outline and margin, with the rear axle at the origin and the nose towards +x.
#[derive(Debug, Clone)]
pub(crate) struct Body {
    /// The box around it.
    pub extent: AlignedBox,
    /// The outline, counter-clockwise. It is empty when the body is its whole box.
    pub sides: Vec<Edge>,
    pub margin: f64,
    /// The distance from the rear axle to the box's farthest corner.
    pub reach: f64,
    /// The scale of its manoeuvres: its length, or the room that it needs to turn if that is more.
    pub size: f64,
    /// The centre of the largest disc that the body covers, as near to the rear axle as it fits.
    pub disc_centre: Point,
    pub disc_radius: f64,
}

/// Where the body and an edge are nearest, in the body's frame.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Contact {
    /// Negative where they overlap.
    pub gap: f64,
    pub point: Point,
    /// The unit vector along which moving the body at `point` widens the gap.
    pub away: Vector,
}

impl Body {
    pub fn of(vehicle: &Vehicle) -> Self {
        let outline = vehicle.outline();
        let mut sides: Vec<[Point; 2]> = sides(outline.points(), true).collect();
        let extent = AlignedBox::around(sides.iter().map(|side| side[0]));
        let area: f64 = sides.iter().map(|[a, b]| a.coords.perp(&b.coords) / 2.0).sum();
        if area.abs() >= extent.size().product() * (1.0 - 1e-12) {
            sides.clear();
        }
        let turned = |[a, b]: [Point; 2]| if area < 0.0 { [b, a] } else { [a, b] };
        let sides: Vec<Edge> = sides.into_iter().map(turned).map(Edge::new).collect();
        let (disc_centre, disc_radius) = largest_disc(extent, &sides);
        let reach = length(extent.min.coords.abs().sup(&extent.max.coords.abs()));
        let size = extent.size().x.max(vehicle.limits().turning_room());
        Self { extent, sides, margin: vehicle.margin, reach, size, disc_centre, disc_radius }
    }

    #[inline]
    pub fn length(&self) -> f64 {
        self.extent.size().x
    }

    #[inline]
    pub fn width(&self) -> f64 {
        self.extent.size().y
    }

    /// The middle of its box.
    #[inline]
    pub fn centre(&self) -> Point {
        let AlignedBox { min, max } = self.extent;
        Point::new(0.5 * (min.x + max.x), 0.5 * (min.y + max.y))
    }

    /// The x of the tail and of the nose, with the margin.
    #[inline]
    pub fn span(&self) -> [f64; 2] {
        [self.extent.min.x - self.margin, self.extent.max.x + self.margin]
    }

    /// The sideways distance, beyond the margin, from the box to an edge that lies beside it.
    #[inline]
    pub fn clearance_beside(&self, [a, b]: [Point; 2]) -> f64 {
        let AlignedBox { min, max } = self.extent;
        (a.y.lesser(b.y) - max.y).greater(min.y - a.y.greater(b.y)) - self.margin
    }

    /// Its box at a pose, grown along and across the body.
    #[inline]
    pub fn oriented_box(&self, frame: &Frame, growth: Vector) -> OrientedBox {
        OrientedBox {
            centre: frame * self.centre(),
            axis: Vector::new(frame.rotation.re, frame.rotation.im),
            half_size: self.extent.size() / 2.0 + growth,
        }
    }

    /// A box that the body covers wholly.
    pub fn covered(&self) -> AlignedBox {
        if self.sides.is_empty() {
            return self.extent;
        }
        AlignedBox::around([self.disc_centre])
            .grown(self.disc_radius * std::f64::consts::FRAC_1_SQRT_2)
    }

    /// The vector from the box's nearest point to `point`.
    #[inline]
    pub fn outward(&self, point: Point) -> Vector {
        let AlignedBox { min, max } = self.extent;
        point
            - Point::new(point.x.greater(min.x).lesser(max.x), point.y.greater(min.y).lesser(max.y))
    }

    /// The widest gap between the box and the edge along their axes: at most their distance, and
    /// positive exactly when they are apart.
    #[inline]
    pub fn separation(&self, edge: &Edge) -> f64 {
        let (AlignedBox { min, max }, [a, b]) = (self.extent, edge.ends);
        let ahead = (a.x.lesser(b.x) - max.x).greater(min.x - a.x.greater(b.x));
        let beside = (a.y.lesser(b.y) - max.y).greater(min.y - a.y.greater(b.y));
        let extent = edge.normal.abs().dot(&(max - min)) / 2.0;
        ahead.greater(beside).greater(edge.offset_of(self.centre()).abs() - extent)
    }

    #[inline]
    pub fn contact(&self, edge: &Edge) -> Contact {
        if self.sides.is_empty() { self.box_contact(edge) } else { self.outline_contact(edge) }
    }

    #[inline]
    fn box_contact(&self, edge: &Edge) -> Contact {
        let (AlignedBox { min, max }, [a, b]) = (self.extent, edge.ends);
        let away = edge.normal * 1.0_f64.copysign(edge.offset_of(self.centre()));
        let point = Point::new(
            if away.x > 0.0 { min.x } else { max.x },
            if away.y > 0.0 { min.y } else { max.y },
        );
        let by_corner = Contact { gap: away.dot(&(point - a)), point, away };
        if by_corner.gap > 0.0 && (point - a).dot(&(b - a)) * (point - b).dot(&(b - a)) < 0.0 {
            return by_corner;
        }
        if self.separation(edge) > 0.0 {
            let [first, second] = edge.ends.map(|end| (end, self.outward(end)));
            let (end, outward) =
                if first.1.norm_squared() < second.1.norm_squared() { first } else { second };
            let gap = length(outward);
            return Contact { gap, point: end - outward, away: -outward / gap };
        }
        // They overlap, and the shortest way out counts.
        let faces =
            [Vector::x(), Vector::y()].into_iter().flat_map(|axis| [(axis, min), (-axis, max)]);
        faces.fold(by_corner, |best, (away, corner)| {
            let point = if away.dot(&(a - b)) > 0.0 { a } else { b };
            let gap = away.dot(&(corner - point));
            if gap > best.gap { Contact { gap, point, away } } else { best }
        })
    }

    fn outline_contact(&self, edge: &Edge) -> Contact {
        let mut nearest = Contact { gap: f64::INFINITY, point: edge.ends[0], away: edge.normal };
        for side in &self.sides {
            let contact = if side.crosses(edge) {
                crossing_contact(side, edge)
            } else {
                let [point, other] = side.nearest_points(edge);
                let gap = length(point - other);
                Contact {
                    gap,
                    point,
                    away: if gap > 0.0 { (point - other) / gap } else { side.normal },
                }
            };
            if contact.gap < nearest.gap {
                nearest = contact;
            }
        }
        if nearest.gap > 0.0 && encloses(self.sides.iter().map(|side| side.ends), edge.ends[0]) {
            nearest = Contact { gap: -nearest.gap, away: -nearest.away, ..nearest };
        }
        nearest
    }
}

/// The shortest way to part a side from an edge that crosses it.
fn crossing_contact(side: &Edge, edge: &Edge) -> Contact {
    let point = edge.ends[usize::from(side.offset_of(edge.ends[1]) > 0.0)];
    let by_end = Contact { gap: -side.offset_of(point), point, away: side.normal };
    side.ends.into_iter().fold(by_end, |best, point| {
        let offset = edge.offset_of(point);
        let by_corner = Contact { gap: -offset.abs(), point, away: -edge.normal * offset.signum() };
        if by_corner.gap > best.gap { by_corner } else { best }
    })
}

fn largest_disc(extent: AlignedBox, sides: &[Edge]) -> (Point, f64) {
    if sides.is_empty() {
        let radius = extent.size().min() / 2.0;
        let AlignedBox { min, max } = extent.grown(-radius);
        return (Point::origin().sup(&min).inf(&max), radius);
    }
    let share = |index: u32| f64::from(index) / f64::from(DISC_TRIALS);
    let grid = (0..DISC_TRIALS * DISC_TRIALS).map(|index| {
        let shares = Vector::new(share(index / DISC_TRIALS), share(index % DISC_TRIALS));
        extent.min + extent.size().component_mul(&shares)
    });
    // A body too thin for the grid still has room just inside its sides.
    let inset = 1e-3 * extent.size().min();
    let rim = sides.iter().map(|side| side.ends[0].lerp(&side.ends[1], 0.5) + side.normal * inset);
    let inside = grid.chain(rim).filter(|&at| encloses(sides.iter().map(|side| side.ends), at));
    let discs = inside.map(|centre| {
        let distances = sides.iter().map(|side| length(side.nearest_to(centre) - centre));
        (centre, distances.fold(f64::MAX, f64::min))
    });
    let merit = |&(centre, radius): &(Point, f64)| radius - 1e-3 * length(centre.coords);
    discs.max_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap_or((sides[0].ends[0], 0.0))
}
