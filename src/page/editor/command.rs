//! What keys, buttons and fields do.

use serde::{Deserialize, Serialize};

use super::item::points_mut;
use super::{Editor, Item, Tool};
use crate::draw::Rectangle;
use crate::error::Error;
use crate::geometry::{Point, Pose, Vector};
use crate::scene::Obstacle;

#[derive(Debug, Clone, Copy, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Command {
    Undo,
    Redo,
    Delete,
    Duplicate,
    /// Finishes the shape being drawn, or adds a plain one.
    Confirm,
    /// Drops the gesture, the tool and the selection.
    Escape,
    UseTool {
        tool: Tool,
    },
    Snap {
        on: bool,
    },
    Select {
        item: Item,
    },
    SelectNext {
        backwards: bool,
    },
    /// Moves the selection by so many steps, or with nothing selected the view.
    Nudge {
        x: f64,
        y: f64,
    },
    Turn {
        angle: f64,
    },
    /// Gives the selection this frame.
    Place {
        frame: Rectangle,
    },
    MoveCorner {
        index: usize,
        to: [f64; 2],
    },
    Pan {
        x: f64,
        y: f64,
    },
    /// About a pixel, or the middle.
    Zoom {
        factor: f64,
        #[cfg_attr(target_arch = "wasm32", tsify(optional))]
        about: Option<[f64; 2]>,
    },
    Fit,
}

/// The selection, as its fields show it.
#[derive(Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Selected {
    pub kind: SelectedKind,
    /// Of a single obstacle, in the scene's list.
    pub index: Option<usize>,
    pub count: usize,
    pub frame: Rectangle,
    /// Those that can be moved one by one.
    pub corners: Vec<[f64; 2]>,
}

#[derive(Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum SelectedKind {
    Start,
    Goal,
    Bounds,
    Car,
    Wall,
    Polygon,
    Several,
}

impl Editor {
    pub fn selected(&self) -> Option<Selected> {
        let frame = self.selection_frame()?;
        let (kind, index) = match self.selection[..] {
            [Item::Start] => (SelectedKind::Start, None),
            [Item::Goal] => (SelectedKind::Goal, None),
            [Item::Bounds] => (SelectedKind::Bounds, None),
            [item @ Item::Obstacle(index)] => match self.scene().obstacles[index] {
                Obstacle::Polyline(_) => (SelectedKind::Wall, Some(index)),
                _ if item.is_car(self.scene()) => (SelectedKind::Car, Some(index)),
                Obstacle::Polygon(_) | Obstacle::Moving(_) => (SelectedKind::Polygon, Some(index)),
            },
            _ => (SelectedKind::Several, None),
        };
        let corners = self.reshapable().unwrap_or_default().to_vec();
        Some(Selected { kind, index, count: self.selection.len(), frame, corners })
    }

    pub fn run(&mut self, command: Command) -> Result<(), Error> {
        let views = matches!(command, Command::Pan { .. } | Command::Zoom { .. } | Command::Fit);
        if !views && self.gesture.is_some() {
            self.cancel_gesture();
        }
        match command {
            Command::Undo if self.draft.pop().is_some() => {}
            Command::Undo => self.history.undo(),
            Command::Redo => self.history.redo(),
            Command::Delete => return self.delete(),
            Command::Duplicate => return self.duplicate(),
            Command::Confirm if self.draft.is_empty() => return self.add_in_view(),
            Command::Confirm => return self.finish_draft(),
            Command::Escape => self.take_up(Tool::Select),
            Command::UseTool { tool } => self.take_up(tool),
            Command::Snap { on } => self.snapping = on,
            Command::Select { item } => self.select(item),
            Command::SelectNext { backwards } => self.select(self.next_item(backwards)),
            Command::Nudge { x, y } => return self.nudge(Vector::new(x, y)),
            Command::Turn { .. } if self.selection == [Item::Bounds] => {}
            Command::Turn { angle } => return self.reframe(|frame| frame.centre.heading += angle),
            Command::Place { frame } => return self.reframe(|current| *current = frame),
            Command::MoveCorner { index, to } => return self.move_corner(index, to),
            Command::Pan { x, y } => self.viewport.pan(Vector::new(x, y)),
            Command::Zoom { factor, about } => {
                let middle = Point::from(self.viewport.camera.size / 2.0);
                self.viewport.zoom(factor, about.map_or(middle, Point::from));
            }
            Command::Fit => self.viewport.fit(self.scene().bounds),
        }
        if matches!(command, Command::Undo | Command::Redo) {
            self.restore();
        }
        Ok(())
    }

    fn take_up(&mut self, tool: Tool) {
        self.draft.clear();
        self.selection.clear();
        self.tool = tool;
    }

    fn select(&mut self, item: Item) {
        self.take_up(Tool::Select);
        if item.exists_in(self.scene()) {
            self.selection.push(item);
            self.viewport.reveal(item.frame(self.scene()).centre.position());
        }
    }

    fn next_item(&self, backwards: bool) -> Item {
        let obstacles = Item::obstacles(self.scene());
        let mut items: Vec<_> = [Item::Start, Item::Goal].into_iter().chain(obstacles).collect();
        if backwards {
            items.reverse();
        }
        let current = items.iter().position(|item| self.selection.first() == Some(item));
        items[current.map_or(0, |index| (index + 1) % items.len())]
    }

    fn reframe(&mut self, change: impl FnOnce(&mut Rectangle)) -> Result<(), Error> {
        let Some(from) = self.selection_frame() else { return Ok(()) };
        let mut to = from;
        change(&mut to);
        if to.length < 0.0 || to.width < 0.0 {
            return Err(Error::invalid("size", "give a length and a width above 0"));
        }
        self.carry_selection(&self.scene().clone(), &from, &to);
        self.note_change(self.selection.iter().any(|item| !item.is_end()));
        self.commit()
    }

    fn nudge(&mut self, steps: Vector) -> Result<(), Error> {
        if self.selection.is_empty() {
            self.viewport.pan(Vector::new(-steps.x, steps.y) * 24.0);
        }
        let step = if self.scene().vehicle.width > 1.2 { 0.1 } else { 0.02 };
        self.reframe(|Rectangle { centre, .. }| {
            *centre = Pose::at(centre.position() + steps * step, centre.heading);
        })
    }

    fn move_corner(&mut self, corner: usize, to: [f64; 2]) -> Result<(), Error> {
        let [Item::Obstacle(index)] = self.selection[..] else { return Ok(()) };
        self.change(|document| {
            if let Some(point) = points_mut(&mut document.scene.obstacles[index]).get_mut(corner) {
                *point = to;
            }
        })
    }

    fn delete(&mut self) -> Result<(), Error> {
        let mut kept = vec![true; self.scene().obstacles.len()];
        self.selection.retain(|&item| {
            let Item::Obstacle(index) = item else { return true };
            kept[index] = false;
            false
        });
        if !kept.contains(&false) {
            return Ok(());
        }
        let mut kept = kept.into_iter();
        self.change(|document| document.scene.obstacles.retain(|_| kept.next() == Some(true)))
    }

    /// The copies land beside their originals; a car's, in the next bay if that is free.
    fn duplicate(&mut self) -> Result<(), Error> {
        let originals = self.selection.iter().filter_map(|item| item.obstacle(self.scene()));
        let copies: Vec<_> = originals.cloned().collect();
        if copies.is_empty() {
            return Ok(());
        }
        let first = self.scene().obstacles.len();
        self.selection = (first..first + copies.len()).map(Item::Obstacle).collect();
        self.document.scene.obstacles.extend(copies);
        let Some(frame) = self.selection_frame() else { return Ok(()) };
        let aside = frame.width + self.scene().vehicle.width / 2.0;
        let beside =
            Rectangle { centre: frame.centre.compose(Pose::new(0.0, -aside, 0.0)), ..frame };
        let target = match self.selection[..] {
            [item] if self.snapping && item.is_car(self.scene()) => self.snap_to_bay(beside, None),
            _ => beside,
        };
        self.reframe(|frame| *frame = target)
    }
}
