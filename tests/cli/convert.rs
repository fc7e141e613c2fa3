//! `convert`, and through it how every command reads and writes files.

use std::f64::consts::FRAC_PI_2;

use lattice_planner::{Pose, Scene};

use crate::sandbox::Sandbox;

pub const ENDS: &str = "--start -3,-1,0 --goal 3,-1,-90deg --vehicle robot.json";

/// A room of 10 by 6 m around the origin, split from the bottom to the middle by a thin wall.
pub fn with_map() -> Sandbox {
    let sandbox = Sandbox::new();
    let greys = (0..200 * 120).map(|i| if i % 200 == 100 && i / 200 >= 60 { 0 } else { 254 });
    sandbox.write(
        "maps/room.pgm",
        b"P5 200 120 255\n".iter().copied().chain(greys).collect::<Vec<_>>(),
    );
    sandbox.write("maps/room.yaml", "image: room.pgm\nresolution: 0.05\norigin: [-5, -3, 0]\n");
    sandbox.copy("tests/fixtures/vehicle-v1.json", "robot.json");
    sandbox
}

#[test]
fn a_map_becomes_a_scene() {
    let sandbox = with_map();
    sandbox.run(&format!("convert maps/room.yaml {ENDS} --out room.json"), 0);
    let scene = Scene::from_json(sandbox.read("room.json").as_bytes()).unwrap();
    assert_eq!(scene.start.pose, Pose::new(-3.0, -1.0, 0.0));
    assert_eq!(scene.goal.pose, Pose::new(3.0, -1.0, -FRAC_PI_2));
    assert_eq!(scene.vehicle.max_curvature, 1.25);
    assert_eq!(scene.obstacles.len(), 1);
    assert_eq!(scene.obstacles[0].points(), [[0.05, -3.0], [0.05, 0.0], [0.0, 0.0], [0.0, -3.0]]);
    assert_eq!(sandbox.shell("lattice-planner convert - < room.json", 0).stdout, scene.to_json());
    sandbox.run("convert room.json --out room.svg", 0);
    assert!(sandbox.read("room.svg").contains("</svg>"));
}

#[test]
fn a_map_from_another_machine_finds_its_image_beside_it() {
    let sandbox = with_map();
    let command = format!("convert maps/room.yaml {ENDS}");
    let clean = sandbox.run(&command, 0).stdout;
    let yaml = sandbox.read("maps/room.yaml");
    for image in ["/home/robot/room.pgm", "C:\\maps\\Room.PGM"] {
        sandbox.write("maps/room.yaml", yaml.replace("room.pgm", image));
        let printed = sandbox.run(&command, 0);
        assert_eq!(printed.stdout, clean);
        assert!(printed.stderr.contains("maps/room.pgm is used"));
    }
    sandbox.write("maps/room.yaml", yaml.replace("room.pgm", "hall.pgm"));
    sandbox.refuses(&command, "maps/room.yaml: image: maps/hall.pgm: cannot read it");
}

#[test]
fn bad_arguments_are_named_with_their_remedy() {
    let sandbox = with_map();
    sandbox
        .refuses("convert maps/room.yaml --goal 1,1,0", "add --start X,Y,HEADING --vehicle FILE");
    sandbox.refuses("convert maps/room.yaml --goal 1,1", "three numbers");
    sandbox.refuses("convert maps/room.yaml --goal 1,nan,0", "`nan` is not a number");
    sandbox.refuses("convert none.json", "none.json: cannot read it");
    sandbox.refuses("convert maps", "maps: cannot read it");
    let map = format!("convert maps/room.yaml {ENDS} --out");
    sandbox.refuses(&format!("{map} new/room.json"), "folder does not exist");
    sandbox.refuses(&format!("{map} ./robot.json"), "would be lost");
    sandbox.refuses(&format!("{map} room.yaml"), ".json");
    std::fs::File::create(sandbox.folder.join("huge.json")).unwrap().set_len(257 << 20).unwrap();
    sandbox.refuses("convert huge.json", "over the limit of 256 MB");
    assert_eq!(sandbox.files(), ["huge.json", "maps", "robot.json"]);
}

#[test]
fn a_write_that_fails_leaves_the_old_file_and_nothing_else() {
    let sandbox = Sandbox::new();
    sandbox.copy("scenes/big-lot.json", "lot.json");
    sandbox.write("out.json", "old");
    let script = "trap '' XFSZ; ulimit -f 1; lattice-planner convert lot.json --out out.json";
    assert!(sandbox.shell(script, 2).stderr.contains("out.json: cannot write it"));
    assert_eq!(sandbox.read("out.json"), "old");
    assert_eq!(sandbox.files(), ["lot.json", "out.json"]);
}

#[test]
fn a_closed_pipe_is_quiet() {
    let sandbox = Sandbox::new();
    sandbox.copy("scenes/big-lot.json", "lot.json");
    // The reader has left before anything is written.
    let script =
        "exec > >(true); wait $!; lattice-planner convert lot.json; lattice-planner example";
    assert_eq!(sandbox.shell(script, 0).stderr, "");
}
