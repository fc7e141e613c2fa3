//! The selection, as its fields show it.

use serde::{Deserialize, Serialize};

use super::corners::body_size;
use super::track::mean_speed;
use super::{Editor, Item};
use crate::draw::{Cone, Rectangle};
use crate::scene::{Obstacle, Scene};

#[derive(Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct Selected {
    pub kind: SelectedKind,
    /// Of a single item, in the scene's list of its kind.
    pub index: Option<usize>,
    pub count: usize,
    pub frame: Rectangle,
    /// Those that can be moved one by one.
    pub corners: Vec<[f64; 2]>,
    /// Whether the corners enclose it.
    pub solid: bool,
    pub zone: Option<ZoneRules>,
    pub track: Option<TrackFigures>,
}

#[derive(Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum SelectedKind {
    Start,
    Goal,
    OtherGoal,
    Via,
    Bounds,
    Car,
    Cone,
    Wall,
    Polygon,
    Moving,
    Route,
    GoalRegion,
    Zone,
    Several,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub struct ZoneRules {
    pub cost: f64,
    pub max_speed: Option<f64>,
}

#[derive(Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
pub(crate) struct TrackFigures {
    /// Of each corner, and at least of the first.
    pub times: Vec<f64>,
    pub speed: f64,
    /// The body's length and width.
    pub size: [f64; 2],
}

impl Editor {
    pub fn selected(&self) -> Option<Selected> {
        let (frame, scene, item) = (self.selection_frame()?, self.scene(), self.only_selected());
        let (kind, index) = item.map_or((SelectedKind::Several, None), |item| kind_of(item, scene));
        let corners = self.reshapable().unwrap_or_default().into_owned();
        let zone = index.filter(|_| kind == SelectedKind::Zone).map(|index| &scene.zones[index]);
        let track = item.and_then(|item| item.moving(scene)).map(|moving| TrackFigures {
            times: moving.track.iter().take(corners.len().max(1)).map(|row| row.t).collect(),
            speed: mean_speed(&moving.track),
            size: body_size(moving),
        });
        Some(Selected {
            kind,
            index,
            count: self.selection.len(),
            frame,
            corners,
            solid: item.is_some_and(|item| item.is_solid(scene)),
            zone: zone.map(|zone| ZoneRules { cost: zone.cost, max_speed: zone.max_speed }),
            track,
        })
    }
}

fn kind_of(item: Item, scene: &Scene) -> (SelectedKind, Option<usize>) {
    match item {
        Item::Start => (SelectedKind::Start, None),
        Item::Goal => (SelectedKind::Goal, None),
        Item::Bounds => (SelectedKind::Bounds, None),
        Item::Route => (SelectedKind::Route, None),
        Item::OtherGoal(index) => (SelectedKind::OtherGoal, Some(index)),
        Item::Via(index) => (SelectedKind::Via, Some(index)),
        Item::GoalRegion(index) => (SelectedKind::GoalRegion, Some(index)),
        Item::Zone(index) => (SelectedKind::Zone, Some(index)),
        Item::Obstacle(index) => {
            let kind = match &scene.obstacles[index] {
                Obstacle::Polyline(_) => SelectedKind::Wall,
                Obstacle::Moving(_) => SelectedKind::Moving,
                _ if item.is_car(scene) => SelectedKind::Car,
                polygon if Cone::of(polygon).is_some() => SelectedKind::Cone,
                Obstacle::Polygon(_) => SelectedKind::Polygon,
            };
            (kind, Some(index))
        }
    }
}
