//! A scenario's still and moving obstacles.

use super::element::Element;
use super::shapes::{Fit, Shape, box_corners};
use crate::error::Error;
use crate::geometry::{Pose, Vector};
use crate::scene::{MovingObstacle, Obstacle};

/// Turns a scenario's steps into seconds from the start of the drive.
#[derive(Debug, Clone, Copy)]
pub(super) struct Clock {
    pub step: f64,
    pub first_step: f64,
}

impl Clock {
    pub fn seconds(self, step: f64) -> f64 {
        (step - self.first_step) * self.step
    }
}

/// A state, whose position and heading may be uncertain.
struct State {
    step: f64,
    pose: Pose,
    /// How far the position may be off along the heading and across it, and the heading itself.
    doubt: (Vector, f64),
}

impl State {
    fn read(element: Element<'_>) -> Result<Self, Error> {
        let place = element.child("position")?;
        let [right, left] = element.optional("orientation").map_or(Ok([0.0; 2]), Element::range)?;
        let heading = right.midpoint(left);
        let (position, spread) = match Shape::all(place, Fit::Around)?.first() {
            Some(region) => (region.centre, region.half_sides(-heading)),
            None => (place.child("point")?.point()?, Vector::zeros()),
        };
        let step = element.optional("time").map_or(Ok([0.0; 2]), Element::range)?[0];
        Ok(Self { step, pose: Pose::at(position, heading), doubt: (spread, (left - right) / 2.0) })
    }
}

/// Reads all obstacles. Version 2018b has `<obstacle>` with a role, and 2020a an element per role.
pub(super) fn read(root: Element<'_>, clock: Clock) -> Result<Vec<Obstacle>, Error> {
    let mut obstacles = Vec::new();
    for element in root.elements() {
        let is_moving = match element.name() {
            "staticObstacle" => false,
            "dynamicObstacle" => true,
            "obstacle" => element.child("role")?.text() != "static",
            _ => continue,
        };
        let later = element.optional("trajectory").into_iter().flat_map(|it| it.all("state"));
        let states = std::iter::once(element.child("initialState")?).chain(later).map(State::read);
        let mut states = states.collect::<Result<Vec<_>, _>>()?;
        states.sort_by(|a, b| a.step.total_cmp(&b.step));
        states.dedup_by_key(|state| state.step);
        let shapes = Shape::all(element.child("shape")?, Fit::Around)?;
        if shapes.is_empty() {
            return Err(element.fault("its shape is empty; give a rectangle, circle or polygon"));
        }
        for shape in shapes.into_iter().map(|shape| widened(shape, &states)) {
            obstacles.push(if is_moving {
                moving(&shape, &states, clock)
            } else {
                Obstacle::Polygon(shape.placed(states[0].pose))
            });
        }
        for occupancy in element.all("occupancySet").flat_map(|set| set.all("occupancy")) {
            let steps = occupancy.child("time")?.range()?;
            for shape in Shape::all(occupancy.child("shape")?, Fit::Around)? {
                obstacles.push(standing(&shape, Pose::default(), steps, clock));
            }
        }
    }
    Ok(obstacles)
}

/// A box that holds the shape in every pose that its states allow, if any is uncertain.
fn widened(shape: Shape, states: &[State]) -> Shape {
    if states.iter().all(|state| state.doubt == (Vector::zeros(), 0.0)) {
        return shape;
    }
    let own = shape.half_sides(0.0);
    let grown =
        |&State { doubt: (spread, turn), .. }: &State| own + spread + own.yx() * turn.min(1.0);
    let half = states.iter().map(grown).fold(own, |most, half| most.sup(&half));
    Shape { corners: box_corners(half).into(), ..shape }
}

fn moving(shape: &Shape, states: &[State], clock: Clock) -> Obstacle {
    match states {
        [only] => standing(shape, only.pose, [only.step; 2], clock),
        _ => tracked(shape, states.iter().map(|state| (clock.seconds(state.step), state.pose))),
    }
}

/// A shape that is there from half a step before the first to half a step after the last.
fn standing(shape: &Shape, pose: Pose, [first, last]: [f64; 2], clock: Clock) -> Obstacle {
    tracked(shape, [first - 0.5, last + 0.5].map(|step| (clock.seconds(step), pose)))
}

fn tracked(shape: &Shape, track: impl IntoIterator<Item = (f64, Pose)>) -> Obstacle {
    let row = |(t, pose): (f64, Pose)| {
        [t, shape.centre.x + pose.x, shape.centre.y + pose.y, pose.heading]
    };
    let corners = shape.corners.iter().map(|&corner| corner.into()).collect();
    Obstacle::Moving(MovingObstacle::new(corners, track.into_iter().map(row)))
}
