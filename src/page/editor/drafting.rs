//! Adding things: at one press, or corner by corner.

use std::f64::consts::FRAC_PI_4;

use super::tidy::{tidy, tidy_point};
use super::track::{laid, rounded};
use super::{Editor, Item, Pointer, Tool};
use crate::draw::Rectangle;
use crate::error::Error;
use crate::geometry::{Point, Pose, Vector, bearing, length, rotation};
use crate::polygon::to_edge;
use crate::scene::{MovingObstacle, Obstacle, Via, Zone};

/// Pixels between the corners that a freehand drag leaves.
const TRACE_SPACING: f64 = 28.0;
/// A corner that lies this near to the line between its neighbours, in pixels, is dropped.
const STRAIGHT: f64 = 1.0;
/// A person's radius in metres, and speed in metres per second.
const PERSON: (f64, f64) = (0.3, 1.2);
/// Enough to make a path go round a new zone where it can.
const ZONE_COST: f64 = 5.0;

impl Editor {
    /// The car that a press here would add: a family car, or among robots another robot.
    pub(super) fn new_car(&self, pointer: Pointer) -> Rectangle {
        let own = Item::Start.frame(self.scene());
        let is_family_car = own.width > 1.2 && self.tool != Tool::Goal;
        let (length, width) = if is_family_car { (4.5, 1.8) } else { (own.length, own.width) };
        let place = self.place_under(pointer);
        let car = Rectangle { centre: Pose::at(place, self.route_heading(place)), length, width };
        if self.snaps(pointer) { self.snap_to_bay(car, None) } else { car }
    }

    /// Of the route where it passes nearest to a place, or with no route, 0.
    fn route_heading(&self, place: Point) -> f64 {
        let sides = self.scene().route.windows(2).map(|it| [it[0], it[1]].map(Point::from));
        let headings = sides.map(|[a, b]| (length(to_edge(place, a, b)), bearing(b - a)));
        headings.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |nearest| nearest.1)
    }

    /// Adds the thing of a tool that has no corners to draw.
    pub(super) fn add_at(&mut self, pointer: Pointer) {
        let (car, place) = (self.new_car(pointer), self.place_under(pointer));
        let own = Item::Goal.frame(self.scene());
        let scene = &mut self.document.scene;
        match self.tool {
            Tool::Cone => self.add(Obstacle::Polygon(octagon(place, (0.2 * own.width).min(0.4)))),
            Tool::Via => {
                let mut via = Via::new(tidy(place.x), tidy(place.y));
                via.tolerance.position = (own.width * 25.0).round() / 100.0;
                scene.via.push(via);
                self.added(Item::Via(self.scene().via.len() - 1));
            }
            Tool::Goal => {
                let (item, base) = (Item::OtherGoal(scene.other_goals.len()), &mut scene.clone());
                base.other_goals.push(base.goal);
                scene.other_goals.push(base.goal);
                item.carry(base, &own, &car, scene);
                self.added(item);
            }
            _ => self.add(Obstacle::Polygon(car.corners().map(tidy_point).to_vec())),
        }
    }

    fn add(&mut self, obstacle: Obstacle) {
        self.document.scene.obstacles.push(obstacle);
        self.added(Item::Obstacle(self.scene().obstacles.len() - 1));
    }

    fn added(&mut self, item: Item) {
        self.selection = vec![item];
        self.note_change(true);
    }

    /// Leaves corners behind a freehand drag.
    pub(super) fn trace(&mut self, from: Pointer, to: Pointer) {
        let (scale, place) = (self.viewport.camera.scale, self.place_under(to));
        if self.draft.is_empty() {
            self.draft.push(self.place_under(from));
        }
        if self.draft.last().is_some_and(|last| length(place - last) * scale >= TRACE_SPACING) {
            self.extend_trace(place);
        }
    }

    fn extend_trace(&mut self, place: Point) {
        if let [.., before, last] = self.draft[..]
            && length(to_edge(last, before, place)) * self.viewport.camera.scale < STRAIGHT
        {
            self.draft.pop();
        }
        self.draft.push(place);
    }

    /// Where a corner after `last` would go. Shift keeps the side to a round angle.
    pub(super) fn next_corner(&self, last: Option<Point>, pointer: Pointer) -> Point {
        let place = self.place_under(pointer);
        last.map_or(place, |last| {
            let heading = self.snap_heading(bearing(place - last), pointer);
            last + rotation(heading) * Vector::x() * length(place - last)
        })
    }

    /// The corners of what one drag draws: a straight wall or a box.
    pub(super) fn dragged_shape(&self, from: Pointer, to: Pointer) -> Vec<Point> {
        let first = self.place_under(from);
        match self.tool {
            Tool::Wall => vec![first, self.next_corner(Some(first), to)],
            _ => self.box_between(from, to).corners().to_vec(),
        }
    }

    /// A drag draws a whole shape. A click adds a corner, or on the first or last one finishes.
    pub(super) fn draw(&mut self, from: Pointer, to: Pointer, dragged: bool) -> Result<(), Error> {
        let camera = self.viewport.camera;
        let clicked = |corner: &&Point| length(camera.pixel(**corner) - to.pixel()) < to.reach();
        if dragged && self.tool.is_freehand() {
            // A last corner that is close to the end would leave a kink there.
            if self.draft.len() > 1 {
                self.draft
                    .pop_if(|last| length(camera.pixel(*last) - to.pixel()) < TRACE_SPACING / 2.0);
            }
            self.extend_trace(self.place_under(to));
        } else if dragged && self.draft.is_empty() {
            self.draft = self.dragged_shape(from, to);
        } else if let Some(&first) = self.draft.first().filter(clicked) {
            let is_line = self.tool.least_corners() == Some(2);
            self.draft.extend((is_line && self.draft.len() > 2).then_some(first));
        } else if !self.draft.last().is_some_and(|last| clicked(&last)) {
            self.draft.push(self.next_corner(self.draft.last().copied(), to));
            return Ok(());
        }
        self.finish_draft()
    }

    /// Adds the shape drawn so far, once it has enough corners.
    pub(super) fn finish_draft(&mut self) -> Result<(), Error> {
        if self.tool.least_corners().is_none_or(|least| self.draft.len() < least) {
            return Ok(());
        }
        let corners: Vec<_> = self.draft.iter().copied().map(tidy_point).collect();
        match self.tool {
            Tool::Wall => self.add(Obstacle::Polyline(corners)),
            Tool::Person | Tool::MovingCar => self.add(Obstacle::Moving(self.drafted_mover())),
            Tool::Route => {
                self.document.scene.route = corners;
                self.added(Item::Route);
            }
            Tool::Zone => {
                self.document.scene.zones.push(Zone { cost: ZONE_COST, ..Zone::new(corners) });
                self.added(Item::Zone(self.scene().zones.len() - 1));
            }
            _ => self.add(Obstacle::Polygon(corners)),
        }
        self.draft.clear();
        self.tool = Tool::Select;
        self.commit()
    }

    /// A person at a walk, or a car that is slower than the vehicle.
    fn drafted_mover(&self) -> MovingObstacle {
        let scene = self.scene();
        if self.tool == Tool::Person {
            let track = laid(&self.draft, self.departure, PERSON.1);
            return MovingObstacle { polygon: octagon(Point::origin(), PERSON.0), track };
        }
        let car = Rectangle { centre: Pose::default(), ..self.new_car(Pointer::default()) };
        let speed = 0.6 * scene.start.speed.unwrap_or(0.0).max(scene.vehicle.top_speed());
        let track = laid(&rounded(&self.draft, car.length), self.departure, speed);
        MovingObstacle { polygon: car.corners().map(tidy_point).to_vec(), track }
    }

    /// For the keyboard: adds a plain thing of the tool's kind in the middle of the view.
    pub(super) fn add_in_view(&mut self) -> Result<(), Error> {
        let middle = self.viewport.camera.size / 2.0;
        let middle = Pointer { x: middle.x, y: middle.y, ..Pointer::default() };
        let place = self.new_car(middle).places();
        let corners: &[(f64, f64)] = match self.tool {
            Tool::Select => return Ok(()),
            Tool::Car | Tool::Cone | Tool::Via | Tool::Goal => {
                self.add_at(middle);
                self.tool = Tool::Select;
                return self.commit();
            }
            Tool::Route => {
                let ends = [self.scene().start, self.scene().goal];
                self.draft = ends.map(|end| end.pose.position()).to_vec();
                return self.finish_draft();
            }
            Tool::Wall => &[(-0.5, 0.0), (0.5, 0.0)],
            Tool::Polygon => &[(-0.3, -0.7), (0.3, -0.7), (0.4, 0.3), (0.0, 0.9), (-0.4, 0.3)],
            Tool::Zone => &[(-0.6, -1.5), (0.6, -1.5), (0.6, 1.5), (-0.6, 1.5)],
            Tool::Person => &[(0.0, -3.0), (0.0, 3.0)],
            Tool::MovingCar => &[(-2.0, 0.0), (2.0, 0.0)],
        };
        self.draft = corners.iter().map(|&(along, across)| place(along, across)).collect();
        self.finish_draft()
    }
}

fn octagon(centre: Point, radius: f64) -> Vec<[f64; 2]> {
    let corner = |index: u8| centre + rotation(f64::from(index) * FRAC_PI_4) * Vector::x() * radius;
    (0..8).map(|index| tidy_point(corner(index))).collect()
}
