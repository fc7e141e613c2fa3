//! A scenario file as a scene.

use std::f64::consts::{PI, TAU};

use super::boundary;
use super::element::Element;
use super::lanelets::Network;
use super::obstacles::{self, Clock};
use super::route::{self, Place};
use super::shapes::{Fit, Shape};
use crate::error::Error;
use crate::formats::commonroad_solution::{CENTRE_AHEAD, CommonRoadProblem, WHEELBASE};
use crate::formats::site::Site;
use crate::formats::text;
use crate::geometry::{Point, Pose, Vector, length};
use crate::polygon::contains;
use crate::scene::{Bounds, Endpoint, GoalRegion, Obstacle, Tolerance};
use crate::vehicle::Vehicle;

const MAX_BYTES: usize = 50 << 20;
/// The limit on the points of all lanelets. The time to merge them can grow with its square.
const MAX_BOUND_POINTS: usize = 200_000;
/// The speed where there is no sign, 50 km/h, and the most that is taken from a sign, 130 km/h.
const TOWN_SPEED: f64 = 13.9;
const MOTORWAY_SPEED: f64 = 36.1;

/// Elements that change nothing in the scene, and what to say of each.
const PASSED_OVER: [(&str, &str); 5] = [
    ("trafficLight", "traffic lights are not honoured"),
    (
        "trafficSign",
        "signs are not honoured, except that a speed limit at the start sets the cruising speed",
    ),
    ("intersection", "right of way is not honoured"),
    ("environmentObstacle", "obstacles off the road are left out"),
    ("phantomObstacle", "phantom obstacles are left out"),
];

pub(in crate::formats) fn read(
    bytes: &[u8],
    warnings: &mut Vec<String>,
) -> Result<(Site, CommonRoadProblem), Error> {
    if bytes.len() > MAX_BYTES {
        let fault =
            format!("it is over the limit of {} MB for a scenario; crop it", MAX_BYTES >> 20);
        return Err(Error::invalid("file", fault));
    }
    let text = text::decode(bytes)?;
    let document = roxmltree::Document::parse(text.trim_start()).map_err(|error| {
        let fault = match error {
            roxmltree::Error::DtdDetected => {
                "it has a DOCTYPE, whose entities are never expanded; remove it".into()
            }
            error => format!("it is not well-formed XML: {error}; mend it, or copy it again"),
        };
        Error::invalid("file", fault)
    })?;
    let root = Element(document.root_element());
    let version = version(root)?;
    let (network, problem) = (Network::read(root)?, root.child("planningProblem")?);
    let points: usize = network.lanelets.iter().map(|lanelet| 2 * lanelet.centre.len()).sum();
    if points > MAX_BOUND_POINTS {
        let fault =
            format!("their {points} points are over the limit of {MAX_BOUND_POINTS}; crop the map");
        return Err(Error::invalid("lanelets", fault));
    }
    let initial = problem.child("initialState")?;
    let exact = |name: &'static str| initial.child(name)?.child("exact")?.number();
    let clock =
        Clock { step: root.parse(root.attribute("timeStepSize")?)?, first_step: exact("time")? };
    if !(1e-3..=10.0).contains(&clock.step) {
        return Err(root.fault("`timeStepSize` is out of range; give from 0.001 to 10 seconds"));
    }
    let centre =
        Pose::at(initial.child("position")?.child("point")?.point()?, exact("orientation")?);
    let speed = exact("velocity")?;

    let mut site = road(&network, problem, clock, centre, speed.max(0.0), warnings)?;
    let encloses = |wall: &&Obstacle| {
        contains(&wall.points().iter().map(|&at| at.into()).collect::<Vec<_>>(), centre.position())
    };
    let is_on_road = site.rest.obstacles.iter().filter(encloses).count() % 2 == 1;
    site.rest.obstacles.extend(obstacles::read(root, clock)?);
    root.attribute("benchmarkID")?.clone_into(&mut site.rest.name);
    let passed_over = PASSED_OVER.iter().filter(|(name, _)| root.optional(name).is_some());
    warnings.extend(passed_over.map(|(name, what)| format!("{name}: {what}")));
    let unsolvable = if root.all("planningProblem").count() > 1 {
        Some("planningProblem: there are several, and only the first is planned")
    } else if !is_on_road {
        Some("planningProblem: the car starts off the road")
    } else {
        (speed < -0.1)
            .then_some("planningProblem: the car starts in reverse, and is planned from rest")
    };
    warnings.extend(unsolvable.map(str::to_owned));
    let problem = CommonRoadProblem {
        scenario: format!("{}:{version}", site.rest.name),
        id: problem.attribute("id")?.to_owned(),
        time_step: clock.step,
        first_step: clock.first_step,
        orientation: centre.heading,
        unsolvable,
    };
    Ok((site, problem))
}

fn version(root: Element<'_>) -> Result<&str, Error> {
    let fault = match root.name() {
        "commonRoad" => match root.attribute("commonRoadVersion")? {
            version @ ("2018b" | "2020a") => return Ok(version),
            version => format!(
                "CommonRoad version {} is not read; convert it to 2020a or 2018b",
                text::quoted(version)
            ),
        },
        "CommonRoadSolution" => "this is a CommonRoad solution; give its scenario".into(),
        name => format!(
            "this is XML with the root {}; the only XML that is read is a CommonRoad scenario",
            text::quoted(name)
        ),
    };
    Err(Error::invalid("file", fault))
}

/// The scenario without its obstacles. `centre` is the pose of the body's centre at the start.
fn road(
    network: &Network<'_>,
    problem: Element<'_>,
    clock: Clock,
    centre: Pose,
    speed: f64,
    warnings: &mut Vec<String>,
) -> Result<Site, Error> {
    let (lanelets, (regions, goals)) = (&network.lanelets, goal_regions(network, problem, clock)?);
    let starts = route::places(lanelets, centre.position(), Some(centre.heading));
    let (mut way, ends) = route::shortest(lanelets, &starts, &goals).unwrap_or_else(|| {
        if !goals.is_empty() {
            warnings.push(
                "goalState: no lanelets lead there from the start, so the route keeps its lane"
                    .into(),
            );
        }
        (vec![starts[0].lanelet], [starts[0]; 2])
    });
    let limit = lanelets[way[0]].speed_limit.map(|limit| limit.min(MOTORWAY_SPEED));
    let cruise = limit.unwrap_or(speed.max(TOWN_SPEED)).max(0.1);
    let needed = regions.iter().map(|region| {
        let away = corner_distances(region, centre).reduce(f64::min).unwrap_or(0.0);
        (away / region.time[1].max(clock.step)).max(region.speed[0])
    });
    let vehicle = bmw_320i(1.4 * needed.fold(f64::MAX, f64::min).max(cruise).max(speed) + 3.0);
    let horizon = regions.iter().map(|region| region.time[1]).fold(0.0, f64::max);
    let reach = vehicle.top_speed() * horizon;
    route::drive_on(lanelets, &mut way, reach + 100.0);

    let walls = boundary::walls(lanelets);
    let corners = walls.iter().flatten().map(|&corner| Point::from(corner));
    let [min, max] =
        corners.fold([centre.position(); 2], |[min, max], at| [min.inf(&at), max.sup(&at)]);
    let bounds =
        Bounds { min: (min - Vector::repeat(5.0)).into(), max: (max + Vector::repeat(5.0)).into() };
    let mut site = Site::new(bounds, walls.into_iter().map(Obstacle::Polyline).collect());
    let start = centre.compose(Pose::new(-CENTRE_AHEAD, 0.0, 0.0));
    site.rest.route = route::line(lanelets, &way, ends, speed);
    let target = if goals.is_empty() {
        centre.compose(Pose::new(speed.midpoint(cruise) * horizon, 0.0, 0.0)).position()
    } else {
        lanelets[ends[1].lanelet].at(ends[1].share)
    };
    let pose = route::nearest_pose(&site.rest.route, target).unwrap_or(start);
    site.goal = Some(covering(&regions, pose, pose.distance(start) + reach));
    site.start = Some(Endpoint { speed: Some(speed), ..start.into() });
    (site.vehicle, site.rest.goal_regions, site.rest.cruise_speed) =
        (Some(vehicle), regions, Some(cruise));
    Ok(site)
}

/// The regions, and their places on the lanelets.
fn goal_regions(
    network: &Network<'_>,
    problem: Element<'_>,
    clock: Clock,
) -> Result<(Vec<GoalRegion>, Vec<Place>), Error> {
    let (mut regions, mut places) = (Vec::new(), Vec::new());
    problem.child("goalState")?;
    for goal in problem.all("goalState").take(GoalRegion::MAX_COUNT + 1) {
        let range = |name: &'static str| goal.optional(name).map(Element::range).transpose();
        let [first, last] = goal.child("time")?.range()?.map(|step| clock.seconds(step).max(0.0));
        let heading = range("orientation")?.filter(|[right, left]| left - right < TAU);
        let anywhere = GoalRegion {
            ahead: CENTRE_AHEAD,
            time: [first.max(clock.step).min(last), last],
            time_step: Some(clock.step),
            speed: range("velocity")?
                .map_or([0.0, f64::INFINITY], |it| it.map(|speed| speed.max(0.0))),
            heading,
            ..GoalRegion::default()
        };
        let Some(position) = goal.optional("position") else {
            // With nowhere to go, the task is to drive on for all of the time.
            regions.push(GoalRegion { time: [last; 2], ..anywhere });
            continue;
        };
        let (known, room) = (regions.len(), GoalRegion::MAX_COUNT + 1);
        for element in position.all("lanelet").take(room.saturating_sub(known)) {
            let lanelet = network.named(element)?;
            let polygon = network.lanelets[lanelet].outline().into_iter().map(Into::into).collect();
            regions.push(GoalRegion { polygon, ..anywhere.clone() });
            places.push(Place { lanelet, share: 0.5, misfit: 0.0 });
        }
        for shape in Shape::all(position, Fit::Inside)?.iter().take(room.saturating_sub(known)) {
            regions.push(GoalRegion { polygon: shape.placed(Pose::default()), ..anywhere.clone() });
            let middle = heading.map(|[right, left]| right.midpoint(left));
            places.extend(route::places(&network.lanelets, shape.centre, middle));
        }
        if regions.len() == known {
            return Err(position.fault("give a lanelet, a rectangle, a circle or a polygon"));
        }
    }
    Ok((regions, places))
}

/// A goal whose tolerance holds every region, for readers that know nothing of regions.
fn covering(regions: &[GoalRegion], pose: Pose, anywhere: f64) -> Endpoint {
    let farthest = |region: &GoalRegion| {
        corner_distances(region, pose).reduce(f64::max).map_or(anywhere, |most| most + region.ahead)
    };
    let position = regions.iter().map(farthest).fold(0.0, f64::max).min(1e5);
    Endpoint { tolerance: Tolerance { position, heading: PI }, ..pose.into() }
}

fn corner_distances(region: &GoalRegion, from: Pose) -> impl Iterator<Item = f64> {
    region.polygon.iter().map(move |&corner| length(Point::from(corner) - from.position()))
}

/// CommonRoad's vehicle 2, with limits that keep within its tyres' grip.
fn bmw_320i(top_speed: f64) -> Vehicle {
    let (half_length, top_speed) = (4.508 / 2.0, top_speed.min(50.8));
    let [front, rear] = [CENTRE_AHEAD + half_length - WHEELBASE, half_length - CENTRE_AHEAD];
    let mut car = Vehicle::new(WHEELBASE, front, rear, 1.61, libm::tan(1.06) / WHEELBASE);
    car.max_speed = Some(top_speed);
    // The tyres allow 11.5 m/s² in all. The engine's 84 W/kg are more than a cruise asks.
    (car.max_accel, car.max_lateral_accel) = (9.0, 7.0);
    // The model has no limit on jerk.
    car.max_jerk = 30.0;
    car.max_steering_rate = Some(0.4);
    car
}
