//! Undo and redo, by whole documents.

use std::collections::VecDeque;

use crate::draw::{Bay, find_bays};
use crate::scene::Scene;

const MAX_STEPS: usize = 200;
/// Large maps keep fewer steps: this many corners are about 100 MB.
const MAX_CORNERS: usize = 4_000_000;

/// What is edited. Bays are found once, so that they stay put when their cars move.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Document {
    pub scene: Scene,
    pub bays: Vec<Bay>,
}

impl From<Scene> for Document {
    fn from(scene: Scene) -> Self {
        Self { bays: find_bays(&scene), scene }
    }
}

pub(crate) struct History {
    /// Oldest first; never empty.
    steps: VecDeque<Document>,
    position: usize,
}

impl History {
    pub fn new(document: Document) -> Self {
        Self { steps: VecDeque::from([document]), position: 0 }
    }

    pub fn present(&self) -> &Document {
        &self.steps[self.position]
    }

    /// Adds a step, unless nothing has changed.
    pub fn record(&mut self, document: &Document) {
        if document == self.present() {
            return;
        }
        self.steps.truncate(self.position + 1);
        self.steps.push_back(document.clone());
        let corners = corner_count(&document.scene);
        let kept = (MAX_CORNERS / corners.max(1)).clamp(2, MAX_STEPS);
        self.steps.drain(..self.steps.len().saturating_sub(kept));
        self.position = self.steps.len() - 1;
    }

    pub fn can_undo(&self) -> bool {
        self.position > 0
    }

    pub fn can_redo(&self) -> bool {
        self.position + 1 < self.steps.len()
    }

    pub fn undo(&mut self) {
        self.position -= usize::from(self.can_undo());
    }

    pub fn redo(&mut self) {
        self.position += usize::from(self.can_redo());
    }
}

/// A row of a track takes the memory of two corners.
fn corner_count(scene: &Scene) -> usize {
    let obstacles = scene.obstacles.iter().map(|obstacle| obstacle.points().len());
    let tracks = scene.moving_obstacles().map(|(_, moving)| 2 * moving.track.len());
    let zones = scene.zones.iter().map(|zone| zone.polygon.len());
    obstacles.chain(tracks).chain(zones).sum::<usize>() + scene.route.len()
}
