use super::{CASE, assert_refused, encodings, read};
use crate::geometry::Pose;
use crate::scene::{Bounds, Obstacle};

#[test]
fn a_case_gets_the_competitions_car_and_bounds() {
    let scene = read("cases/Case1.csv", CASE).unwrap().scene;
    assert_eq!(scene.name, "Case1");
    assert_eq!(scene.start.pose, Pose::new(-1.5, 2.25, 0.5));
    assert_eq!(scene.goal.pose, Pose::new(10.0, -3.125, 1.0));
    assert_eq!(scene.bounds, Bounds { min: [-9.5, -11.125], max: [18.0, 10.25] });
    assert!((scene.vehicle.max_curvature - libm::tan(0.75) / 2.8).abs() < 1e-15);
    let triangle = Obstacle::Polygon(vec![[4.0, 4.0], [5.5, 4.0], [5.0, 5.0]]);
    let block = Obstacle::Polygon(vec![[0.0, 8.0], [2.0, 8.0], [2.0, 9.75], [0.0, 9.75]]);
    assert_eq!(scene.obstacles, [triangle, block]);
}

#[test]
fn cases_as_spreadsheets_save_them_read_the_same() {
    let row = CASE.trim();
    let with_commas = |separator| row.replace(',', separator).replace('.', ",");
    let saved = [
        row.replace(',', "\n"),
        row.replace(',', ",\n"),
        row.replace(',', "\t"),
        row.replace(',', ";"),
        row.replace(',', ", "),
        with_commas(";"),
        with_commas("\n"),
        with_commas("\t"),
        format!("\"{}\"", with_commas("\",\"")),
        format!("sep=;\n{};;;\n;;;\n", with_commas(";")),
        format!("# by hand\nx0,y0,theta0\n{row},,,"),
        format!("2024 finals, case 1\n{row}"),
    ];
    for bytes in encodings(CASE).into_iter().chain(saved.map(String::into_bytes)) {
        assert_eq!(read("a.csv", &bytes), read("a.csv", CASE), "{}", bytes.escape_ascii());
    }
}

#[test]
fn a_case_that_does_not_add_up_is_refused() {
    let faults = [
        (",0,9.75", "", "it has 21 numbers, but its counts call for 23"),
        ("\r\n", ",7", "it has 24 numbers"),
        ("5.5", "5.5m", "line 1, value 12: `5.5m` is not a number"),
        ("5.5", "", "line 1, value 12: the cell is empty"),
        ("-1.5", "#N/A", "value 1: `#N/A` is not a number"),
        ("5.5", "nan", "obstacles[0].polygon[1]: NaN"),
        (",2,3,4,", ",2.5,3,4,", "number of obstacles (value 7): 2.5"),
        (",2,3,4,", ",2,3,4e18,", "number of vertices (value 9)"),
        (",2,3,4,", ",2000,3,4,", "announces 2000 obstacles"),
    ];
    for (from, to, cause) in faults {
        assert_refused(read("a.csv", CASE.replacen(from, to, 1)), cause);
    }
    assert_refused(
        read("a.csv", "s,x,y,heading,curvature,direction\n0,0,0,0,0,1"),
        "this is a path",
    );
}
