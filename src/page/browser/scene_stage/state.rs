//! What the stage holds, and where that puts the vehicle.

use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use crate::bindings::javascript::thrown::Thrown;
use crate::draw::{Camera, Canvas, state_at};
use crate::geometry::Pose;
use crate::page::browser::layers::Overlay;
use crate::page::browser::screen::Screen;
use crate::page::editor::{Editor, Item};
use crate::scene::Scene;
use crate::trajectory::Sample;

#[wasm_bindgen]
pub struct SceneStage {
    pub(super) editor: Editor,
    pub(super) overlay: Overlay,
    /// What is to blame for there being no path.
    pub(super) faults: Vec<Item>,
    pub(super) screen: Screen,
    pub(super) lot: Canvas,
    pub(super) plan: Canvas,
    pub(super) top: Canvas,
    /// What the lot was last drawn for, and without how many lifted obstacles.
    pub(super) drawn: Option<(Camera, Screen, u32, usize)>,
    pub(super) plan_changed: bool,
}

#[wasm_bindgen]
impl SceneStage {
    #[wasm_bindgen(constructor)]
    pub fn new(
        lot: HtmlCanvasElement,
        plan: HtmlCanvasElement,
        top: HtmlCanvasElement,
        scene: &str,
    ) -> Result<Self, Thrown> {
        Ok(Self {
            editor: Editor::new(Scene::from_json(scene.as_bytes())?.into()),
            overlay: Overlay::default(),
            faults: Vec::new(),
            screen: Screen::default(),
            lot: Canvas::new(lot)?,
            plan: Canvas::new(plan)?,
            top: Canvas::new(top)?,
            drawn: None,
            plan_changed: true,
        })
    }

    pub(super) fn moment(&self) -> Option<Sample> {
        state_at(&self.overlay.drawing.samples, self.editor.time)
    }

    /// Where the vehicle is. At time 0 that is the start, also while the plan lags behind a drag.
    pub(super) fn pose(&self) -> Pose {
        let driven = self.moment().filter(|_| self.editor.time > 0.0);
        driven.as_ref().map_or(self.editor.scene().start.pose, Sample::pose)
    }
}
