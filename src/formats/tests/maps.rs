use image::{ColorType, ImageFormat};

use super::{MAP, assert_refused, encode, encodings, map_import, png, read, read_map};
use crate::control_set::ControlSet;
use crate::formats::{Import, OccupancyGrid};
use crate::geometry::Pose;
use crate::planner::{Options, Planner};
use crate::random::Random;
use crate::scene::{Bounds, End, Scene};
use crate::vehicle::Vehicle;

fn pgm(width: usize, greys: &[u8]) -> Vec<u8> {
    [format!("P5\n# a yard\n{width} {}\n255\n", greys.len() / width).as_bytes(), greys].concat()
}

/// How many obstacles hold a point.
fn cover(scene: &Scene, [x, y]: [f64; 2]) -> usize {
    let holds = |corners: &[[f64; 2]]| {
        let edges = corners.iter().zip(corners.iter().cycle().skip(1));
        let crossed = edges.filter(|(a, b)| {
            (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
        });
        crossed.count() % 2 == 1
    };
    scene.obstacles.iter().filter(|obstacle| holds(obstacle.points())).count()
}

/// The bottom row of a map that is placed as in `MAP`.
fn picture(scene: &Scene) -> String {
    let columns = ((scene.bounds.max[0] + 1.0) / 0.5) as u8;
    let blocked = |column| cover(scene, [-0.75 + 0.5 * f64::from(column), 2.75]) > 0;
    (0..columns).map(|column| if blocked(column) { '#' } else { '.' }).collect()
}

#[test]
fn obstacles_cover_each_blocked_cell_once_and_no_other() {
    let mut random = Random::new(1);
    for round in 0..200 {
        let (width, height) = (1 + round % 13, 1 + round % 11);
        let density = random.between(0.0, 1.0);
        let greys: Vec<_> = (0..width * height)
            .map(|_| if random.between(0.0, 1.0) < density { 0 } else { 254 })
            .collect();
        let imported = read_map(MAP, &pgm(width, &greys)).unwrap();
        assert_eq!(imported.warnings, [""; 0]);
        for (index, &grey) in greys.iter().enumerate() {
            let (column, row) = ((index % width) as f64, (height - 1 - index / width) as f64);
            for inside in [0.001, 0.499] {
                let point = [-1.0 + 0.5 * column + inside, 2.5 + 0.5 * row + inside];
                assert_eq!(cover(&imported.scene, point), usize::from(grey == 0));
            }
        }
    }
}

#[test]
fn a_large_walled_room_is_a_few_corners() {
    let wall = |at: usize| !(3..497).contains(&at);
    let greys: Vec<_> =
        (0..250_000).map(|i| if wall(i % 500) || wall(i / 500) { 0 } else { 254 }).collect();
    let scene = read_map(MAP, &pgm(500, &greys)).unwrap().scene;
    assert_eq!(scene.bounds, Bounds { min: [-1.0, 2.5], max: [249.0, 252.5] });
    assert_eq!(scene.obstacles.iter().map(|o| o.points().len()).sum::<usize>(), 12);
    assert_eq!(cover(&scene, [100.0, 100.0]), 0);
}

#[test]
fn a_turned_map_turns_about_its_origin_and_blocks_what_lies_outside() {
    for yaw in [0.5, 2.0, -2.5, -1.0] {
        let yaml = MAP.replace("2.5, 0]", &format!("2.5, {yaw}]"));
        let scene = read_map(yaml, &pgm(2, &[255, 0, 255, 255])).unwrap().scene;
        let (sin, cos) = libm::sincos(yaw);
        let at =
            |x: f64, y: f64| cover(&scene, [-1.0 + cos * x - sin * y, 2.5 + sin * x + cos * y]);
        assert_eq!([at(0.75, 0.75), at(0.25, 0.75), at(0.25, 0.25), at(0.75, 0.25)], [1, 0, 0, 0]);
        assert_eq!([at(0.5, -0.1), at(1.1, 0.5), at(0.5, 1.1), at(-0.1, 0.5)], [1; 4]);
    }
}

#[test]
fn shades_follow_the_thresholds_the_mode_and_negate() {
    // 102 and 204 lie exactly on the thresholds, and so do 153 and 51 once negated.
    let image = pgm(10, &[0, 20, 51, 60, 102, 103, 153, 203, 204, 255]);
    let cases = [
        ("", "", "########..", "#####....."),
        ("trinary", "Scale", "#####.....", "#####....."),
        ("negate: 0", "negate: True", "...#######", "......####"),
        ("trinary", "RAW", "....######", ".........."),
    ];
    for (from, to, cautious, bold) in cases {
        let yaml = MAP.replace(from, to);
        assert_eq!(picture(&read_map(&yaml, &image).unwrap().scene), cautious, "{to}");
        let import = Import { allow_unknown: true, ..map_import() };
        let imported = import.read("a.yaml", yaml.as_bytes(), |_| Ok(image.clone()));
        assert_eq!(picture(&imported.unwrap().scene), bold, "{to}");
    }
}

#[test]
fn other_programs_keys_may_repeat_but_not_the_maps_own() {
    let (image, with) = (pgm(2, &[255, 0, 255, 255]), |more: &str| format!("{MAP}\n{more}"));
    let plain = read_map(MAP, &image).unwrap().scene;
    for more in ["note: a\nnote: b", "note: {a: 1, a: 2}"] {
        let read = read_map(with(more), &image).unwrap();
        assert!(read.scene == plain && read.warnings[0].contains("`note`"), "{more}");
    }
    let error = read_map(with("resolution: 2"), &image).unwrap_err().to_string();
    assert!(error.contains("resolution") && error.contains("keep one"), "{error}");
}

#[test]
fn every_image_form_gives_the_same_cells() {
    let images = [
        b"P1 3 1 010".to_vec(),
        b"P2\r\n# grey\r\n3 1\r\n15\r\n15 0 14\r\n".to_vec(),
        b"P3 3 1 255  255 255 255  255 0 0  200 255 255".to_vec(),
        b"P4 3 1 \x40".to_vec(),
        b"P5\r\n3 1\r\n255\r\n\xFF\x00\xFE".to_vec(),
        b"P5 3 1 65535 \xFF\xFF\x00\xFF\xFE\x00".to_vec(),
        b"P6 3 1 255 \xFF\xFF\xFF\x00\x00\xFF\xFE\xFE\xFE".to_vec(),
        png(3, ColorType::L8, &[255, 0, 254]),
        png(3, ColorType::La8, &[255, 255, 255, 254, 255, 255]),
        png(3, ColorType::Rgb8, &[255, 255, 255, 255, 0, 0, 254, 254, 254]),
        encode(ImageFormat::Bmp, 3, ColorType::L8, &[255, 0, 254]),
        encode(ImageFormat::Jpeg, 3, ColorType::L8, &[255, 0, 254]),
        png(3, ColorType::Rgba8, &[255, 255, 255, 255, 255, 255, 255, 0, 254, 254, 254, 255]),
    ];
    for image in images {
        assert_eq!(
            picture(&read_map(MAP, &image).unwrap().scene),
            ".#.",
            "{}",
            image.escape_ascii()
        );
    }
}

/// The values are those that `map_server`'s own code gives.
#[test]
fn cells_are_map_server_s() {
    let deep: Vec<_> =
        [25_699_u16, 25_700, 25_957].iter().flat_map(|it| it.to_ne_bytes()).collect();
    let colours = png(3, ColorType::Rgb8, &[0, 255, 0, 255, 0, 0, 0, 0, 255]);
    let cases = [
        ("scale", pgm(3, &[102, 128, 203]), [100, 75, 1]),
        ("scale", png(3, ColorType::La8, &[0, 254, 128, 0, 128, 255]), [-1, -1, 75]),
        ("trinary", colours.clone(), [-1, 100, 100]),
        ("raw", colours, [-1, 76, 29]),
        ("raw", png(3, ColorType::La8, &[100, 0, 70, 9, 101, 255]), [100, 70, -1]),
        ("raw", png(3, ColorType::L16, &deep), [99, 100, -1]),
    ];
    for (mode, image, cells) in cases {
        let yaml = MAP.replace("trinary", mode);
        let grid = OccupancyGrid::from_yaml(yaml.as_bytes(), |_| Ok(image)).unwrap();
        assert_eq!(grid.cells(), cells, "{mode}");
    }
}

fn row_of(cells: &[i8]) -> OccupancyGrid {
    OccupancyGrid::new(cells.to_vec(), cells.len(), 0.5, Pose::new(-1.0, 2.5, 0.0)).unwrap()
}

/// The cost of each cell of a scene that is placed as in `MAP`.
fn costs(scene: &Scene, columns: u8) -> Vec<f64> {
    let cost = |column| {
        let x = -0.75 + 0.5 * f64::from(column);
        let over = scene.zones.iter().filter(|zone| {
            zone.polygon.iter().any(|it| it[0] < x) && zone.polygon.iter().any(|it| it[0] > x)
        });
        over.map(|zone| zone.cost).fold(1.0, f64::max)
    };
    (0..columns).map(cost).collect()
}

#[test]
fn partly_occupied_cells_are_zones_of_higher_cost() {
    let scene = map_import().read_grid(&row_of(&[0, 1, 20, 21, 99, 100, 50, -1])).unwrap().scene;
    assert_eq!(picture(&scene), ".....#.#");
    assert_eq!(costs(&scene, 8), [1.0, 1.4, 1.4, 1.8, 3.0, 1.0, 2.2, 1.0]);
}

#[test]
fn a_keepout_mask_adds_obstacles_and_costs_but_no_unknown_cells_or_bounds() {
    let import = Import { keepout: Some(row_of(&[-1, 100, 40])), ..map_import() };
    let scene = import.read_grid(&row_of(&[0, 0, 0, 100, 0])).unwrap().scene;
    assert_eq!(picture(&scene), ".#.#.");
    assert_eq!(costs(&scene, 5), [1.0, 1.0, 1.8, 1.0, 1.0]);
}

#[test]
fn an_end_is_on_unknown_cells_exactly_when_its_body_meets_one() {
    let mut cells = vec![0; 40 * 40];
    cells[20 * 40 + 20] = -1;
    let grid = OccupancyGrid::new(cells, 40, 0.5, Pose::new(3.0, -2.0, 0.3)).unwrap();
    let centre = Pose::new(3.0, -2.0, 0.3).compose(Pose::new(10.25, 10.25, 0.0));
    let parking = ControlSet::shipped("parking").unwrap();
    let planner = Planner::new(&parking, &Vehicle::default()).unwrap();
    let (mut random, mut met) = (Random::new(1), 0);
    for _ in 0..200 {
        let [x, y, heading] = [0; 3].map(|_| random.between(-3.0, 3.0));
        let goal = Some(centre.compose(Pose::new(x, y, heading)));
        let start = Some(centre.compose(Pose::new(-7.0, -7.0, 0.0)));
        let imported = Import { start, goal, ..map_import() }.read_grid(&grid).unwrap();
        let blocked = planner.begin(&imported.scene, &Options::default()).is_err();
        assert_eq!(imported.ends_on_unknown, if blocked { &[End::Goal][..] } else { &[] });
        met += usize::from(blocked);
    }
    assert!((30..170).contains(&met));
}

#[test]
fn a_file_of_another_kind_is_named() {
    let files: [(_, &[u8], _); 7] = [
        ("lot.osm", b"<?xml version='1.0'?>\n<osm></osm>", "OpenStreetMap"),
        ("town.xodr", b"<OpenDRIVE><header/></OpenDRIVE>", "OpenDRIVE"),
        ("lot.json", br#"{"type": "Polygon", "coordinates": []}"#, "GeoJSON"),
        ("scan.pcd", b"# .PCD v0.7\nFIELDS x y z", "point cloud"),
        ("run.bin", b"\x89MCAP0\r\n\0", "MCAP"),
        ("notes", b"<notes/>", "an XML file"),
        ("nav2.yaml", b"amcl:\n  ros__parameters:\n    resolution: 1", "this is a vehicle"),
    ];
    for (name, content, kind) in files {
        assert_refused(read(name, content), kind);
    }
}

#[test]
fn the_unknown_grey_read_as_free_draws_a_warning() {
    let warnings = |threshold, grey| {
        read_map(MAP.replace("0.2\n", threshold), &pgm(1, &[grey])).unwrap().warnings
    };
    assert!(warnings("0.25", 205)[0].contains("205, reads as free"));
    assert!(warnings("0.25", 254).is_empty());
    assert!(warnings("0.196", 205).is_empty());
}

#[test]
fn yaml_as_people_write_it_reads_the_same() {
    let image = pgm(2, &[0, 255]);
    let typed = [
        format!("%YAML:1.0\n---\n# Café\n{MAP}...\n"),
        MAP.replace(" [-1.0, 2.5, 0]", "\n- -1.0\n- '2.5'\n- 0 # yaw"),
        MAP.replace("resolution: 0.5", "Resolution:\t0,5"),
        MAP.replace("negate: 0", "negate:\u{A0}false"),
        format!("{}---\n", MAP.replace("2.5, 0]", "2.5, &none 0]").replace("e: 0", "e: *none")),
        MAP.replace("yard.pgm", "\"yard.pgm\""),
        format!("{{{}}}", MAP.replace('\n', ", ")),
    ];
    for bytes in encodings(MAP).into_iter().chain(typed.map(String::into_bytes)) {
        assert_eq!(read_map(&bytes, &image), read_map(MAP, &image), "{}", bytes.escape_ascii());
    }
    let extended = read_map(format!("robot: {{origin: [1, 2]}}\n{MAP}"), &image).unwrap();
    assert_eq!(extended.scene, read_map(MAP, &image).unwrap().scene);
    assert_eq!(extended.warnings, ["map: unknown keys are ignored: `robot`"]);
    let near = read_map(MAP.replace("mode: trinary", "model: rover"), &image).unwrap();
    assert_eq!(near.warnings, ["map: unknown keys are ignored: `model` (did you mean `mode`?)"]);
}

#[test]
fn each_fault_is_refused_by_name() {
    let image = pgm(2, &[0, 255]);
    let faults = [
        ("negate", "negtae", "did you mean `negate`?"),
        ("negate: 0", "negate: 2", "negate: `2` is not one of"),
        ("negate: 0", "negate: 0\nNegate: 1", "negate: it is given twice"),
        ("trinary", "binary", "mode: `binary`"),
        ("resolution: 0.5", "", "resolution: missing"),
        ("0.5", "0", "resolution: 0 is out of range"),
        ("0.5", ".nan", "resolution: `.nan` is not a number"),
        ("2.5", "2,5", "origin: it has 4 values"),
        ("0.6", "65", "occupied_thresh: 65"),
        ("0.6", "0.1", "swapped"),
        ("mode: ", "mode:", "is not YAML"),
        ("trinary", &("[".repeat(40) + &"]".repeat(40)), "nests deeper"),
    ];
    for (from, to, cause) in faults {
        assert_refused(read_map(MAP.replacen(from, to, 1), &image), cause);
    }
    let speckle: Vec<_> = (0..1001 * 1001).map(|index| (index % 2 * 255) as u8).collect();
    let jpeg = encode(ImageFormat::Jpeg, 2, ColorType::L8, &[0, 255]);
    let images: [(&[u8], _); 7] = [
        (b"P5 2 2 255 \0\0\0", "cut short"),
        (b"P5 0 2 255 ", "0 × 2 pixels"),
        (b"P5 90000 90000 255 ", "the limit is 100000000"),
        (b"GIF89a", "not PGM, PNG, BMP or JPEG"),
        (&jpeg[..jpeg.len() - 3], "cut short"),
        (&png(2, ColorType::L8, &[0, 255])[..45], "damaged"),
        (&pgm(1001, &speckle), "speckle"),
    ];
    for (image, cause) in images {
        assert_refused(read_map(MAP, image), cause);
    }
    assert_refused(read("yard.yaml", MAP), "image: no image");
    assert_refused(read("yard.pgm", image), "give its YAML");
}
