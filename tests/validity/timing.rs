//! That the times and speeds agree with the distances, and keep the vehicle's limits.

use super::kinematics::bends_within;
use super::plane::Shape;
use super::report::Report;
use super::request::Request;
use super::rows::Row;

pub fn check(request: &Request, rows: &[Row], report: &mut Report) {
    let vehicle = &request.vehicle;
    report.require(rows[0].t == 0.0, 0.0, "time does not start at 0");
    check_speeds(request, rows, report);
    for pair in rows.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        let (s, ds, dt) = (from.s, to.s - from.s, to.t - from.t);
        report.require(dt >= 0.0, s, "time runs backwards");
        let gradual = (to.speed - from.speed).abs() <= 1.01 * vehicle.max_accel * dt + 1e-6;
        report.require(gradual, s, "acceleration over its limit");
        let mismatch = (ds - dt * from.speed.midpoint(to.speed)).abs();
        let agrees = mismatch <= vehicle.max_accel * dt * dt / 4.0 + 1e-5;
        report.require(agrees, s, "time disagrees with speed");
        let [before, after] = [from, to].map(|row| (vehicle.wheelbase * row.curvature).atan());
        let steering = (after - before).abs() / vehicle.max_steering_rate;
        report.require(steering <= 1.01 * dt + 1e-6, s, "steering rate over its limit");
        if ds == 0.0 {
            report.require(from.speed + to.speed <= 1e-6, s, "stops at speed");
            let locks = (to.curvature - from.curvature).abs() / vehicle.max_curvature;
            report.require(locks * vehicle.steering_time <= dt + 1e-6, s, "no time to steer");
        }
    }
    for three in rows.windows(3) {
        let speeds = [0, 1, 2].map(|index| [three[index].t, three[index].speed]);
        report.require(bends_within(speeds, vehicle.max_jerk), three[1].s, "jerk over its limit");
    }
    report.figures.insert("duration", rows[rows.len() - 1].t);
}

fn check_speeds(request: &Request, rows: &[Row], report: &mut Report) {
    let (vehicle, is_road) = (&request.vehicle, request.is_road());
    let top = vehicle.max_speed.unwrap_or(if is_road { f64::INFINITY } else { 2.5 });
    let zones = request.zones.iter();
    let zones = zones.filter_map(|it| Some((Shape::new(it.polygon.clone(), true), it.max_speed?)));
    let zones: Vec<_> = zones.collect();
    let mut peak: f64 = 0.0;
    for &Row { s, pose, curvature, direction, t, speed, .. } in rows {
        report.require((0.0..=top + 1e-6).contains(&speed), s, "speed outside its limits");
        if direction < 0.0 {
            report.require(!is_road, s, "reverses on a road");
            let slow = speed <= vehicle.max_reverse_speed + 1e-6;
            report.require(slow, s, "reverse speed over its limit");
        }
        for (zone, limit) in &zones {
            let keeps = speed <= limit + still_to_shed(request, *limit, t) + 1e-6
                || !zone.contains(pose.position());
            report.require(keeps, s, "speed over a zone's limit");
        }
        peak = peak.max(speed * speed * curvature.abs());
        let within = peak <= 1.001 * vehicle.max_lateral_accel;
        report.require(within, s, "lateral acceleration over its limit");
    }
    report.figures.insert("peak_lateral_accel", peak);
}

/// How far over a limit a start that is too fast for it may be at a time, if it brakes with nine
/// tenths of the vehicle's acceleration and jerk.
fn still_to_shed(request: &Request, limit: f64, t: f64) -> f64 {
    let (jerk, gaining) =
        (0.9 * request.vehicle.max_jerk, request.start.accel.unwrap_or(0.0).max(0.0));
    let excess = request.start.speed.unwrap_or(0.0) + gaining * gaining / (2.0 * jerk) - limit;
    if excess <= 0.0 {
        return 0.0;
    }
    let braking = (0.9 * request.vehicle.max_accel).min((excess * jerk).sqrt());
    let (since_peak, easing) = (t - gaining / jerk, braking / jerk);
    let left = excess / braking + easing - since_peak;
    if since_peak < easing {
        excess - jerk * since_peak * since_peak / 2.0
    } else if left > easing {
        braking * (left - easing / 2.0)
    } else {
        jerk * left.max(0.0).powi(2) / 2.0
    }
}
