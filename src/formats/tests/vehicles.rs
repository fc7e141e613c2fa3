//! Vehicles from ROS parameters.

use super::{MAP, VEHICLE, assert_refused, encodings};
use crate::error::Error;
use crate::vehicle::Vehicle;

pub(super) const NAV2: &str = r#"
local_costmap:
  local_costmap:
    ros__parameters:
      robot_radius: 9
global_costmap:
  global_costmap:
    ros__parameters:
      footprint: "[ [0.4, 0.16], [0.4, -0.16], [-0.1, -0.16], [-0.1, 0.16] ]"
      footprint_padding: 0.02
      resolution: 0.05
controller_server:
  ros__parameters:
    FollowPath: {AckermannConstraints: {min_turning_r: 0.8}}
planner_server:
  ros__parameters:
    GridBased: {minimum_turning_radius: 0.4}
velocity_smoother:
  ros__parameters:
    max_velocity: [0.5, 0, 2]
    min_velocity: [-0.25, 0, -2]
"#;

pub(super) const AUTOWARE: &str = "/**:
  ros__parameters:
    wheel_base: 2.7 # metres
    wheel_tread: 1.5
    front_overhang: 0.9
    rear_overhang: 1.0
    left_overhang: 0.125
    right_overhang: 0.125
    max_steer_angle: 0.6
";

const RECTANGLE: &str = "[ [0.4, 0.16], [0.4, -0.16], [-0.1, -0.16], [-0.1, 0.16] ]";

fn read(yaml: &str, from: &str, to: &str) -> Result<Vehicle, Error> {
    assert!(yaml.contains(from));
    Vehicle::from_bytes(yaml.replacen(from, to, 1).as_bytes())
}

#[test]
fn nav2_gives_the_global_footprint_and_the_planner_s_radius() {
    let robot = read(NAV2, "", "").unwrap();
    assert_eq!(robot.outline().points(), [[-0.1, -0.16], [0.4, -0.16], [0.4, 0.16], [-0.1, 0.16]]);
    assert_eq!((robot.footprint, robot.margin, robot.max_curvature), (None, 0.02, 2.5));
    assert_eq!((robot.max_speed, robot.max_reverse_speed), (Some(0.5), Some(0.25)));
    for bytes in encodings(NAV2) {
        assert_eq!(Vehicle::from_bytes(&bytes), Ok(robot));
    }
    assert_eq!(read(NAV2, &format!("\"{RECTANGLE}\""), RECTANGLE), Ok(robot));
    assert_eq!(read(NAV2, "minimum_turning_radius", "other").unwrap().max_curvature, 1.25);
    assert_eq!(read(NAV2, "footprint_padding", "other").unwrap().margin, 0.01);
}

#[test]
fn other_outlines_are_kept_and_a_round_robot_is_enclosed() {
    let offset = read(NAV2, RECTANGLE, "[[0.4, 0.2], [-0.1, 0.2], [-0.1, -0.1], [0.4, -0.1]]");
    assert_eq!(offset.unwrap().outline().points()[2], [-0.1, -0.1]);
    let round = read(NAV2, &format!("{RECTANGLE}\""), "[]\"\n      robot_radius: 0.2").unwrap();
    for pair in round.outline().points().windows(2) {
        let middle = libm::hypot(pair[0][0] + pair[1][0], pair[0][1] + pair[1][1]) / 2.0;
        assert!((middle - 0.2).abs() < 1e-12);
    }
}

#[test]
fn autoware_s_width_is_the_tread_and_both_overhangs() {
    let car = Vehicle::new(2.7, 0.9, 1.0, 1.75, libm::tan(0.6) / 2.7);
    assert_eq!(read(AUTOWARE, "", ""), Ok(car));
    let mirror = read(AUTOWARE, "left_overhang: 0.125", "left_overhang: 0.5").unwrap();
    assert_eq!(mirror.outline().extent(), [[-1.0, -0.875], [3.6, 1.25]]);
}

#[test]
fn a_vehicle_s_own_keys_are_read_in_json_and_in_yaml() {
    assert_eq!(read(VEHICLE, "", ""), Vehicle::from_json(VEHICLE.as_bytes()));
    let yaml = "wheelbase: 2\nfront_overhang: 1\nrear_overhang: 1\nwidth: 2\nmin_turning_radius: 5";
    assert_eq!(read(yaml, "", ""), Ok(Vehicle::new(2.0, 1.0, 1.0, 2.0, 0.2)));
    assert_refused(read(yaml, "width", "widht"), "did you mean `width`?");
}

#[test]
fn each_fault_is_refused_by_name() {
    assert_refused(read("robot_radius: 0.2", "", ""), "minimum_turning_radius: missing");
    assert_refused(read("amcl: {ros__parameters: {}}", "", ""), "have no body");
    assert_refused(read(NAV2, "[0.4, 0.16]", "[0.4]"), "footprint: give the corners");
    assert_refused(read(NAV2, "[0.4, 0.16]", "[-0.4, -0.16]"), "crosses itself");
    assert_refused(read(NAV2, "radius: 0.4", "radius: 0"), "minimum_turning_radius: 0 is out");
    assert_refused(read(NAV2, "radius: 0.4", "radius: wide"), "`wide` is not a number");
    assert_refused(read(AUTOWARE, "0.6", "35"), "max_steer_angle (radians): 35");
    assert_refused(read(AUTOWARE, "wheel_tread", "tread"), "missing field `wheel_tread`");
    assert_refused(read("robot_radius: 0.2\ntopic: <robot>/scan", "", ""), "radius: missing");
    assert_refused(read("robot_radius: 1\nrobot_radius: 2", "", ""), "keep one");
    assert_refused(read(AUTOWARE, "    wheel_tread", "\twheel_tread"), "not tabs");
    assert_refused(read(MAP, "", ""), "this is a map");
    assert_refused(read("<robot name='a'/>", "", ""), "URDF");
}
