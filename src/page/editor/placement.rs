//! A first start and goal for a map, which comes with neither.

use super::Item;
use crate::geometry::{Point, Pose, Vector, length};
use crate::scene::{Obstacle, Scene};
use crate::vehicle::Vehicle;

/// What drives on a map that has no room for the user's vehicle.
const ROBOTS: [Vehicle; 2] =
    [Vehicle::new(0.6, 0.15, 0.15, 0.55, 1.25), Vehicle::new(0.16, 0.05, 0.05, 0.18, 4.0)];
/// The most cells on a side of the grid on which free space is sought.
const MAX_CELLS: f64 = 600.0;

/// Puts the ends far apart in the largest open area, with a smaller vehicle if need be.
/// Returns what to tell the user.
pub(crate) fn place_ends(scene: &mut Scene) -> &'static str {
    let own = scene.vehicle;
    for vehicle in [own].into_iter().chain(ROBOTS.into_iter().filter(|it| it.width < own.width)) {
        scene.vehicle = vehicle;
        let body = Item::Start.frame(scene);
        let Some([start, goal]) = far_apart(scene, 0.6 * body.length.max(body.width) + own.margin)
        else {
            continue;
        };
        if length(goal - start) > 8.0 * body.length {
            let axle = Pose::new(vehicle.rear_overhang - body.length / 2.0, 0.0, 0.0);
            [scene.start.pose, scene.goal.pose] =
                [start, goal].map(|it| Pose::at(it, 0.0).compose(axle));
            return if vehicle == own {
                "A map has no start or goal, so two were chosen. Drag them where you need them."
            } else {
                "A map has no vehicle, start or goal, so a small robot and two places were chosen. \
                 Set your own under Scene."
            };
        }
    }
    scene.vehicle = own;
    let [min, max] = [scene.bounds.min, scene.bounds.max].map(Point::from);
    [scene.start.pose, scene.goal.pose] =
        [0.3, 0.7].map(|it| Pose::at(min + (max - min) * it, 0.0));
    "No open area was found for the vehicle. Drag the start and the goal where you need them."
}

/// Two distant places in the largest area whose points are all `radius` clear of everything.
fn far_apart(scene: &Scene, radius: f64) -> Option<[Point; 2]> {
    let grid = Grid::new(scene, radius);
    let mut unvisited = grid.open.clone();
    let mut largest = Vec::new();
    for seed in 0..grid.open.len() {
        let area = grid.flood(seed, &mut unvisited);
        // An area with no edge in it may just as well be the inside of a polygon.
        if area.len() > largest.len() && !grid.is_solid(scene, seed) {
            largest = area;
        }
    }
    // A flood lists cells nearest first. Its very last ones lie in awkward corners.
    let order = grid.flood(*largest.last()?, &mut grid.open.clone());
    Some([order.len() / 12, order.len() * 11 / 12].map(|index| grid.place(order[index])))
}

struct Grid {
    origin: Point,
    cell: f64,
    columns: usize,
    /// The outermost cells never are.
    open: Vec<bool>,
}

impl Grid {
    fn new(scene: &Scene, radius: f64) -> Self {
        let origin = Point::from(scene.bounds.min);
        let size = Point::from(scene.bounds.max) - origin;
        let cell = (radius / 3.0).max(size.max() / MAX_CELLS);
        let [columns, rows] = [size.x, size.y].map(|side| (side / cell) as usize + 1);
        let mut grid = Self { origin, cell, columns, open: vec![true; columns * rows] };
        let border =
            Obstacle::Polygon(Item::Bounds.frame(scene).corners().map(Into::into).to_vec());
        let spread = (radius / cell).ceil() as usize;
        for obstacle in scene.obstacles.iter().chain([&border]) {
            let points = obstacle.points();
            for (&from, &to) in points.iter().zip(points.iter().cycle().skip(1)) {
                let (from, to) = (Point::from(from) - origin, Point::from(to) - origin);
                let steps = (length(to - from) / cell).ceil().max(1.0);
                for step in 0..steps as u32 {
                    let at = from.lerp(&to, f64::from(step) / steps) / cell;
                    let near = |at: f64, count: usize| {
                        (at as usize).saturating_sub(spread)..(at as usize + spread + 1).min(count)
                    };
                    for row in near(at.y, rows) {
                        grid.open[row * columns..][near(at.x, columns)].fill(false);
                    }
                }
            }
        }
        grid
    }

    fn place(&self, cell: usize) -> Point {
        let (column, row) = ((cell % self.columns) as f64, (cell / self.columns) as f64);
        self.origin + Vector::new(column + 0.5, row + 0.5) * self.cell
    }

    fn is_solid(&self, scene: &Scene, cell: usize) -> bool {
        let mut obstacles = (0..scene.obstacles.len()).map(Item::Obstacle);
        obstacles.any(|obstacle| obstacle.is_at(scene, self.place(cell), 0.0))
    }

    /// The unvisited cells that can be reached from `seed`, nearest first.
    fn flood(&self, seed: usize, unvisited: &mut [bool]) -> Vec<usize> {
        let mut area = Vec::from_iter(std::mem::take(&mut unvisited[seed]).then_some(seed));
        let mut next = 0;
        while let Some(&cell) = area.get(next) {
            let around = [cell - 1, cell + 1, cell - self.columns, cell + self.columns];
            area.extend(around.into_iter().filter(|&it| std::mem::take(&mut unvisited[it])));
            next += 1;
        }
        area
    }
}
