//! What the editor holds, and how a change enters its history.

use super::history::{Document, History};
use super::input::{Gesture, Pointer, Tool};
use super::item::{Item, enclosing};
use super::viewport::Viewport;
use crate::draw::Rectangle;
use crate::error::Error;
use crate::geometry::Point;
use crate::scene::Scene;

pub(crate) struct Editor {
    /// Ahead of the history's present only during a gesture.
    pub document: Document,
    pub history: History,
    pub viewport: Viewport,
    pub selection: Vec<Item>,
    pub tool: Tool,
    pub snapping: bool,
    /// The corners so far of what is being drawn.
    pub draft: Vec<Point>,
    /// The pointer, while it is over the picture.
    pub hover: Option<Pointer>,
    pub(super) gesture: Option<Gesture>,
    /// Seconds into the playback, which is when traffic is shown.
    pub time: f64,
    /// When a track that is drawn now begins.
    pub departure: f64,
    /// Counts changes to the scene.
    pub revision: u32,
    /// Counts changes to more than the ends, the waypoints and the lifted obstacles.
    pub lot_revision: u32,
}

impl Editor {
    pub fn new(document: Document) -> Self {
        Self {
            history: History::new(document.clone()),
            viewport: Viewport::new(document.scene.bounds),
            document,
            selection: Vec::new(),
            tool: Tool::Select,
            snapping: true,
            draft: Vec::new(),
            hover: None,
            gesture: None,
            time: 0.0,
            departure: 0.0,
            revision: 0,
            lot_revision: 0,
        }
    }

    pub fn scene(&self) -> &Scene {
        &self.document.scene
    }

    /// Puts another document in this one's place, as a step that can be undone.
    pub fn open(&mut self, document: Document) -> Result<(), Error> {
        self.cancel_gesture();
        self.draft.clear();
        self.selection.clear();
        self.change(|current| *current = document)?;
        self.tool = Tool::Select;
        self.viewport.open(&self.document.scene);
        Ok(())
    }

    pub fn forget_history(&mut self) {
        self.history = History::new(self.document.clone());
    }

    /// Makes an edit as one step of the history.
    pub fn change(&mut self, edit: impl FnOnce(&mut Document)) -> Result<(), Error> {
        edit(&mut self.document);
        self.note_change(true);
        self.commit()
    }

    /// Keeps what was edited if the scene is still well formed, and otherwise takes it back.
    pub(super) fn commit(&mut self) -> Result<(), Error> {
        if let Err(error) = self.scene().validate() {
            self.restore();
            return Err(error);
        }
        self.history.record(&self.document);
        self.selection.retain(|item| item.exists_in(&self.document.scene));
        Ok(())
    }

    /// Returns to the history's present.
    pub(super) fn restore(&mut self) {
        if self.document == *self.history.present() {
            return;
        }
        let (before, present) = (&self.document.scene, &self.history.present().scene);
        if before.obstacles.len() != present.obstacles.len() {
            self.selection.retain(|item| !matches!(item, Item::Obstacle(_)));
        }
        self.selection.retain(|item| item.exists_in(present));
        if before.name != present.name && before.bounds != present.bounds {
            self.viewport.open(present);
        }
        self.document = self.history.present().clone();
        self.note_change(true);
    }

    pub(super) fn note_change(&mut self, to_lot: bool) {
        self.revision += 1;
        self.lot_revision += u32::from(to_lot);
    }

    pub(super) fn only_selected(&self) -> Option<Item> {
        if let [item] = self.selection[..] { Some(item) } else { None }
    }

    /// The rectangle by which the selection is moved, turned and sized.
    pub(super) fn selection_frame(&self) -> Option<Rectangle> {
        match self.selection[..] {
            [] => None,
            [item] => Some(item.frame(self.scene())),
            _ => {
                let frames = self.selection.iter().map(|item| item.frame(self.scene()));
                let corners: Vec<_> = frames.flat_map(|frame| frame.corners()).collect();
                Some(enclosing(&corners, 0.0))
            }
        }
    }

    /// Sets the selection to what it is in `base`, carried from one frame to another.
    pub(super) fn carry_selection(&mut self, base: &Scene, from: &Rectangle, to: &Rectangle) {
        for item in &self.selection {
            item.carry(base, from, to, &mut self.document.scene);
        }
        // Regions stand in place of the goal, so moving it alone would otherwise do nothing.
        if self.selection == [Item::Goal] && !self.scene().goal_regions.is_empty() {
            self.document.scene.goal_regions.clear();
            self.lot_revision += 1;
        }
    }
}
