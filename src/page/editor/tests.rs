use std::f64::consts::{FRAC_PI_2, PI};

use super::*;
use crate::draw::Rectangle;
use crate::geometry::{Point, Pose, bearing, length, wrap};
use crate::random::Random;
use crate::scene::{Bounds, MovingObstacle, Obstacle, Scene, TimedPose};
use crate::vehicle::Vehicle;

/// Cars stand nose up in bays at x = 0, 2.7 and 8.1, so the bay at 5.4 is free.
fn editor() -> Editor {
    let bounds = Bounds { min: [-20.0, -10.0], max: [30.0, 20.0] };
    let (start, goal) = (Pose::new(-12.0, 10.0, 0.0), Pose::new(15.0, 10.0, 1.0));
    let mut scene = Scene::new(Vehicle::default(), bounds, start, goal);
    for x in [0.0, 2.7, 8.1] {
        let car = Rectangle { centre: Pose::new(x, 0.0, FRAC_PI_2), length: 4.5, width: 1.8 };
        scene.obstacles.push(Obstacle::Polygon(car.corners().map(Into::into).to_vec()));
    }
    Editor::new(scene.into())
}

fn at(editor: &Editor, place: impl Into<Point>) -> Pointer {
    let pixel = editor.viewport.camera.pixel(place);
    Pointer { x: pixel.x, y: pixel.y, ..Pointer::default() }
}

fn drag(editor: &mut Editor, from: impl Into<Point>, to: impl Into<Point>) {
    let (from, to) = (at(editor, from), at(editor, to));
    editor.press(from);
    editor.move_to(to);
    editor.release(to).unwrap();
}

fn middle(editor: &Editor, item: Item) -> Point {
    item.frame(editor.scene()).centre.position()
}

#[test]
fn the_goal_snaps_into_a_free_bay_but_not_a_taken_one() {
    let mut editor = editor();
    let from = middle(&editor, Item::Goal);
    drag(&mut editor, from, [5.9, 0.6]);
    assert!(length(middle(&editor, Item::Goal) - Point::new(5.4, 0.0)) < 1e-3);
    assert!(wrap(editor.scene().goal.pose.heading - FRAC_PI_2).abs() < 1e-3);
    drag(&mut editor, [5.4, 0.0], [3.2, 0.6]);
    assert!(length(middle(&editor, Item::Goal) - Point::new(3.2, 0.6)) < 0.1);
}

#[test]
fn a_drag_is_one_step_of_undo_and_bays_stay_put() {
    let mut editor = editor();
    let before = editor.document.clone();
    drag(&mut editor, [0.0, 0.0], [-8.0, -4.0]);
    let after = editor.document.clone();
    assert!(after.scene != before.scene && after.bays == before.bays);
    editor.run(Command::Undo).unwrap();
    assert!(editor.document == before && !editor.history.can_undo());
    editor.run(Command::Redo).unwrap();
    assert_eq!(editor.document, after);
}

#[test]
fn a_dragged_car_is_lifted_from_the_lot_until_it_is_let_go() {
    let mut editor = editor();
    let (from, to) = (at(&editor, [2.7, 0.0]), at(&editor, [-8.0, -4.0]));
    let before = (editor.revision, editor.lot_revision);
    editor.press(from);
    assert!(editor.lifted().is_empty());
    editor.move_to(to);
    assert_eq!(Vec::from_iter(editor.lifted()), [1]);
    assert!(editor.revision > before.0 && editor.lot_revision == before.1);
    editor.release(to).unwrap();
    assert!(editor.lifted().is_empty() && editor.lot_revision > before.1);
}

#[test]
fn resizing_keeps_the_opposite_corner_still() {
    let mut editor = editor();
    editor.run(Command::Select { item: Item::Obstacle(2) }).unwrap();
    drag(&mut editor, [9.0, 2.25], [10.0, 4.25]);
    let frame = Item::Obstacle(2).frame(editor.scene());
    assert!((frame.length - 6.5).abs() < 0.11 && (frame.width - 2.8).abs() < 0.11);
    assert!(frame.corners().iter().any(|it| length(it - Point::new(7.2, -2.25)) < 1e-4));
}

#[test]
fn clicks_draw_a_polygon_that_closes_on_its_first_corner() {
    let mut editor = editor();
    editor.run(Command::UseTool { tool: Tool::Polygon }).unwrap();
    for corner in [[-15.0, -5.0], [-10.0, -5.0], [-10.0, 0.0], [-15.0, -5.0]] {
        drag(&mut editor, corner, corner);
    }
    let expected = Obstacle::Polygon(vec![[-15.0, -5.0], [-10.0, -5.0], [-10.0, 0.0]]);
    assert_eq!(editor.scene().obstacles.last(), Some(&expected));
    assert_eq!(editor.tool, Tool::Select);
}

#[test]
fn an_edit_that_spoils_the_scene_is_taken_back() {
    let mut editor = editor();
    let before = editor.document.clone();
    editor.run(Command::Select { item: Item::Obstacle(0) }).unwrap();
    assert!(editor.run(Command::MoveCorner { index: 0, to: [f64::NAN, 0.0] }).is_err());
    assert_eq!(editor.document, before);
}

#[test]
fn undoing_an_addition_drops_it_from_the_selection() {
    let mut editor = editor();
    editor.run(Command::Select { item: Item::Obstacle(1) }).unwrap();
    editor.run(Command::Duplicate).unwrap();
    assert!(length(middle(&editor, Item::Obstacle(3)) - Point::new(5.4, 0.0)) < 1e-3);
    editor.run(Command::Undo).unwrap();
    assert_eq!(editor.selected(), None);
}

#[test]
fn zooming_keeps_the_place_under_the_pointer() {
    let mut editor = editor();
    let before = at(&editor, [12.0, 7.0]).pixel();
    editor.viewport.zoom(3.0, before);
    assert!(length(at(&editor, [12.0, 7.0]).pixel() - before) < 1e-9);
}

#[test]
fn a_small_map_gets_a_robot_outside_its_walls() {
    let bounds = Bounds { min: [0.0, 0.0], max: [16.0, 16.0] };
    let mut scene = Scene::new(Vehicle::default(), bounds, Pose::default(), Pose::default());
    scene.obstacles.push(Obstacle::Polygon(vec![
        [0.0, 4.0],
        [16.0, 4.0],
        [16.0, 16.0],
        [0.0, 16.0],
    ]));
    place_ends(&mut scene);
    assert!(scene.vehicle.width < 1.0);
    assert!(scene.start.pose.y < 3.5 && scene.goal.pose.y < 3.5);
    assert!(scene.start.pose.distance(scene.goal.pose) > 7.0);
}

#[test]
fn a_box_that_is_made_shorter_than_it_is_wide_keeps_its_heading() {
    let mut editor = editor();
    editor.run(Command::Select { item: Item::Obstacle(0) }).unwrap();
    let centre = Pose::new(-10.0, 0.0, 0.5);
    for (length, width) in [(8.0, 5.0), (3.0, 5.0)] {
        editor.run(Command::Place { frame: Rectangle { centre, length, width } }).unwrap();
        let frame = editor.selected().unwrap().frame;
        let misses = [frame.length - length, frame.width - width, frame.centre.heading - 0.5];
        assert!(misses.iter().all(|miss| miss.abs() < 1e-3), "{frame:?}");
    }
}

fn draw(editor: &mut Editor, tool: Tool, corners: &[[f64; 2]]) {
    editor.run(Command::UseTool { tool }).unwrap();
    for &corner in corners {
        drag(editor, corner, corner);
    }
    editor.run(Command::Confirm).unwrap();
}

fn track(editor: &Editor) -> Vec<TimedPose> {
    editor.scene().obstacles[3].as_moving().unwrap().track.clone()
}

#[test]
fn a_car_rounds_its_tracks_corner_and_heads_the_way_it_goes() {
    let mut editor = editor();
    editor.departure = 3.0;
    draw(&mut editor, Tool::MovingCar, &[[-15.0, -6.0], [20.0, -6.0], [20.0, 15.0]]);
    let track = track(&editor);
    assert_eq!(track[0].t, 3.0);
    for pair in track.windows(2) {
        let step = pair[1].pose.position() - pair[0].pose.position();
        assert!((length(step) / (pair[1].t - pair[0].t) - 1.5).abs() < 1e-3);
        let most = if length(step) > 5.0 { 0.02 } else { 0.45 };
        assert!(pair.iter().all(|row| wrap(row.pose.heading - bearing(step)).abs() < most));
    }
}

#[test]
fn a_track_keeps_its_speed_and_its_waits_when_a_corner_moves() {
    let mut editor = editor();
    let rows = [[0.0, 0.0, 15.0, PI], [5.0, 10.0, 15.0, PI], [9.0, 10.0, 15.0, PI]];
    let mover = MovingObstacle::new(vec![[-0.3, -0.3], [0.3, -0.3], [0.0, 0.3]], rows);
    editor.change(|document| document.scene.obstacles.push(Obstacle::Moving(mover))).unwrap();
    editor.run(Command::Select { item: Item::Obstacle(3) }).unwrap();
    drag(&mut editor, [0.0, 15.0], [10.0, -5.0]);
    let track = track(&editor);
    assert!((track[1].t - 10.0).abs() < 0.1 && (track[2].t - track[1].t - 4.0).abs() < 1e-4);
    assert!(wrap(track[0].pose.heading + FRAC_PI_2).abs() < 0.02, "it still goes backwards");
}

#[test]
fn a_moving_obstacle_is_gripped_where_it_is_at_the_time() {
    let mut editor = editor();
    draw(&mut editor, Tool::MovingCar, &[[-15.0, -6.0], [20.0, -6.0]]);
    editor.run(Command::Escape).unwrap();
    editor.time = 10.0;
    drag(&mut editor, [0.0, -5.2], [0.0, -7.2]);
    assert!(track(&editor).iter().all(|row| (row.pose.y + 8.0).abs() < 0.11));
}

#[test]
fn a_drag_on_a_zone_pans_until_it_is_selected() {
    let mut editor = editor();
    draw(&mut editor, Tool::Zone, &[[-18.0, -8.0], [-6.0, -8.0], [-6.0, 4.0], [-18.0, 4.0]]);
    editor.run(Command::Escape).unwrap();
    let before = editor.document.clone();
    drag(&mut editor, [-12.0, -2.0], [-11.0, -2.0]);
    assert_eq!(editor.document, before);
    drag(&mut editor, [-12.0, -2.0], [-12.0, -2.0]);
    drag(&mut editor, [-12.0, -2.0], [-11.0, -2.0]);
    assert!(length(middle(&editor, Item::Zone(0)) - Point::new(-11.0, -2.0)) < 0.2);
}

#[test]
fn free_bays_are_goals_either_way_round_and_the_starts_is_none() {
    let mut editor = editor();
    let scene = editor.scene_with_free_bays(Pose::default()).unwrap();
    let bodies: Vec<_> = scene.goals().map(|it| Rectangle::body(&scene.vehicle, it.pose)).collect();
    assert_eq!(bodies.len(), 2);
    assert!(bodies.iter().all(|it| length(it.centre.position() - Point::new(5.4, 0.0)) < 1e-3));
    editor.change(|document| document.scene.start = scene.goal).unwrap();
    assert_eq!(editor.scene_with_free_bays(Pose::default()), None);
}

#[test]
fn no_run_of_edits_panics_or_spoils_a_scene_of_version_2() {
    let files: [&[u8]; 2] = [
        include_bytes!("../../../tests/fixtures/scene-v2.json"),
        include_bytes!("../../../tests/fixtures/road-v2.json"),
    ];
    let tools =
        [Tool::Cone, Tool::Zone, Tool::Via, Tool::Goal, Tool::Route, Tool::Person, Tool::MovingCar];
    for file in files {
        let first = Document::from(Scene::from_json(file).unwrap());
        let (mut editor, mut random) = (Editor::new(first.clone()), Random::new(1));
        let mut below = |count: usize| random.below(count);
        for _ in 0..4000 {
            let (x, y, index) = (below(1000) as f64, below(600) as f64, below(4));
            let pointer = Pointer { x, y, shift: below(8) == 0, ..Pointer::default() };
            let commands = [
                Command::Undo,
                Command::Redo,
                Command::Delete,
                Command::Duplicate,
                Command::Confirm,
                Command::UseTool { tool: tools[below(tools.len())] },
                Command::SelectNext { backwards: false },
                Command::SelectNext { backwards: true },
                Command::Turn { angle: 1.0 },
                Command::MoveCorner { index, to: [x / 30.0, y / 30.0] },
                Command::AddCorner { after: index },
                Command::RemoveCorner { index },
                Command::Retime { index, time: x / 30.0 },
                Command::SetSpeed { speed: index as f64 },
                Command::SizeBody { size: [index as f64, 1.0] },
            ];
            if let Some(&command) = commands.get(below(commands.len() + 6)) {
                _ = editor.run(command);
            } else {
                let to =
                    if below(2) == 0 { pointer } else { Pointer { x: y, y: x / 2.0, ..pointer } };
                editor.press(pointer);
                editor.move_to(to);
                _ = editor.release(to);
            }
            editor.scene().validate().unwrap();
            assert_eq!(editor.selected().is_some(), !editor.selection.is_empty());
            assert_eq!(&editor.document, editor.history.present());
        }
        assert_ne!(editor.document, first);
    }
}
