//! The pointer and the commands on their way to the editor, and its state on the way back.

use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::state::SceneStage;
use crate::bindings::javascript::thrown::Thrown;
use crate::page::editor::{Command, Pointer, Selected, Tool};

/// The editor's state, as the controls around the picture show it.
#[derive(Serialize, Tsify)]
#[allow(clippy::struct_excessive_bools)]
pub struct EditorView {
    /// Counts changes to the scene.
    revision: u32,
    dragging: bool,
    tool: Tool,
    snapping: bool,
    /// The corners so far of what is being drawn, and how many it needs.
    draft: usize,
    least_corners: usize,
    has_bays: bool,
    can_undo: bool,
    can_redo: bool,
    #[tsify(optional)]
    selected: Option<Selected>,
    cursor: String,
}

#[wasm_bindgen]
impl SceneStage {
    pub fn view(&self) -> Result<Ts<EditorView>, Thrown> {
        let editor = &self.editor;
        let view = EditorView {
            revision: editor.revision,
            dragging: editor.is_dragging(),
            tool: editor.tool,
            snapping: editor.snapping,
            draft: editor.draft.len(),
            least_corners: editor.tool.least_corners().unwrap_or(0),
            has_bays: !editor.document.bays.is_empty(),
            can_undo: editor.history.can_undo(),
            can_redo: editor.history.can_redo(),
            selected: editor.selected(),
            cursor: editor.cursor().to_owned(),
        };
        Ok(view.into_ts()?)
    }

    pub fn run(&mut self, command: Ts<Command>) -> Result<(), Thrown> {
        Ok(self.editor.run(command.to_rust()?)?)
    }

    pub fn press(&mut self, pointer: Ts<Pointer>) -> Result<(), Thrown> {
        self.editor.press(pointer.to_rust()?);
        Ok(())
    }

    #[wasm_bindgen(js_name = moveTo)]
    pub fn move_to(&mut self, pointer: Ts<Pointer>) -> Result<(), Thrown> {
        self.editor.move_to(pointer.to_rust()?);
        Ok(())
    }

    pub fn release(&mut self, pointer: Ts<Pointer>) -> Result<(), Thrown> {
        Ok(self.editor.release(pointer.to_rust()?)?)
    }

    pub fn leave(&mut self) {
        self.editor.hover = None;
    }

    #[wasm_bindgen(js_name = cancelGesture)]
    pub fn cancel_gesture(&mut self) {
        self.editor.cancel_gesture();
    }

    /// Sets the time at which a track that is drawn now begins.
    #[wasm_bindgen(js_name = setDeparture)]
    pub fn set_departure(&mut self, time: f64) {
        self.editor.departure = time;
    }

    /// The x and y under the pointer, or nothing.
    pub fn hovered(&self) -> Vec<f64> {
        let place = self.editor.hover.map(|it| self.editor.viewport.place(it.pixel()));
        place.into_iter().flat_map(<[f64; 2]>::from).collect()
    }
}
