//! The parts of a path's distance-time plane that traffic blocks, for the plot of why it waits.

use crate::geometry::Pose;
use crate::scene::Scene;
use crate::trajectory::Path;
use crate::world::tracks::Traffic;

/// The path is cut into this many rows, which is about the plot's height in pixels.
const DISTANCES: u32 = 120;

/// Boxes of `[from time, to time, from distance, to distance]`, in which a body on the path would
/// be within its margin of a moving obstacle.
pub(super) fn blocked_boxes(scene: &Scene, path: &Path) -> Vec<[f64; 4]> {
    let (traffic, metres) =
        (Traffic::new(scene, Pose::default()), path.length() / f64::from(DISTANCES));
    let rows = (0..DISTANCES).map(|row| f64::from(row) * metres).flat_map(|from| {
        let blocked = traffic.blocked_times(path.at_distance(from + metres / 2.0).pose(), 0.0);
        let in_plot =
            blocked.into_iter().map(|times| times.map(|it| it.clamp(0.0, path.duration())));
        in_plot
            .filter(|[early, late]| early < late)
            .map(move |[early, late]| [early, late, from, from + metres])
    });
    rows.collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control_set::ControlSet;
    use crate::planner::{Options, Planner};
    use crate::scene::{Bounds, MovingObstacle, Obstacle};
    use crate::vehicle::Vehicle;

    #[test]
    fn a_crossing_blocks_a_body_length_for_as_long_as_it_takes_to_cross() {
        let (car, bounds) = (Vehicle::default(), Bounds { min: [-5.0, -7.0], max: [50.0, 7.0] });
        let mut scene = Scene::new(car, bounds, Pose::default(), Pose::new(42.0, 0.0, 0.0));
        let planner = Planner::new(&ControlSet::shipped("parking").unwrap(), &car).unwrap();
        let path = planner.plan(&scene, &Options::default()).unwrap().path.unwrap();
        assert!(blocked_boxes(&scene, &path).is_empty());

        let square = vec![[-0.3, -0.3], [0.3, -0.3], [0.3, 0.3], [-0.3, 0.3]];
        let track = [[4.0, 20.0, -5.0, 0.0], [14.0, 20.0, 5.0, 0.0]];
        scene.obstacles.push(Obstacle::Moving(MovingObstacle::new(square, track)));
        let boxes = blocked_boxes(&scene, &path);
        let found = [boxes[0][0], boxes[0][1], boxes[0][2], boxes[boxes.len() - 1][3]];
        let across = car.width / 2.0 + 0.3;
        let wanted = [9.0 - across, 9.0 + across, 19.7 - car.front(), 20.3 + car.rear_overhang];
        assert!(found.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 0.2), "{found:?}");
    }
}
