//! Timing that takes no notice of traffic.

use crate::curve::{Gear, Motion};
use crate::geometry::Pose;
use crate::scene::{Endpoint, Scene};
use crate::trajectory::{
    Leg, Pace, Path, Profile, SpeedLimit, TimedLeg, attainable, quickest, slowing, speed_limits,
};
use crate::vehicle::Vehicle;
use crate::world::Zones;

/// A start's curvature rate counts as met within this share of the limit.
const SAME_RATE: f64 = 1e-4;
/// A speed limit is at least this many metres long, since one of no length would be passed over.
const SHORTEST_LIMIT: f64 = 1e-6;

/// The quickest timing of `motions`, whose frame lies at `origin`, from the scene's start. `None`
/// if that is rolling, and is in another gear or cannot keep the limits or brake for the first stop.
pub(crate) fn timed(scene: &Scene, origin: Pose, motions: Vec<Motion>) -> Option<Path> {
    let (vehicle, mut pace) = (&scene.vehicle, start_pace(&scene.start, &scene.vehicle));
    let legs = legs_from(&scene.start, vehicle, &motions)?.into_iter().map(|leg| {
        let start = std::mem::take(&mut pace);
        let profile =
            quickest(&limits_on(&leg, start, scene, origin), 0.0..leg.length, start, vehicle)?;
        Some(TimedLeg::new(leg, profile, 0.0))
    });
    let legs = legs.collect::<Option<_>>()?;
    Some(Path::of_legs(origin, motions, vehicle, legs))
}

/// The quickest way from the scene's start to rest.
pub(crate) fn hardest_braking(scene: &Scene) -> Profile {
    // On a road the vehicle has no top speed unless it states one.
    let max_speed = scene.vehicle.max_speed.or(scene.is_road().then_some(f64::INFINITY));
    let vehicle = Vehicle { max_speed, ..scene.vehicle };
    slowing(start_pace(&scene.start, &vehicle), 0.0, &vehicle).unwrap_or_default()
}

pub(super) fn start_pace(start: &Endpoint, vehicle: &Vehicle) -> Pace {
    let Some(speed) = start.speed.filter(|_| start.is_rolling()) else { return Pace::default() };
    let gear = start.direction.unwrap_or(Gear::Forward);
    attainable(Pace::new(speed, start.accel.unwrap_or(0.0)), gear, vehicle)
}

/// The speed limits on a leg that begins at the pace `start`. If that is too fast for a zone, the
/// zone's limit begins where the hardest braking gets down to it.
pub(super) fn limits_on(leg: &Leg, start: Pace, scene: &Scene, origin: Pose) -> Vec<SpeedLimit> {
    let of_zones = Zones::without_costs(scene, origin).speed_limits_along(leg);
    let attainable = of_zones.into_iter().map(|limit| {
        let slowed = slowing(start, limit.speed, &scene.vehicle).map_or(0.0, |it| it.length());
        let from = limit.from.max(slowed);
        SpeedLimit { from, to: limit.to.max(from + SHORTEST_LIMIT), ..limit }
    });
    speed_limits(leg, &scene.vehicle).into_iter().chain(attainable).collect()
}

/// The legs, after a stop if the start stands in another gear or with another curvature rate.
pub(super) fn legs_from(
    start: &Endpoint,
    vehicle: &Vehicle,
    motions: &[Motion],
) -> Option<Vec<Leg>> {
    let mut legs = Leg::split(motions);
    let (mut state, gear) = (legs[0].at(0.0), start.direction.unwrap_or(legs[0].gear));
    if start.is_rolling() {
        return (gear == legs[0].gear).then_some(legs);
    }
    let rate = start.curvature_rate.unwrap_or(state.rate);
    if gear != legs[0].gear || (rate - state.rate).abs() > SAME_RATE * vehicle.limits().rate {
        state.rate = rate;
        let replaced = usize::from(legs[0].length == 0.0);
        legs.splice(..replaced, [Leg::standing(gear, state)]);
    }
    Some(legs)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::Shape;
    use crate::scene::{Bounds, Zone};

    fn straight(start: Endpoint, gear: Gear, length: f64) -> (Scene, Vec<Motion>) {
        let bounds = Bounds { min: [-99.0; 2], max: [99.0; 2] };
        let scene = Scene::new(Vehicle::default(), bounds, start, Pose::default());
        let shape = Shape::arc(scene.vehicle.limits(), 0.0, length);
        (scene, vec![Motion::new(Pose::default(), gear, shape)])
    }

    #[test]
    fn a_zone_limits_speed_inside_it_alone_even_at_a_corner() {
        let origin = Pose::new(3.0, 4.0, std::f64::consts::FRAC_PI_2);
        let (mut scene, motions) = straight(origin.into(), Gear::Forward, 60.0);
        let strip = vec![[0.0, 19.0], [9.0, 19.0], [9.0, 24.0], [0.0, 24.0]];
        let corner = vec![[2.9999, 44.0], [9.0, 50.0], [9.0, 38.0]];
        let slow = |polygon| Zone { max_speed: Some(1.0), ..Zone::new(polygon) };
        scene.zones = vec![slow(strip), slow(corner)];
        let path = timed(&scene, origin, motions).unwrap();
        for (s, speed) in
            [(10.0, 2.5), (15.0, 1.0), (20.0, 1.0), (30.0, 2.5), (40.0, 1.0), (50.0, 2.5)]
        {
            assert!((path.at_distance(s).speed - speed).abs() < 1e-9, "{s}");
        }
    }

    #[test]
    fn a_rolling_start_goes_on_in_its_gear_if_it_can_brake() {
        let start = Endpoint {
            speed: Some(1.0),
            accel: Some(0.3),
            direction: Some(Gear::Reverse),
            ..Pose::default().into()
        };
        let time = |gear, length| {
            let (scene, motions) = straight(start, gear, length);
            timed(&scene, Pose::default(), motions)
        };
        let needed = hardest_braking(&straight(start, Gear::Reverse, 1.0).0).length();
        let first = time(Gear::Reverse, needed).unwrap().at_time(0.0);
        assert_eq!((first.speed, first.accel, first.gear), (1.0, 0.3, Gear::Reverse));
        assert!(time(Gear::Reverse, 0.99 * needed).is_none() && time(Gear::Forward, 9.0).is_none());
    }

    #[test]
    fn a_start_that_stands_in_another_gear_begins_with_a_stop() {
        let start = Endpoint { direction: Some(Gear::Reverse), ..Pose::default().into() };
        let (scene, motions) = straight(start, Gear::Forward, 1.0);
        let rows = timed(&scene, Pose::default(), motions).unwrap().sample(0.5).unwrap();
        assert_eq!((rows[0].gear, rows[1].gear, rows[1].s), (Gear::Reverse, Gear::Forward, 0.0));
    }
}
