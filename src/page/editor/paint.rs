//! What the editor adds to the picture: labels, the selection, grips and half-drawn shapes.

use super::handle::LABEL;
use super::input::{Action, Gesture, Handle};
use super::{Editor, Item, Tool};
use crate::draw::{Ink, Outline, Painter, Pen};
use crate::geometry::{Point, Vector, length};

const SELECTION: Ink = Ink::new(0x7c_3a_ed, 0xb7_9c_ff);

fn ink_of(item: Option<Item>) -> Ink {
    match item {
        Some(Item::Start) => Ink::FORWARD,
        Some(Item::Goal | Item::OtherGoal(_) | Item::Via(_)) => Ink::GOAL,
        _ => SELECTION,
    }
}

impl Editor {
    pub fn paint(&self, painter: &mut Painter) {
        if let (Tool::Select, None, Some(pointer)) = (self.tool, &self.gesture, self.hover) {
            let hovered = self.item_at(pointer);
            let outline = self.outline_of(hovered.as_slice());
            painter.stroke(&outline, Pen::solid(ink_of(hovered).faded(0.5), 2.0));
        }
        self.paint_selection(painter);
        for (number, end) in Item::all(self.scene()).take_while(|it| it.is_end()).enumerate() {
            let name = match number {
                0 => "Start",
                1 => "Goal",
                _ => &format!("Goal {number}"),
            };
            let middle = self.label_pixel(end);
            painter.fill(&rounded_box(middle, LABEL, 8.0), ink_of(Some(end)));
            painter.text(name, middle, 11.0, Ink::PAPER);
        }
        for (handle, pixel) in self.handles().into_iter().rev() {
            self.paint_handle(painter, handle, pixel);
        }
        self.paint_draft(painter);
    }

    /// The items' edges, in pixels.
    pub fn outline_of(&self, items: &[Item]) -> Outline {
        let (camera, mut outline) = (self.viewport.camera, Outline::default());
        let scene = self.scene();
        for &item in items {
            let corners = item.corners(scene);
            let pixels = corners.iter().map(|&corner| camera.pixel(corner));
            match item {
                Item::Via(_) => {
                    outline.circle(camera.pixel(item.frame(scene).centre.position()), 12.0)
                }
                _ if corners.is_empty() => {
                    outline.polygon(item.frame(scene).corners().map(|it| camera.pixel(it)))
                }
                _ if item.is_solid(scene) => outline.polygon(pixels),
                _ => outline.polyline(pixels),
            };
            if let Some(moving) = item.moving(scene)
                && let Some(pose) = moving.pose_at(self.time.max(moving.track[0].t))
            {
                outline.polygon(camera.placed(&moving.polygon, pose));
            }
        }
        outline
    }

    fn paint_selection(&self, painter: &mut Painter) {
        let Some(frame) = self.shown_frame() else { return };
        let ink = ink_of(self.selection.first().copied().filter(|_| self.selection.len() == 1));
        painter.stroke(&self.outline_of(&self.selection), Pen::solid(ink, 1.5));
        if self.selection.len() > 1
            || self.reshapable().is_some() && self.selection != [Item::Route]
        {
            let corners = frame.corners().map(|corner| painter.camera.pixel(corner));
            painter.stroke(Outline::default().polygon(corners), Pen::dashed(ink, 1.0, [3.0, 4.0]));
        }
    }

    fn paint_handle(&self, painter: &mut Painter, handle: Handle, pixel: Point) {
        let (mut grip, mut ink) = (Outline::default(), SELECTION);
        match handle {
            Handle::Turn(end) => {
                let frame = end.map(|end| end.frame(self.scene())).or_else(|| self.shown_frame());
                let nose = frame.map(|frame| painter.camera.pixel(frame.places()(0.5, 0.0)));
                ink = ink_of(end);
                let stalk = nose.into_iter().chain([pixel]);
                painter.stroke(Outline::default().polyline(stalk), Pen::solid(ink, 1.5));
                painter.fill_and_stroke(grip.circle(pixel, 8.5), Ink::PAPER, Pen::solid(ink, 1.5));
                return painter.stroke(&turning_arrow(pixel), Pen::solid(ink, 1.4));
            }
            Handle::Size(_) => grip = rounded_box(pixel, Vector::new(4.0, 4.0), 1.5),
            Handle::Corner(_) => drop(grip.circle(pixel, 4.5)),
        }
        painter.fill_and_stroke(&grip, Ink::PAPER, Pen::solid(ink, 1.5));
    }

    fn paint_draft(&self, painter: &mut Painter) {
        let mut corners = self.draft.clone();
        let mut solid = self.tool.least_corners() == Some(3);
        match (&self.gesture, self.hover) {
            (Some(Gesture { action: Action::Marquee, from, .. }), Some(to)) => {
                (corners, solid) = (self.box_between(*from, to).corners().to_vec(), true);
            }
            (Some(Gesture { action: Action::Draw, from, dragged: true }), Some(to))
                if corners.is_empty() =>
            {
                corners = self.dragged_shape(*from, to);
            }
            (None, Some(at)) if matches!(self.tool, Tool::Car | Tool::Goal) => {
                (corners, solid) = (self.new_car(at).corners().to_vec(), true);
            }
            (_, Some(at)) if !corners.is_empty() => {
                corners.push(self.next_corner(corners.last().copied(), at));
            }
            _ => {}
        }
        let camera = painter.camera;
        let (pixels, mut shape) = (corners.iter().map(|&it| camera.pixel(it)), Outline::default());
        if solid && !corners.is_empty() {
            painter.fill(shape.polygon(pixels), SELECTION.faded(0.14));
        } else {
            shape.polyline(pixels);
        }
        painter.stroke(&shape, Pen::solid(SELECTION, 1.5));
        for (index, &corner) in self.draft.iter().enumerate() {
            self.paint_handle(painter, Handle::Corner(index), camera.pixel(corner));
        }
        if let (Some(_), [.., from, to]) = (self.tool.least_corners(), &corners[..])
            && length(to - from) * camera.scale > 8.0
        {
            let at = camera.pixel(from + (to - from) / 2.0) - Vector::new(0.0, 14.0);
            painter.text(&format!("{:.2} m", length(to - from)), at, 11.0, SELECTION);
        }
    }
}

fn rounded_box(middle: Point, half: Vector, radius: f64) -> Outline {
    let signs = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(Vector::from);
    let mut outline = Outline::default();
    outline.rounded(&signs.map(|sign| (middle + half.component_mul(&sign), radius)));
    outline
}

/// Three quarters of a circle, with a barb.
fn turning_arrow(middle: Point) -> Outline {
    let arc = (0..=12).map(|step| {
        let (sin, cos) = libm::sincos(0.5 + 0.42 * f64::from(step));
        middle + Vector::new(cos, sin) * 4.0
    });
    let barb = [[4.0, -4.4], [4.0, -1.4], [1.0, -1.4]].map(|it| middle + Vector::from(it));
    let mut outline = Outline::default();
    outline.polyline(arc).polyline(barb);
    outline
}
