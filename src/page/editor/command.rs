//! What keys, buttons and fields do.

use rustc_hash::FxHashSet;
use serde::Deserialize;

use super::corners::{add_corner, move_corner, remove_corner, retime, set_speed, size_body};
use super::selected::ZoneRules;
use super::{Editor, Item, Tool};
use crate::draw::Rectangle;
use crate::error::Error;
use crate::geometry::{Point, Pose, Vector};
use crate::scene::{MovingObstacle, Scene};

#[derive(Debug, Clone, Copy, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
// A tag inside each command would have serde buffer it, with five times the code.
#[serde(rename_all = "kebab-case")]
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
    AddCorner {
        after: usize,
    },
    RemoveCorner {
        index: usize,
    },
    RuleZone {
        rules: ZoneRules,
    },
    /// Gives a row of the selected track this time. Later rows follow.
    Retime {
        index: usize,
        time: f64,
    },
    /// The mean along the selected track.
    SetSpeed {
        speed: f64,
    },
    /// The length and the width of what moves along it.
    SizeBody {
        size: [f64; 2],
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

impl Editor {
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
            Command::MoveCorner { index, to } => {
                return self
                    .edit_selected(|it, scene| move_corner(it, &scene.clone(), index, to, scene));
            }
            Command::AddCorner { after } => {
                return self.edit_selected(|item, scene| add_corner(item, after, scene));
            }
            Command::RemoveCorner { index } => {
                return self.edit_selected(|item, scene| remove_corner(item, index, scene));
            }
            Command::RuleZone { rules } => return self.rule_zone(rules),
            Command::Retime { index, time } => {
                return self.edit_moving(|moving| {
                    retime(moving, index, time);
                    Ok(())
                });
            }
            Command::SetSpeed { speed } => return self.edit_moving(|it| set_speed(it, speed)),
            Command::SizeBody { size } => return self.edit_moving(|it| size_body(it, size)),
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
        let mut items: Vec<_> = Item::all(self.scene()).collect();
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

    fn edit_selected(&mut self, edit: impl FnOnce(Item, &mut Scene)) -> Result<(), Error> {
        let Some(item) = self.only_selected() else { return Ok(()) };
        self.change(|document| edit(item, &mut document.scene))
    }

    /// An edit that fails has changed nothing.
    fn edit_moving(
        &mut self,
        edit: impl FnOnce(&mut MovingObstacle) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut edited = Ok(());
        self.edit_selected(|item, scene| edited = item.moving_mut(scene).map_or(Ok(()), edit))?;
        edited
    }

    fn rule_zone(&mut self, ZoneRules { cost, max_speed }: ZoneRules) -> Result<(), Error> {
        self.edit_selected(|item, scene| {
            if let Item::Zone(index) = item {
                (scene.zones[index].cost, scene.zones[index].max_speed) = (cost, max_speed);
            }
        })
    }

    fn delete(&mut self) -> Result<(), Error> {
        let stays = |item: &mut Item| matches!(item, Item::Start | Item::Goal | Item::Bounds);
        let going: FxHashSet<_> = self.selection.extract_if(.., |item| !stays(item)).collect();
        if going.is_empty() {
            return Ok(());
        }
        self.change(|document| Item::remove(&going, &mut document.scene))
    }

    /// The copies land beside their originals; a car's, in the next bay if that is free.
    fn duplicate(&mut self) -> Result<(), Error> {
        let scene = &mut self.document.scene;
        let copies: Vec<_> = self.selection.iter().filter_map(|it| it.duplicate(scene)).collect();
        if copies.is_empty() {
            return Ok(());
        }
        self.selection = copies;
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
