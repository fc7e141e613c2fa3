//! The motions that leave a vertex, and a picture of a control set made of such fans.

use serde::{Deserialize, Serialize};

use super::picture::picture;
use super::{Ink, Outline, Painter, Pen, Theme};
use crate::control_set::ControlSet;
use crate::curve::{Gear, Motion};
use crate::geometry::{Point, Pose, Vector, rotation};
use crate::lattice::{Lattice, Primitive};
use crate::scene::Bounds;

/// Motions from the origin at one heading.
#[derive(Serialize, Deserialize)]
pub(crate) struct Fan {
    pub heading: f64,
    pub spacing: [f64; 2],
    pub rays: Vec<Ray>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Ray {
    /// Its number in whichever list it came from.
    pub index: usize,
    pub points: Vec<[f64; 2]>,
    pub end: Pose,
    pub chosen: bool,
}

impl Fan {
    pub fn new(lattice: &Lattice, heading: f64) -> Self {
        Self { heading, spacing: lattice.spacing, rays: Vec::new() }
    }

    pub fn add(&mut self, lattice: &Lattice, index: usize, primitive: &Primitive, chosen: bool) {
        let start = Pose::new(0.0, 0.0, self.heading);
        let motion = Motion::new(start, Gear::Forward, primitive.shape.clone());
        let end = lattice.pose(primitive.cells, primitive.to);
        self.rays.push(Ray { index, points: motion.points(Pose::default()), end, chosen });
    }

    /// All that its motions reach, and half a cell more.
    pub fn reach(&self) -> Bounds {
        let points = self.rays.iter().flat_map(|ray| &ray.points).map(|&it| Vector::from(it));
        let (min, max) = points.fold((Vector::zeros(), Vector::zeros()), |(min, max), it| {
            (min.inf(&it), max.sup(&it))
        });
        let spare = Vector::from(self.spacing) / 2.0;
        Bounds { min: (min - spare).into(), max: (max + spare).into() }
    }
}

impl Painter<'_> {
    /// The fan over its vertices, with its origin moved to `offset`.
    pub fn fan(&mut self, fan: &Fan, offset: Vector) {
        self.camera.centre -= offset;
        let Bounds { min, max } = fan.reach();
        let cells = |axis: usize| {
            let [first, last] = [min[axis], max[axis]].map(|it| (it / fan.spacing[axis]) as i32);
            (first..=last).map(move |cell| f64::from(cell) * fan.spacing[axis])
        };
        let mut vertices = Outline::default();
        for vertex in cells(0).flat_map(|x| cells(1).map(move |y| [x, y])) {
            vertices.dot(self.camera.pixel(vertex));
        }
        self.fill(&vertices, Ink::TEXT.faded(0.45));
        for (chosen, pen) in [
            (false, Pen::solid(Ink::WALL.faded(0.3), 0.75)),
            (true, Pen::solid(Ink::FORWARD, 1.25)),
        ] {
            let rays = fan.rays.iter().filter(|ray| ray.chosen == chosen);
            self.curves(rays.map(|ray| &ray.points), pen);
        }
        let (origin, turn) = (self.camera.pixel(Point::origin()), rotation(-fan.heading));
        let arrow = [[0.0, 0.0], [-17.0, 7.0], [-13.0, 0.0], [-17.0, -7.0]];
        let arrow = arrow.map(|corner| origin + turn * Vector::from(corner));
        self.fill_and_stroke(
            Outline::default().polygon(arrow),
            Ink::TEXT,
            Pen::solid(Ink::PAPER, 1.0),
        );
        self.camera.centre += offset;
    }
}

/// An SVG picture of a control set: for each start heading, the forward motions that leave it.
/// The other headings are these turned.
pub fn control_set_svg(set: &ControlSet) -> String {
    let lattice = set.lattice();
    let headings = &lattice.headings[..lattice.headings.len() / lattice.symmetry as usize];
    let mut fans: Vec<_> = headings.iter().map(|&heading| Fan::new(lattice, heading)).collect();
    for (index, primitive) in set.primitives().enumerate() {
        if let Some(fan) = fans.get_mut(usize::from(primitive.from.heading)) {
            fan.add(lattice, index, &primitive, true);
        }
    }
    let extent = |fan: &Fan| Vector::from(fan.reach().max) - Vector::from(fan.reach().min);
    let panel = fans.iter().map(extent).fold(Vector::zeros(), |most, it| most.sup(&it)) * 1.15;
    let columns = (fans.len() as f64).sqrt().ceil() as usize;
    let rows = fans.len().div_ceil(columns);
    let bounds =
        Bounds { min: [0.0, -(rows as f64) * panel.y], max: [columns as f64 * panel.x, 0.0] };
    let caption =
        format!("t = {}, size {}, lower bound {}", set.t(), set.size(), set.lower_bound());
    picture(bounds, &caption, Theme::default(), |painter| {
        painter.background(Ink::PAPER);
        for (index, fan) in fans.iter().enumerate() {
            let (column, row) = ((index % columns) as f64, (index / columns) as f64);
            let middle = Vector::new((column + 0.5) * panel.x, -(row + 0.5) * panel.y);
            painter.fan(fan, middle - Vector::from(fan.reach().min) - extent(fan) / 2.0);
            let label = format!("{:.1}°: {} motions", fan.heading.to_degrees(), fan.rays.len());
            let below = Point::from(middle - Vector::new(0.0, 0.47 * panel.y));
            painter.text(&label, painter.camera.pixel(below), 12.0, Ink::TEXT);
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_motion_of_every_start_is_counted_in_the_picture() {
        let set = ControlSet::shipped("zero-curvature").unwrap();
        let svg = control_set_svg(&set);
        let labels = svg.lines().filter_map(|line| line.split_once("°: ")?.1.split_once(' '));
        let drawn: usize = labels.map(|(count, _)| count.parse::<usize>().unwrap()).sum();
        assert_eq!(drawn, set.motion_count());
    }
}
