//! The grips by which things are turned, sized and reshaped.

use std::borrow::Cow;

use super::input::Handle;
use super::viewport::margin;
use super::{Editor, Item};
use crate::draw::{Cone, Rectangle};
use crate::geometry::{Point, Pose, Vector, rotation};

/// An outline traced from a map has too many corners to grip one by one.
pub(super) const MAX_CORNERS: usize = 64;
/// Pixels from a frame's front to the grip that turns it.
const STALK: f64 = 22.0;
/// Pixels by which a frame stands off from a shape whose corners have grips too.
const STAND_OFF: f64 = 14.0;
/// Half the size of an end's label, in pixels.
pub(super) const LABEL: Vector = Vector::new(21.0, 9.5);

impl Editor {
    /// The selection's corners, if they can be moved one by one.
    pub(super) fn reshapable(&self) -> Option<Cow<'_, [[f64; 2]]>> {
        let (item, scene) = (self.only_selected()?, self.scene());
        let is_rigid = |obstacle| Rectangle::of(obstacle).is_some() || Cone::of(obstacle).is_some();
        let corners = item.corners(scene);
        let few = (1..=MAX_CORNERS).contains(&corners.len());
        (few && !item.obstacle(scene).is_some_and(is_rigid)).then_some(corners)
    }

    /// Whether the selection has a grip of its own to turn it by.
    fn is_turnable(&self) -> bool {
        match self.only_selected() {
            Some(Item::Start | Item::Goal | Item::Bounds | Item::Route) => false,
            Some(Item::Via(index)) => self.scene().via[index].heading.is_some(),
            item => item.and_then(|item| Cone::of(item.obstacle(self.scene())?)).is_none(),
        }
    }

    /// The selection's frame as it is drawn.
    pub(super) fn shown_frame(&self) -> Option<Rectangle> {
        let frame = self.selection_frame()?;
        let extra = self.reshapable().map_or(0.0, |_| 2.0 * STAND_OFF / self.viewport.camera.scale);
        Some(Rectangle { length: frame.length + extra, width: frame.width + extra, ..frame })
    }

    /// Every grip with its pixel, the topmost first.
    pub(super) fn handles(&self) -> Vec<(Handle, Point)> {
        let camera = self.viewport.camera;
        let stalk = |frame: Rectangle| {
            let reach = frame.length / 2.0 + STALK / camera.scale;
            camera.pixel(frame.centre.compose(Pose::new(reach, 0.0, 0.0)).position())
        };
        let corners = self.reshapable().unwrap_or_default();
        let corners = corners.iter().enumerate();
        let mut handles: Vec<_> =
            corners.map(|(index, &corner)| (Handle::Corner(index), camera.pixel(corner))).collect();
        if let Some(frame) = self.shown_frame() {
            if self.is_turnable() {
                handles.push((Handle::Turn(None), stalk(frame)));
            }
            let place = frame.places();
            handles.extend(self.sizable_sides(&frame).into_iter().map(|sides| {
                (Handle::Size(sides), camera.pixel(place(sides[0] / 2.0, sides[1] / 2.0)))
            }));
        }
        for end in [Item::Goal, Item::Start] {
            handles.push((Handle::Turn(Some(end)), stalk(end.frame(self.scene()))));
        }
        handles
    }

    /// Leaves out the grips that would crowd a frame that is small on the screen.
    fn sizable_sides(&self, frame: &Rectangle) -> Vec<[f64; 2]> {
        let pixels = Vector::new(frame.length, frame.width) * self.viewport.camera.scale;
        let sizable = self.only_selected().is_some_and(|item| match item {
            Item::Obstacle(_) => item.moving(self.scene()).is_none(),
            _ => item.is_ground() && item != Item::Route,
        });
        let segment = self.reshapable().is_some_and(|corners| corners.len() < 3);
        let mut sides = Vec::new();
        if sizable && !segment && pixels.max() > 36.0 {
            sides.extend([[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]]);
            if pixels.min() > 48.0 {
                sides.extend([[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]]);
            }
        }
        sides
    }

    /// The middle of an end's label: behind its tail, or above it if the picture ends there
    /// or the toolbar is in the way.
    pub(super) fn label_pixel(&self, end: Item) -> Point {
        let (camera, frame) = (self.viewport.camera, end.frame(self.scene()));
        let back = rotation(-frame.centre.heading) * -Vector::x();
        let behind =
            camera.pixel(frame.places()(-0.5, 0.0)) + back * (5.0 + back.abs().dot(&LABEL));
        let inside =
            behind.x.min(camera.size.x - LABEL.x).max(margin(camera.size).x + LABEL.x / 2.0);
        if inside == behind.x || !camera.sees(frame.centre.position(), 0.0) {
            return behind;
        }
        let top = frame.corners().map(|corner| camera.pixel(corner).y).into_iter().reduce(f64::min);
        Point::new(inside, top.unwrap_or(behind.y) - LABEL.y - 6.0)
    }
}

/// The frame with the named sides moved by `by`, and the others where they were.
pub(super) fn resized(frame: &Rectangle, sides: [f64; 2], by: Vector) -> Rectangle {
    let by = rotation(-frame.centre.heading) * by;
    // A side stops short of the opposite one, so nothing is ever turned inside out.
    let grow = |size: f64, change: f64| change.max(-0.98 * size);
    let (longer, wider) = (grow(frame.length, by.x * sides[0]), grow(frame.width, by.y * sides[1]));
    let shift = Pose::new(longer * sides[0] / 2.0, wider * sides[1] / 2.0, 0.0);
    let (length, width) = (frame.length + longer, frame.width + wider);
    Rectangle { centre: frame.centre.compose(shift), length, width }
}
