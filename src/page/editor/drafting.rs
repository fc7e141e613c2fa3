//! Adding parked cars, walls and polygons.

use super::item::tidy_point;
use super::{Editor, Item, Pointer, Tool};
use crate::draw::Rectangle;
use crate::error::Error;
use crate::geometry::{Point, Pose, Vector, bearing, length, rotation};
use crate::scene::Obstacle;

impl Editor {
    /// The car that a press here would add: a family car, or among robots another robot.
    pub(super) fn new_car(&self, pointer: Pointer) -> Rectangle {
        let own = Item::Start.frame(self.scene());
        let (length, width) = if own.width > 1.2 { (4.5, 1.8) } else { (own.length, own.width) };
        let car = Rectangle { centre: Pose::at(self.place_under(pointer), 0.0), length, width };
        if self.snaps(pointer) { self.snap_to_bay(car, None) } else { car }
    }

    pub(super) fn add_car(&mut self, car: Rectangle) {
        self.add(Obstacle::Polygon(car.corners().map(tidy_point).to_vec()));
    }

    fn add(&mut self, obstacle: Obstacle) {
        self.selection = vec![Item::Obstacle(self.scene().obstacles.len())];
        self.document.scene.obstacles.push(obstacle);
        self.note_change(true);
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
        if dragged && self.draft.is_empty() {
            self.draft = self.dragged_shape(from, to);
        } else if let Some(&first) = self.draft.first().filter(clicked) {
            self.draft.extend((self.tool == Tool::Wall && self.draft.len() > 2).then_some(first));
        } else if !self.draft.last().is_some_and(|last| clicked(&last)) {
            self.draft.push(self.next_corner(self.draft.last().copied(), to));
            return Ok(());
        }
        self.finish_draft()
    }

    /// Adds the shape drawn so far, once it has enough corners.
    pub(super) fn finish_draft(&mut self) -> Result<(), Error> {
        let corners: Vec<_> = self.draft.iter().copied().map(tidy_point).collect();
        match self.tool {
            Tool::Wall if corners.len() > 1 => self.add(Obstacle::Polyline(corners)),
            Tool::Polygon if corners.len() > 2 => self.add(Obstacle::Polygon(corners)),
            _ => return Ok(()),
        }
        self.draft.clear();
        self.tool = Tool::Select;
        self.commit()
    }

    /// For the keyboard: adds a plain shape of the tool's kind in the middle of the view.
    pub(super) fn add_in_view(&mut self) -> Result<(), Error> {
        let middle = self.viewport.camera.size / 2.0;
        let car = self.new_car(Pointer { x: middle.x, y: middle.y, ..Pointer::default() });
        let place = car.places();
        self.draft = match self.tool {
            Tool::Select => return Ok(()),
            Tool::Car => {
                self.add_car(car);
                self.tool = Tool::Select;
                return self.commit();
            }
            Tool::Wall => vec![place(-0.5, 0.0), place(0.5, 0.0)],
            Tool::Polygon => [(-0.3, -0.7), (0.3, -0.7), (0.4, 0.3), (0.0, 0.9), (-0.4, 0.3)]
                .map(|(along, across)| place(along, across))
                .to_vec(),
        };
        self.finish_draft()
    }
}
