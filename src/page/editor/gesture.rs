//! What pressing, dragging and releasing do.

use rustc_hash::FxHashSet;

use super::corners::move_corner;
use super::handle::{LABEL, resized};
use super::input::{Action, Gesture, Handle, Pointer};
use super::item::{distance_outside, enclosing};
use super::tidy::tidy_point;
use super::{Editor, Item, Tool};
use crate::draw::Rectangle;
use crate::error::Error;
use crate::geometry::{Pose, bearing, length};
use crate::scene::Scene;

impl Editor {
    /// Whether the scene is being changed by a drag.
    pub fn is_dragging(&self) -> bool {
        matches!(self.gesture, Some(Gesture { action: Action::Edit { .. }, dragged: true, .. }))
    }

    /// The obstacles being dragged. They are drawn apart, so that the lot need not be in each frame.
    pub fn lifted(&self) -> FxHashSet<usize> {
        let dragged = self.selection.iter().filter(|_| self.is_dragging());
        dragged
            .filter_map(|item| if let Item::Obstacle(index) = item { Some(*index) } else { None })
            .collect()
    }

    /// The CSS cursor for where the pointer is.
    pub fn cursor(&self) -> &'static str {
        match (self.hover, &self.gesture) {
            _ if self.tool != Tool::Select => "crosshair",
            (_, Some(Gesture { dragged: true, .. })) => "grabbing",
            (Some(pointer), _) if self.handle_at(pointer).is_some() => "pointer",
            (Some(pointer), _) if self.item_at(pointer).is_some_and(|it| !it.is_ground()) => "grab",
            _ => "default",
        }
    }

    pub fn press(&mut self, pointer: Pointer) {
        self.hover = Some(pointer);
        let action = match self.tool {
            Tool::Select => self.grab(pointer),
            tool if tool.least_corners().is_some() => Action::Draw,
            _ => {
                self.add_at(pointer);
                self.edit_action(None)
            }
        };
        self.gesture = Some(Gesture { action, from: pointer, dragged: false });
    }

    pub fn move_to(&mut self, pointer: Pointer) {
        let previous = self.hover.replace(pointer).unwrap_or(pointer);
        let Some(mut gesture) = self.gesture.take() else { return };
        let last = if gesture.dragged { previous } else { gesture.from };
        gesture.dragged |= length(pointer.pixel() - last.pixel()) > pointer.reach() * 0.4;
        match &gesture.action {
            _ if !gesture.dragged => {}
            Action::Pan(_) => self.viewport.pan(pointer.pixel() - last.pixel()),
            Action::Edit { handle, base, frame } => {
                self.drag(*handle, base, frame, [gesture.from, pointer]);
                let is_on_lot = |it: &Item| it.is_ground() || it.moving(self.scene()).is_some();
                self.note_change(self.selection.iter().any(is_on_lot));
            }
            Action::Draw if self.tool.is_freehand() => self.trace(gesture.from, pointer),
            Action::Marquee | Action::Draw => {}
        }
        self.gesture = Some(gesture);
    }

    /// Ends the gesture. An edit that spoils the scene is taken back, and the error says why.
    pub fn release(&mut self, pointer: Pointer) -> Result<(), Error> {
        self.hover = (!pointer.touch).then_some(pointer);
        self.lot_revision += u32::from(!self.lifted().is_empty());
        let Some(Gesture { action, from, dragged }) = self.gesture.take() else { return Ok(()) };
        match action {
            Action::Pan(item) if !dragged => self.selection = item.into_iter().collect(),
            Action::Pan(_) => {}
            Action::Marquee => self.select_within(&self.box_between(from, pointer)),
            Action::Draw => return self.draw(from, pointer, dragged),
            Action::Edit { .. } => {
                if !pointer.shift {
                    self.tool = Tool::Select;
                }
                return self.commit();
            }
        }
        Ok(())
    }

    pub fn cancel_gesture(&mut self) {
        self.gesture = None;
        self.restore();
    }

    pub(super) fn box_between(&self, from: Pointer, to: Pointer) -> Rectangle {
        enclosing(&[self.place_under(from), self.place_under(to)], 0.0)
    }

    fn handle_at(&self, pointer: Pointer) -> Option<Handle> {
        // Inside a small shape, its grips must not take all the room to move it by.
        let place = self.viewport.place(pointer.pixel());
        let on_selection = self.selection.iter().any(|it| it.is_at(self.scene(), place, 0.0));
        let reach = pointer.reach() * if on_selection { 0.6 } else { 1.2 };
        let handles = self.handles().into_iter().map(|(it, at)| (it, length(at - pointer.pixel())));
        handles.filter(|it| it.1 <= reach).min_by(|a, b| a.1.total_cmp(&b.1)).map(|it| it.0)
    }

    pub(super) fn item_at(&self, pointer: Pointer) -> Option<Item> {
        let (scene, place) = (self.scene(), self.viewport.place(pointer.pixel()));
        let camera = self.viewport.camera;
        let is_marked = |item: &Item| match *item {
            Item::Via(_) => item.is_at(scene, place, (pointer.reach() + 2.0) / camera.scale),
            _ => (self.label_pixel(*item) - pointer.pixel()).abs() <= LABEL,
        };
        let is_at = |item: Item, slack: f64| {
            item.is_at(scene, place, slack / camera.scale)
                || item.passes(scene, self.time, place, slack / camera.scale)
        };
        let marks = || {
            Item::all(scene).take_while(|item| item.obstacle(scene).is_none() && !item.is_ground())
        };
        let obstacles = || (0..scene.obstacles.len()).rev().map(Item::Obstacle);
        // Where the two ends lie on each other, the goal is the one to move.
        let things = || [Item::Goal].into_iter().chain(marks()).chain(obstacles());
        let mut ground = Item::all(scene).filter(|item| item.is_ground()).chain([Item::Bounds]);
        let slack = 0.7 * pointer.reach();
        [Item::Goal]
            .into_iter()
            .chain(marks())
            .find(is_marked)
            .or_else(|| things().find(|&item| is_at(item, 0.0)))
            .or_else(|| things().find(|&item| is_at(item, slack)))
            .or_else(|| ground.find(|&item| is_at(item, slack)))
    }

    fn grab(&mut self, pointer: Pointer) -> Action {
        if let Some(handle) = self.handle_at(pointer) {
            if let Handle::Turn(Some(end)) = handle {
                self.selection = vec![end];
            }
            return self.edit_action(Some(handle));
        }
        let item = match self.item_at(pointer) {
            Some(item) if !item.is_ground() => item,
            _ if pointer.shift => return Action::Marquee,
            Some(item) if item != Item::Bounds && self.selection.contains(&item) => item,
            ground => return Action::Pan(ground),
        };
        let selected = self.selection.contains(&item);
        if pointer.shift {
            self.selection.retain(|&other| other != item && other != Item::Bounds);
            self.selection.extend((!selected).then_some(item));
        } else if !selected {
            // A finger that lands on a parked car more often means to pan.
            if pointer.touch && matches!(item, Item::Obstacle(_)) {
                return Action::Pan(Some(item));
            }
            self.selection = vec![item];
        }
        self.edit_action(None)
    }

    fn edit_action(&self, handle: Option<Handle>) -> Action {
        self.selection_frame().map_or(Action::Pan(None), |frame| Action::Edit {
            handle,
            base: Box::new(self.scene().clone()),
            frame,
        })
    }

    fn drag(&mut self, handle: Option<Handle>, base: &Scene, frame: &Rectangle, way: [Pointer; 2]) {
        let ([from, to], pointer) = (way.map(|it| self.place_under(it)), way[1]);
        let Pose { heading, .. } = frame.centre;
        let middle = frame.centre.position();
        let target = match (handle, &self.selection[..]) {
            (Some(Handle::Corner(corner)), &[item]) => {
                return move_corner(item, base, corner, tidy_point(to), &mut self.document.scene);
            }
            (Some(Handle::Turn(_)), _) => {
                let aim = bearing(self.viewport.place(pointer.pixel()) - middle);
                Rectangle { centre: Pose::at(middle, self.snap_heading(aim, pointer)), ..*frame }
            }
            (Some(Handle::Size(sides)), _) => resized(frame, sides, to - from),
            (_, selection) => {
                let moved = Rectangle { centre: Pose::at(middle + (to - from), heading), ..*frame };
                match *selection {
                    [item] if self.snaps(pointer) && item.is_car(base) => {
                        self.snap_to_bay(moved, Some(item))
                    }
                    _ => moved,
                }
            }
        };
        self.carry_selection(base, frame, &target);
    }

    fn select_within(&mut self, area: &Rectangle) {
        let items = Item::all(self.scene()).filter(|item| !item.is_ground());
        let inside =
            |item: &Item| distance_outside(area, item.frame(self.scene()).centre.position()) <= 0.0;
        self.selection = items.filter(inside).collect();
    }
}
