//! The editor on three stacked canvases, each redrawn only when what it shows has changed: the
//! lot, the plan, and on top all that moves.

use js_sys::JSON;
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use super::facts::{InForce, SceneFacts};
use super::layers::{Drawing, FAULT, Layers, Overlay, RIVALS};
use super::parcel::unpack;
use super::playback::Series;
use super::screen::Screen;
use super::work::{self, Settings};
use crate::bindings::javascript::scene::SceneObject;
use crate::bindings::javascript::thrown::Thrown;
use crate::bindings::options::PlanOptions;
use crate::draw::{
    Camera, Canvas, Ink, Outline, Painter, Pen, Theme, paint_goals, paint_movers, scene_picture,
    state_at,
};
use crate::geometry::Pose;
use crate::page::editor::{Command, Editor, Item, Pointer, Selected, Tool};
use crate::scene::Scene;
use crate::trajectory::Sample;

#[wasm_bindgen]
pub struct SceneStage {
    editor: Editor,
    overlay: Overlay,
    /// What is to blame for there being no path.
    faults: Vec<Item>,
    screen: Screen,
    lot: Canvas,
    plan: Canvas,
    top: Canvas,
    /// What the lot was last drawn for, and without how many lifted obstacles.
    drawn: Option<(Camera, Screen, u32, usize)>,
    plan_changed: bool,
}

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

/// The document.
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

/// The editor.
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
}

/// The picture.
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

    /// Sets the time at which a track that is drawn now begins.
    #[wasm_bindgen(js_name = setDeparture)]
    pub fn set_departure(&mut self, time: f64) {
        self.editor.departure = time;
    }

    /// Where to show the primitives: at the pointer or else the vehicle, heading as it does.
    #[wasm_bindgen(js_name = fanPose)]
    pub fn fan_pose(&self) -> Result<Ts<Pose>, Thrown> {
        let pose = self.pose();
        let pointer = self.editor.hover.filter(|_| !self.editor.is_dragging());
        let place = pointer.map_or(pose.position(), |it| self.editor.viewport.place(it.pixel()));
        Ok(Pose::at(place, pose.heading).into_ts()?)
    }

    /// The x and y under the pointer, or nothing.
    pub fn hovered(&self) -> Vec<f64> {
        let place = self.editor.hover.map(|it| self.editor.viewport.place(it.pixel()));
        place.into_iter().flat_map(<[f64; 2]>::from).collect()
    }

    pub fn paint(&mut self) {
        let (camera, document) = (self.editor.viewport.camera, &self.editor.document);
        let lifted = self.editor.lifted();
        let wanted = (camera, self.screen, self.editor.lot_revision, lifted.len());
        let drawn = self.drawn.replace(wanted);
        if drawn != Some(wanted) {
            self.screen.painter(&mut self.lot, camera).lot(
                &document.scene,
                &document.bays,
                &lifted,
            );
        }
        let moved = drawn.is_none_or(|drawn| (drawn.0, drawn.1) != (camera, self.screen));
        if std::mem::take(&mut self.plan_changed) || moved {
            let mut painter = self.screen.painter(&mut self.plan, camera);
            self.overlay.paint(&mut painter, &document.scene);
        }
        self.paint_top();
    }

    fn paint_top(&mut self) {
        let (moment, pose, time) = (self.moment(), self.pose(), self.editor.time);
        let Scene { vehicle, start, .. } = self.editor.scene();
        let mut painter = self.screen.painter(&mut self.top, self.editor.viewport.camera);
        painter.obstacles(self.editor.scene(), self.editor.lifted());
        paint_goals(&mut painter, self.editor.scene());
        paint_movers(&mut painter, self.editor.scene(), time);
        for (samples, pen) in self.overlay.rivals.iter().zip(RIVALS).filter(|_| time > 0.0) {
            if let Some(rival) = state_at(samples, time) {
                painter.ghost(vehicle, rival.pose(), pen.ink);
            }
        }
        if pose != start.pose {
            painter.ghost(vehicle, start.pose, Ink::FORWARD);
        }
        let curvature = moment.map(|sample| sample.curvature).or(start.curvature);
        painter.vehicle(vehicle, pose, curvature.unwrap_or(0.0), Ink::FORWARD);
        paint_faults(&mut painter, &self.editor, &self.faults);
        self.editor.paint(&mut painter);
        painter.scale_bar();
    }

    fn moment(&self) -> Option<Sample> {
        state_at(&self.overlay.drawing.samples, self.editor.time)
    }

    /// Where the vehicle is. At time 0 that is the start, also while the plan lags behind a drag.
    fn pose(&self) -> Pose {
        let driven = self.moment().filter(|_| self.editor.time > 0.0);
        driven.as_ref().map_or(self.editor.scene().start.pose, Sample::pose)
    }

    fn overlay(&mut self) -> &mut Overlay {
        self.plan_changed = true;
        &mut self.overlay
    }
}

fn drawing_of(parcel: Option<Vec<u8>>) -> Result<Drawing, Thrown> {
    Ok(parcel.map(|bytes| unpack(&bytes)).transpose()?.unwrap_or_default())
}

/// Outlines each item, and rings the ends so that they stand out from afar and without colour.
fn paint_faults(painter: &mut Painter, editor: &Editor, faults: &[Item]) {
    let present = faults.iter().copied().filter(|item| item.exists_in(editor.scene()));
    let (mut rings, items) = (Outline::default(), present.collect::<Vec<_>>());
    for frame in items.iter().filter(|item| item.is_end()).map(|end| end.frame(editor.scene())) {
        let radius = 0.62 * frame.length * painter.camera.scale + 12.0;
        rings.circle(painter.camera.pixel(frame.centre.position()), radius);
    }
    painter.fill_and_stroke(&rings, FAULT.faded(0.1), Pen::dashed(FAULT, 2.0, [6.0, 6.0]));
    painter.stroke(&editor.outline_of(&items), Pen::solid(FAULT, 3.0));
}
