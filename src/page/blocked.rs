//! The parts of a path's distance-time plane that traffic blocks, for the plot of why it waits.

use crate::geometry::{Pose, length};
use crate::polygon::placed;
use crate::scene::Scene;
use crate::trajectory::Path;
use crate::world::tracks::{reach, shortest_link};

/// About the plot's size in pixels.
const TIMES: u32 = 240;
const DISTANCES: usize = 120;

/// Boxes of `[from time, to time, from distance, to distance]`, in which a body on the path would
/// be within its margin of a moving obstacle.
pub(super) fn blocked_boxes(scene: &Scene, path: &Path) -> Vec<[f64; 4]> {
    let reach_of = |corners: &[[f64; 2]]| reach(&placed(corners, Pose::default()));
    let movers: Vec<_> =
        scene.moving_obstacles().map(|(_, it)| (it, reach_of(&it.polygon))).collect();
    if movers.is_empty() {
        return Vec::new();
    }
    let (outline, margin) = (scene.vehicle.outline(), scene.vehicle.margin);
    let own_reach = reach_of(outline.points());
    let (seconds, metres) = (path.duration() / f64::from(TIMES), path.length() / DISTANCES as f64);
    let poses = (0..DISTANCES).map(|row| path.at_distance((row as f64 + 0.5) * metres).pose());
    let bodies: Vec<_> = poses.map(|pose| (pose, placed(outline.points(), pose))).collect();
    let mut boxes = Vec::new();
    for from in (0..TIMES).map(|column| f64::from(column) * seconds) {
        let mut is_blocked = [false; DISTANCES];
        for (moving, reach) in &movers {
            let Some(at) = moving.pose_at(from + seconds / 2.0) else { continue };
            let (near, obstacle) = (own_reach + reach + margin, placed(&moving.polygon, at));
            for (is_blocked, (pose, body)) in is_blocked.iter_mut().zip(&bodies) {
                *is_blocked = *is_blocked
                    || pose.distance(at) <= near
                        && length(shortest_link(body, &obstacle)) <= margin;
            }
        }
        let mut begins = 0.0;
        for run in is_blocked.chunk_by(|a, b| a == b) {
            let ends = begins + run.len() as f64 * metres;
            boxes.extend(run[0].then_some([from, from + seconds, begins, ends]));
            begins = ends;
        }
    }
    boxes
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
        let found = [boxes[0][0], boxes[boxes.len() - 1][1], boxes[0][2], boxes[0][3]];
        let across = car.width / 2.0 + 0.3;
        let wanted = [9.0 - across, 9.0 + across, 19.7 - car.front(), 20.3 + car.rear_overhang];
        assert!(found.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 0.2), "{found:?}");
    }
}
