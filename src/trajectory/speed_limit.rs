//! Where the vehicle's limits hold its speed down.

use super::leg::Leg;
use crate::curve::{Gear, Piece};
use crate::order::sort_by_number;
use crate::vehicle::Vehicle;

/// A piece is limited in cells of this many turning radii, so that a long ramp is not all driven
/// at the speed of its worst point.
const CELL: f64 = 0.25;
/// Cells grow for a piece that would have more than about this many.
const MAX_CELLS: f64 = 1000.0;

/// A limit between two distances along a leg. Where limits overlap, the lowest holds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct SpeedLimit {
    pub from: f64,
    pub to: f64,
    pub speed: f64,
}

/// The top speed in a lot, in one gear.
pub(super) fn top_speed(vehicle: &Vehicle, gear: Gear) -> f64 {
    let reverse = vehicle.max_reverse_speed.filter(|_| gear == Gear::Reverse);
    vehicle.top_speed().min(reverse.unwrap_or(f64::INFINITY))
}

/// The top speed all along a leg in a lot, and wherever lateral acceleration or the steering rate
/// allows less.
pub(crate) fn speed_limits(leg: &Leg, vehicle: &Vehicle) -> Vec<SpeedLimit> {
    let top = top_speed(vehicle, leg.gear);
    let mut limits = vec![SpeedLimit { from: 0.0, to: leg.length, speed: top }];
    for (start, piece) in leg.pieces() {
        if speed_within(vehicle, &piece, 0.0, piece.length) >= top {
            continue;
        }
        let is_arc = piece.rate == 0.0 && piece.accel == 0.0;
        let cell = (CELL / vehicle.max_curvature).max(piece.length / MAX_CELLS);
        // Counted from the piece's end, so that the remainder of a path has the same cells.
        let mut to = piece.length;
        while to > 0.0 {
            let from = if is_arc { 0.0 } else { (to - cell).max(0.0) };
            let speed = speed_within(vehicle, &piece, from, to);
            limits.push(SpeedLimit { from: start + from, to: start + to, speed });
            to = from;
        }
    }
    limits
}

/// Curvature and its rate are both monotonic within a piece, so the two ends bound them.
fn speed_within(vehicle: &Vehicle, piece: &Piece, from: f64, to: f64) -> f64 {
    let [first, last] = [from, to].map(|s| piece.curvature_at(s));
    let lateral = (vehicle.max_lateral_accel / first.abs().max(last.abs())).sqrt();
    vehicle.max_steering_rate.map_or(lateral, |limit| {
        let straightest = if first * last > 0.0 { first.abs().min(last.abs()) } else { 0.0 };
        let tangent = vehicle.wheelbase * straightest;
        let rate = piece.rate_at(from).abs().max(piece.rate_at(to).abs());
        lateral.min(limit * (1.0 + tangent * tangent) / (vehicle.wheelbase * rate))
    })
}

/// The lowest limit at each place between `from` and `to`, in order, measured from `from`.
pub(super) fn envelope(limits: &[SpeedLimit], from: f64, to: f64) -> Vec<SpeedLimit> {
    let ends = limits.iter().flat_map(|limit| [limit.from, limit.to]);
    let mut cuts: Vec<f64> = ends.filter(|&s| from < s && s < to).chain([from, to]).collect();
    sort_by_number(&mut cuts, |&cut| cut);
    cuts.dedup();
    let cell = |pair: &[f64]| SpeedLimit { from: pair[0], to: pair[1], speed: f64::INFINITY };
    let mut cells: Vec<SpeedLimit> = cuts.windows(2).map(cell).collect();
    for limit in limits {
        let first = cells.partition_point(|cell| cell.to <= limit.from);
        for cell in cells[first..].iter_mut().take_while(|cell| cell.from < limit.to) {
            cell.speed = cell.speed.min(limit.speed);
        }
    }
    cells.dedup_by(|next, cell| {
        let is_same = next.speed == cell.speed;
        if is_same {
            cell.to = next.to;
        }
        is_same
    });
    for cell in &mut cells {
        (cell.from, cell.to) = (cell.from - from, cell.to - from);
    }
    cells
}
