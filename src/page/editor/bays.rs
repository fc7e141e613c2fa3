//! The free bays, as goals among which a planner can choose.

use std::f64::consts::PI;

use super::tidy::{tidy, tidy_point};
use super::{Editor, Item};
use crate::draw::Rectangle;
use crate::geometry::{Pose, wrap};
use crate::order::sort_by_number;
use crate::scene::{Endpoint, Scene};

/// So many of the nearest as the crow flies all but surely hold the nearest to drive to.
const MOST_BAYS: usize = 16;

impl Editor {
    /// The scene with the free bays near a place as its goals, each either way round.
    pub fn scene_with_free_bays(&self, near: Pose) -> Option<Scene> {
        let scene = self.scene();
        let mut bays: Vec<_> = self.document.bays.iter().map(|bay| bay.area).collect();
        sort_by_number(&mut bays, |bay| bay.centre.distance(near));
        let is_goal = |item: Item| item.is_end() && item != Item::Start;
        let free = bays.iter().filter(|bay| !self.is_taken(bay, is_goal)).take(MOST_BAYS);
        let axle =
            Pose::default().relative_to(Rectangle::body(&scene.vehicle, Pose::default()).centre);
        let mut goals = free.flat_map(|bay| {
            [0.0, PI].map(|turn| {
                let pose = bay.centre.compose(Pose::new(0.0, 0.0, turn)).compose(axle);
                let pose = Pose::at(tidy_point(pose.position()).into(), tidy(wrap(pose.heading)));
                Endpoint { pose, ..scene.goal }
            })
        });
        Some(Scene { goal: goals.next()?, other_goals: goals.collect(), ..scene.clone() })
    }

    /// Whether an end or a still obstacle stands in a bay, other than those that are `passed_over`.
    pub(super) fn is_taken(&self, bay: &Rectangle, passed_over: impl Fn(Item) -> bool) -> bool {
        let scene = self.scene();
        let stands = |it: &Item| {
            it.is_end() || it.obstacle(scene).is_some_and(|it| it.as_moving().is_none())
        };
        let mut others = Item::all(scene).filter(|&it| stands(&it) && !passed_over(it));
        others.any(|it| it.is_at(scene, bay.centre.position(), bay.width / 4.0))
    }
}
