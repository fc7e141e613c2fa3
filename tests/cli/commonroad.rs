//! CommonRoad scenarios. The fixtures have two lanes with a sliver between them, a parked car in
//! the right one and a passing car in the left.

use lattice_planner::{Obstacle, Scene};

use crate::sandbox::Sandbox;

fn with_scenario(version: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy(&format!("tests/fixtures/commonroad-{version}.xml"), "in.xml");
    sandbox
}

/// Writes `changed.xml`.
fn change(sandbox: &Sandbox, from: &str, to: &str) {
    let text = sandbox.read("in.xml");
    assert!(text.contains(from), "{from}");
    sandbox.write("changed.xml", text.replacen(from, to, 1));
}

fn converted(sandbox: &Sandbox, file: &str) -> Scene {
    Scene::from_json(sandbox.run(&format!("convert {file}"), 0).stdout.as_bytes()).unwrap()
}

/// Each state's x, y, steering angle, velocity, orientation and time.
fn states(solution: &str) -> Vec<[f64; 6]> {
    let numbers =
        |line: &str| line.split(['<', '>']).filter_map(|it| it.parse().ok()).collect::<Vec<_>>();
    solution
        .lines()
        .filter(|line| line.contains("<ksState>"))
        .map(|line| numbers(line).try_into().unwrap())
        .collect()
}

#[test]
fn a_solution_goes_from_the_initial_state_into_the_goal() {
    let sandbox = with_scenario("2020a");
    let said = sandbox.run("plan in.xml --out out.xml", 0).stderr;
    assert!(said.contains("traffic lights are not honoured"), "{said}");
    let solution = sandbox.read("out.xml");
    assert!(solution.contains(r#"benchmark_id="KS2:SM1:ZAM_TwoLanes-1_1_T-1:2020a""#));
    assert!(solution.contains(r#"planningProblem="100""#));
    let states = states(&solution);
    let ([x, y, _, speed, heading, step], last) = (states[0], states[states.len() - 1]);
    assert!(x.hypot(y) < 1e-9 && [speed, heading, step] == [10.0, 0.0, 0.0]);
    assert!((last[0] - 85.0).abs() <= 3.0 && last[1].abs() <= 1.0 && last[4].abs() <= 0.1);
    assert!((8.0..=11.0).contains(&last[3]) && (40.0..=45.0).contains(&last[5]));
    for pair in states.windows(2) {
        let [from, to] = [pair[0], pair[1]];
        assert!(to[5] == from[5] + 1.0 && (to[2] - from[2]).abs() <= 0.4 * 0.2);
        assert!((to[3] - from[3]).abs() <= 2.8 * 0.2);
        assert!(((to[0] - from[0]).hypot(to[1] - from[1]) - 0.1 * (from[3] + to[3])).abs() < 0.02);
        assert!((to[0] - 40.0).abs() > 4.5 || to[1] > 1.7, "it passes the parked car");
    }
}

#[test]
fn a_goal_that_is_only_a_time_is_driven_on_to() {
    let sandbox = with_scenario("2018b");
    sandbox.run("plan in.xml --out out.xml", 0);
    let last = states(&sandbox.read("out.xml")).pop().unwrap();
    assert!(last[5] == 40.0 && last[0] > 70.0 && last[3] > 9.0, "{last:?}");
}

#[test]
fn both_versions_give_one_road_whose_scene_plans_the_same() {
    let sandbox = with_scenario("2020a");
    sandbox.copy("tests/fixtures/commonroad-2018b.xml", "old.xml");
    let [new, old] = ["in.xml", "old.xml"].map(|file| converted(&sandbox, file));
    assert_eq!((&new.obstacles, new.cruise_speed), (&old.obstacles, Some(12.0)));
    let walls = new.obstacles.iter().filter(|it| matches!(it, Obstacle::Polyline(_)));
    assert_eq!((walls.count(), new.obstacles.len()), (1, 3), "the sliver is no wall");
    assert!((new.start.pose.x + 1.4227).abs() < 1e-4 && new.goal_regions[0].time == [8.0, 9.0]);
    sandbox.write("scene.json", new.to_json());
    let [direct, through] =
        ["in.xml", "scene.json"].map(|it| sandbox.run(&format!("plan {it} --out -"), 0));
    assert_eq!(direct.stdout, through.stdout);
}

#[test]
fn a_goal_in_the_next_lane_bends_the_route() {
    let sandbox = with_scenario("2018b");
    change(&sandbox, "<goalState>", r#"<goalState><position><lanelet ref="4"/></position>"#);
    assert_eq!(converted(&sandbox, "changed.xml").route.last(), Some(&[160.0, 3.5]));
    sandbox.run("plan changed.xml --out out.xml", 0);
    let last = states(&sandbox.read("out.xml")).pop().unwrap();
    assert!(last[0] > 50.0 && last[1] > 1.75, "{last:?}");
}

#[test]
fn what_is_not_solved_ends_in_status_1_and_no_file() {
    let sandbox = with_scenario("2020a");
    let second = "</planningProblem><planningProblem id=\"101\"/>";
    for (from, to, why) in [
        ("<x>85</x>", "<x>159</x>", "No path"),
        ("<x>40</x>", "<x>2</x>", "starts on an obstacle"),
        ("<x>0</x><y>0</y>", "<x>0</x><y>-4</y>", "off the road"),
        ("</planningProblem>", second, "several"),
    ] {
        change(&sandbox, from, to);
        let printed = sandbox.run("plan changed.xml --json --out out.xml", 1);
        assert!(
            printed.stderr.contains(why) && printed.stdout.contains("no-path"),
            "{}",
            printed.stderr
        );
        assert_eq!(sandbox.files(), ["changed.xml", "in.xml"]);
    }
}

#[test]
fn a_faulty_scenario_is_refused_with_its_place() {
    let sandbox = with_scenario("2020a");
    let doctype = r#"<!DOCTYPE x [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><commonRoad "#;
    for (from, to, cause) in [
        ("<commonRoad ", doctype, "entities are never expanded"),
        ("\"2020a\"", "\"2017a\"", "2020a or 2018b"),
        ("<x>20</x>", "<x>NaN</x>", "line 4, lanelet"),
        ("<point><x>20</x><y>1.75</y></point>", "", "the same number"),
        ("</commonRoad>", "", "not well-formed"),
        ("timeStepSize=\"0.2\"", "timeStepSize=\"0\"", "timeStepSize"),
    ] {
        change(&sandbox, from, to);
        sandbox.refuses("plan changed.xml", cause);
    }
    sandbox.write("huge.xml", sandbox.read("in.xml") + &" ".repeat(50 << 20));
    sandbox.refuses("convert huge.xml", "limit of 50 MB");
    sandbox.copy("scenes/road.json", "road.json");
    sandbox.refuses("plan road.json --out out.xml", "CommonRoad solution");
}
