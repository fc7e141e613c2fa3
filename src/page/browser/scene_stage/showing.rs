//! What the page asks to have shown: the plans, the layers, the faults and the moment.

use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::state::SceneStage;
use crate::bindings::javascript::thrown::Thrown;
use crate::geometry::Pose;
use crate::page::browser::layers::{Drawing, Layers, Overlay};
use crate::page::browser::parcel::unpack;
use crate::page::browser::playback::Series;
use crate::page::browser::screen::Screen;
use crate::page::editor::Item;
use crate::trajectory::Sample;

#[wasm_bindgen]
impl SceneStage {
    #[wasm_bindgen(js_name = setScreen)]
    pub fn set_screen(&mut self, screen: Ts<Screen>) -> Result<(), Thrown> {
        self.screen = screen.to_rust()?;
        self.editor.viewport.resize(self.screen.size());
        Ok(())
    }

    /// `growth` is how much of the search has been replayed, while it is.
    #[wasm_bindgen(js_name = setLayers)]
    pub fn set_layers(
        &mut self,
        layers: Ts<Layers>,
        growth: Option<f64>,
        stale: bool,
    ) -> Result<(), Thrown> {
        let overlay = self.overlay();
        (overlay.layers, overlay.growth, overlay.stale) = (layers.to_rust()?, growth, stale);
        Ok(())
    }

    /// Shows a snapshot's drawing, or none, and returns what the plots need of it.
    #[wasm_bindgen(js_name = showPlan)]
    pub fn show_plan(&mut self, drawing: Option<Vec<u8>>) -> Result<Series, Thrown> {
        self.overlay().drawing = drawing_of(drawing)?;
        Ok(Series::of(&self.overlay.drawing))
    }

    /// Shows another planner's drawing, or none, and returns the seconds that it takes to drive.
    #[wasm_bindgen(js_name = showRival)]
    pub fn show_rival(&mut self, index: usize, drawing: Option<Vec<u8>>) -> Result<f64, Thrown> {
        let samples = drawing_of(drawing)?.samples;
        let duration = samples.last().map_or(0.0, |last| last.t);
        self.overlay().rivals[index] = samples;
        Ok(duration)
    }

    #[wasm_bindgen(js_name = showPrimitives)]
    pub fn show_primitives(&mut self, curves: &[u8]) -> Result<(), Thrown> {
        self.overlay().primitives = unpack(curves)?;
        Ok(())
    }

    #[wasm_bindgen(js_name = showFaults)]
    pub fn show_faults(&mut self, items: Vec<Ts<Item>>) -> Result<(), Thrown> {
        self.faults = items.iter().map(Ts::to_rust).collect::<Result<_, _>>()?;
        Ok(())
    }

    /// Moves the traffic, and the vehicle along the path, and returns the vehicle's state there.
    pub fn seek(&mut self, time: f64) -> Result<Option<Ts<Sample>>, Thrown> {
        let before = self.pose();
        self.editor.time = time;
        if !self.editor.is_dragging() && self.editor.draft.is_empty() {
            // On a road the view keeps what is ahead in sight. In a lot it moves only when it must.
            let leeway = if self.editor.scene().is_road() { 0.0 } else { 0.3 };
            self.editor.viewport.follow(before.position(), self.pose().position(), leeway);
        }
        Ok(self.moment().map(|sample| sample.into_ts()).transpose()?)
    }

    /// Where to show the primitives: at the pointer or else the vehicle, heading as it does.
    #[wasm_bindgen(js_name = fanPose)]
    pub fn fan_pose(&self) -> Result<Ts<Pose>, Thrown> {
        let pose = self.pose();
        let pointer = self.editor.hover.filter(|_| !self.editor.is_dragging());
        let place = pointer.map_or(pose.position(), |it| self.editor.viewport.place(it.pixel()));
        Ok(Pose::at(place, pose.heading).into_ts()?)
    }

    fn overlay(&mut self) -> &mut Overlay {
        self.plan_changed = true;
        &mut self.overlay
    }
}

fn drawing_of(parcel: Option<Vec<u8>>) -> Result<Drawing, Thrown> {
    Ok(parcel.map(|bytes| unpack(&bytes)).transpose()?.unwrap_or_default())
}
