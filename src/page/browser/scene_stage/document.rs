//! Opening, reading and saving the scene that is on the stage.

use js_sys::JSON;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use super::state::SceneStage;
use crate::bindings::javascript::scene::SceneObject;
use crate::bindings::javascript::thrown::Thrown;
use crate::bindings::options::PlanOptions;
use crate::draw::{Theme, scene_picture};
use crate::page::browser::facts::{InForce, SceneFacts};
use crate::page::browser::work::{self, Settings};
use crate::scene::Scene;

#[wasm_bindgen]
impl SceneStage {
    pub fn open(&mut self, scene: &str) -> Result<(), Thrown> {
        Ok(self.editor.open(Scene::from_json(scene.as_bytes())?.into())?)
    }

    /// Opens the document of what `work` wrote. With `afresh`, it cannot be undone.
    #[wasm_bindgen(js_name = openWork)]
    pub fn open_work(&mut self, text: &str, afresh: bool) -> Result<(), Thrown> {
        self.editor.open(work::read(text)?.0)?;
        if afresh {
            self.editor.forget_history();
        }
        Ok(())
    }

    /// The last finished state of the document, with the settings, as text.
    pub fn work(&self, settings: Ts<Settings>) -> Result<String, Thrown> {
        Ok(work::write(self.editor.history.present(), settings.to_rust()?))
    }

    #[wasm_bindgen(js_name = sceneJson)]
    pub fn scene_json(&self) -> String {
        self.editor.scene().to_json()
    }

    pub fn svg(&self) -> String {
        let (document, theme) = (&self.editor.document, Theme { dark: self.screen.dark });
        let samples = if self.overlay.stale { &[][..] } else { &self.overlay.drawing.samples };
        scene_picture(&document.scene, &document.bays, samples, theme)
    }

    /// The scene without its obstacles and zones, of which a map has many.
    #[wasm_bindgen(unchecked_return_type = "Scene")]
    pub fn head(&self) -> Result<SceneObject, Thrown> {
        let scene = self.editor.scene();
        let head = Scene {
            name: scene.name.clone(),
            other_goals: scene.other_goals.clone(),
            via: scene.via.clone(),
            route: scene.route.clone(),
            goal_regions: scene.goal_regions.clone(),
            cruise_speed: scene.cruise_speed,
            ..Scene::new(scene.vehicle, scene.bounds, scene.start, scene.goal)
        };
        Ok(JSON::parse(&head.to_json())?.unchecked_into())
    }

    /// Replaces what `head` gives.
    pub fn amend(&mut self, head: &SceneObject) -> Result<(), Thrown> {
        let head = head.read()?;
        Ok(self.editor.change(|document| {
            let scene = &mut document.scene;
            (scene.name, scene.vehicle, scene.bounds) = (head.name, head.vehicle, head.bounds);
            (scene.start, scene.goal, scene.other_goals) =
                (head.start, head.goal, head.other_goals);
            (scene.via, scene.route) = (head.via, head.route);
            (scene.goal_regions, scene.cruise_speed) = (head.goal_regions, head.cruise_speed);
        })?)
    }

    /// The scene with the free bays as its goals, if there are any: those near the vehicle if it is
    /// `under_way`, and else those near the start.
    #[wasm_bindgen(js_name = sceneWithFreeBays)]
    pub fn scene_with_free_bays(&self, under_way: bool) -> Option<String> {
        let near = if under_way { self.pose() } else { self.editor.scene().start.pose };
        self.editor.scene_with_free_bays(near).map(|scene| scene.to_json())
    }

    pub fn facts(&self) -> Result<Ts<SceneFacts>, Thrown> {
        Ok(SceneFacts::of(self.editor.scene()).into_ts()?)
    }

    #[wasm_bindgen(js_name = optionsInForce)]
    pub fn options_in_force(&self, options: Ts<PlanOptions>) -> Result<Ts<InForce>, Thrown> {
        Ok(InForce::of(&options.to_rust()?.resolve()?, self.editor.scene()).into_ts()?)
    }
}
