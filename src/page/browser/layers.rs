//! A plan and the method behind it, drawn between the lot and the vehicle.

use serde::{Deserialize, Serialize};
use tsify::Tsify;

use crate::draw::{Ink, Outline, Painter, Pen};
use crate::geometry::{Point, Pose, Vector, length, rotation};
use crate::scene::{Bounds, End, Scene};
use crate::trajectory::Sample;

pub const FAULT: Ink = Ink::new(0xdc_26_26, 0xff_6b_6b);
pub const PRIMITIVE: Ink = Ink::new(0x93_33_ea, 0xc9_9b_ff);
pub const SHORTCUT: Ink = Ink::new(0xb4_7d_00, 0xf5_d0_4c);
/// For the paper's planner, Hybrid A* and smoothed Hybrid A*.
pub const RIVALS: [Pen; 3] = [
    Pen::solid(PRIMITIVE, 2.0),
    Pen::dashed(Ink::new(0xdb_27_77, 0xff_7a_b8), 2.5, [0.1, 5.0]),
    Pen::dashed(Ink::new(0x0e_74_90, 0x4f_d8_ee), 2.0, [12.0, 5.0]),
];

/// Which of them are shown.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, Tsify)]
#[serde(default)]
#[allow(clippy::struct_excessive_bools)]
pub struct Layers {
    swept: bool,
    lattice: bool,
    primitives: bool,
    trees: bool,
    unsmoothed: bool,
    shortcuts: bool,
}

/// What a worker knows about a plan.
#[derive(Default, Serialize, Deserialize)]
pub struct Drawing {
    pub samples: Vec<Sample>,
    pub unsmoothed: Vec<Sample>,
    /// Each edge's root, whether it is a primitive, and its curve, in the order they grew.
    pub tree: Vec<(End, bool, Vec<[f64; 2]>)>,
    pub shortcuts: Vec<Vec<[f64; 2]>>,
    pub grid: Option<Grid>,
    /// Boxes of the distance-time plane that traffic blocks.
    pub blocked: Vec<[f64; 4]>,
}

#[derive(Serialize, Deserialize)]
pub struct Grid {
    pub origin: Pose,
    pub spacing: [f64; 2],
    pub headings: Vec<f64>,
}

#[derive(Default)]
pub struct Overlay {
    pub layers: Layers,
    pub drawing: Drawing,
    pub primitives: Vec<Vec<[f64; 2]>>,
    pub rivals: [Vec<Sample>; 3],
    /// While the search is replayed, the part of the trees that has grown.
    pub growth: Option<f64>,
    /// Whether the scene has changed since.
    pub stale: bool,
}

impl Overlay {
    pub fn paint(&self, painter: &mut Painter, scene: &Scene) {
        let Self { layers, drawing, .. } = self;
        if let Some(grid) = drawing.grid.as_ref().filter(|_| layers.lattice) {
            grid.paint(painter, scene.bounds);
        }
        painter.opacity = if self.stale { 0.35 } else { 1.0 };
        if layers.trees {
            self.paint_trees(painter);
            if self.growth.is_some() {
                return;
            }
        }
        if layers.swept {
            painter.swept_body(&scene.vehicle, &drawing.samples);
        }
        if layers.primitives {
            painter.curves(
                &self.primitives,
                Pen::solid(
                    PRIMITIVE.faded(0.7),
                    if self.primitives.len() < 100 { 1.75 } else { 1.0 },
                ),
            );
        }
        if layers.shortcuts {
            painter.curves(&drawing.shortcuts, Pen::solid(SHORTCUT.faded(0.85), 1.5));
        }
        painter.route(&drawing.samples);
        if layers.unsmoothed {
            painter.curves([&points(&drawing.unsmoothed)], Pen::solid(Ink::TEXT, 1.5));
        }
        for (samples, pen) in self.rivals.iter().zip(RIVALS) {
            painter.curves([&points(samples)], pen);
        }
    }

    fn paint_trees(&self, painter: &mut Painter) {
        let tree = &self.drawing.tree;
        let grown = (tree.len() as f64 * self.growth.unwrap_or(1.0)).ceil() as usize;
        for (root, ink) in [(End::Start, Ink::FORWARD), (End::Goal, Ink::GOAL)] {
            for (on_lattice, width) in [(false, 1.0), (true, 2.0)] {
                let edges = tree.iter().take(grown).filter(|it| (it.0, it.1) == (root, on_lattice));
                painter.curves(edges.map(|edge| &edge.2), Pen::solid(ink.faded(0.6), width));
            }
        }
    }
}

fn points(samples: &[Sample]) -> Vec<[f64; 2]> {
    samples.iter().map(|sample| [sample.x, sample.y]).collect()
}

impl Grid {
    /// Far out, every second vertex is left out, then three in four, and so on. Close in, each
    /// shows its headings.
    fn paint(&self, painter: &mut Painter, bounds: Bounds) {
        let (camera, frame) = (painter.camera, self.origin.frame());
        let mut spacing = Vector::from(self.spacing);
        while spacing.min() * camera.scale < 8.0 {
            spacing *= 2.0;
        }
        let middle = frame.inverse_transform_point(&camera.centre).coords.component_div(&spacing);
        let reach = spacing.map(|step| (length(camera.size) / (2.0 * camera.scale * step)).ceil());
        let (mut dots, mut spokes) = (Outline::default(), Outline::default());
        let roomy = spacing.min() * camera.scale > 36.0;
        let ways = self.headings.iter().filter(|_| roomy);
        let ways: Vec<_> =
            ways.map(|it| rotation(-self.origin.heading - it) * Vector::x()).collect();
        for row in -reach.y as i32..=reach.y as i32 {
            for column in -reach.x as i32..=reach.x as i32 {
                let cell = middle.map(f64::round) + Vector::new(column.into(), row.into());
                let vertex = frame * Point::from(cell.component_mul(&spacing));
                let inside = Point::from(bounds.min) <= vertex && vertex <= Point::from(bounds.max);
                if inside && camera.sees(vertex, 0.0) {
                    let pixel = camera.pixel(vertex);
                    dots.dot(pixel);
                    for way in &ways {
                        spokes.polyline([pixel + way * 4.0, pixel + way * 9.0]);
                    }
                }
            }
        }
        painter.stroke(&spokes, Pen::solid(Ink::TEXT.faded(0.3), 0.75));
        painter.fill(&dots, Ink::TEXT.faded(0.5));
    }
}
