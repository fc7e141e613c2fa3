//! The path's optimiser: the smoothest spline near a guess that keeps the limits and stays clear.
//!
//! It is sequential quadratic programming with multiple shooting. A node may move sideways and
//! change its heading, κ and σ; its piece may change its ρ, and runs until it is abreast of the
//! next node. The geometry is exact and in the plane, so no frame distorts a limit.

use super::aim::{Aim, Pin, Quantity, VARIABLES, along, offset};
use super::clearance::{self, FIRM};
use super::dynamics::Dynamics;
use super::problem::Problem;
use super::program::{EXACT, Linear, Program, STATES};
use super::spline::{Node, Spline};
use crate::geometry::{Pose, Vector, length, rotation, wrap};

const MAX_ITERATIONS: u32 = 30;
/// The share of each limit that is used, which leaves room for the last small correction.
const LIMIT_SHARE: f64 = 0.99;

#[derive(Debug)]
pub(super) struct Shaping {
    pub spline: Spline,
    pub aims: Vec<Aim>,
    /// The room to keep beyond the margin; `None` for a route's own line, which ignores obstacles
    /// and the start.
    spare: Option<f64>,
    iterations: u32,
    /// The farthest that a node moved in the last iteration.
    moved: f64,
    program: Program<VARIABLES>,
}

impl Shaping {
    /// There is one aim for each pose.
    pub fn new(problem: &Problem, poses: &[Pose], aims: Vec<Aim>, spare: Option<f64>) -> Self {
        let mut spline = Spline::through(poses);
        if spare.is_some() {
            let (start, first) = (&problem.start, &mut spline.0[0]);
            let heading = first.pose.heading + wrap(start.pose.heading - first.pose.heading);
            first.pose = Pose { heading, ..start.pose };
            first.piece.curvature = start.curvature.unwrap_or(first.piece.curvature);
            first.piece.rate = start.curvature_rate.unwrap_or(0.0);
        }
        Self {
            spline,
            aims,
            spare,
            iterations: 0,
            moved: f64::INFINITY,
            program: Program::default(),
        }
    }

    /// The units of work in the last iteration.
    pub fn work(&self) -> u32 {
        2 * self.program.size() as u32
    }

    /// Goes on after a result that was not clear, with more room to spare.
    pub fn widen(&mut self) {
        self.spare = self.spare.map(|spare| 2.0 * spare);
        self.moved = f64::INFINITY;
    }

    /// One iteration. Gives whether the spline is finished, or `None` if it has fallen apart.
    pub fn iterate(&mut self, problem: &Problem, dynamics: &Dynamics) -> Option<bool> {
        let (unit, defect) = (problem.body.width / 2.0, self.linearise(problem, dynamics)?);
        let is_settled = self.moved < 0.002 * unit
            || self.moved < 1.5 * unit && defect < 0.01 * unit && self.program.excess(FIRM) < 0.008;
        if is_settled || self.iterations >= MAX_ITERATIONS {
            self.close(problem)?;
            return Some(true);
        }
        // While the guess is far from a curve, the bounds are not yet the right ones.
        let is_rough = self.iterations == 0 && defect > 0.2 * unit;
        let steps = self.program.solve(is_rough);
        // Obstacles are seen only so far to the side, and the model holds only for small turns.
        let overreach = steps.iter().zip(&self.aims).fold(1.0, |most: f64, (step, aim)| {
            let sight = clearance::sight(&problem.body, aim);
            most.max(step[0].abs() / (0.7 * sight)).max(step[1].abs() / 0.5)
        });
        self.moved = if is_rough || overreach > 1.0 { f64::INFINITY } else { 0.0 };
        for (node, step) in self.spline.0.iter_mut().zip(steps) {
            self.moved = self.moved.max(step[0].abs());
            shift(node, step.map(|change| change / overreach));
        }
        self.iterations += 1;
        Some(false)
    }

    fn free_states(&self, problem: &Problem) -> usize {
        match (self.spare, problem.start.curvature, problem.start.curvature_rate) {
            (None, ..) => STATES,
            (_, None, None) => 2,
            _ => 0,
        }
    }

    /// Sets up the program for a step, and gives the widest gap between a piece and the next node.
    fn linearise(&mut self, problem: &Problem, dynamics: &Dynamics) -> Option<f64> {
        self.program.clear(self.free_states(problem));
        let (body, mut widest, total) = (&problem.body, 0.0_f64, self.spline.length());
        for index in 0..self.aims.len() {
            widest = widest.max(self.add_stage(index)?);
            let (node, aim) = (self.spline.0[index], self.aims[index]);
            let before = self.spline.0[index.saturating_sub(1)].piece.length;
            self.add_costs(&node, &aim, body.width / 2.0, node.piece.length.max(before), body.size);
            self.add_limits(&node, &aim, problem, dynamics);
            if let Some(pin) = aim.pin {
                self.add_pin(&node, pin, body.width / 2.0, body.size);
            }
            let Some(spare) = self.spare else {
                // However fast the road, its line stays in the lane.
                let room = 0.2 * body.width;
                self.program.bound(offset(&node, aim.point), [-room, room], body.width, 300.0);
                continue;
            };
            let next = self.aims.get(index + 1).unwrap_or(&aim);
            let piece = clearance::Stretch { node: &node, aims: [&aim, next], total, spare };
            piece.keep_clear(problem, &mut self.program);
        }
        Some(widest)
    }

    /// Adds the stage that leads from a node to the next, and gives how far it misses that one.
    fn add_stage(&mut self, index: usize) -> Option<f64> {
        let Some(&next) = self.spline.0.get(index + 1) else {
            self.spline.0[index].piece.length = 0.0;
            self.program.stage([Quantity::variable(STATES, 0.0); STATES]);
            return Some(0.0);
        };
        let node = &mut self.spline.0[index];
        let end = node.reach(next.pose)?;
        let (run, gate) = (node.piece.length, rotation(next.pose.heading).inverse());
        let left = |heading: f64| rotation(heading - next.pose.heading) * Vector::y();
        let chord = gate * (end.pose.position() - node.pose.position());
        // A change of κ, σ or ρ bends the piece mostly towards its end.
        let bent = left(node.pose.heading + node.piece.turn_at(0.72 * run)) * (run * run / 2.0);
        let moves = [
            left(node.pose.heading),
            Vector::new(-chord.y, chord.x),
            bent,
            bent * (run / 3.0),
            bent * (run * run / 12.0),
        ];
        let ahead = rotation(end.pose.heading - next.pose.heading);
        let longer = Linear { value: 0.0, slope: moves.map(|by| -by.x / ahead.re.max(0.3)) };
        let [_, heading, curvature, rate] = along(node, run);
        let miss = gate * (end.pose.position() - next.pose.position());
        let aside = Linear { value: miss.y, slope: moves.map(|by| by.y) };
        let turned = end.pose.heading - next.pose.heading;
        let bending = end.piece.curvature - next.piece.curvature;
        self.program.stage([
            aside.plus(ahead.im, longer),
            heading.valued(turned).plus(end.piece.curvature, longer),
            curvature.valued(bending).plus(end.piece.rate, longer),
            rate.valued(end.piece.rate - next.piece.rate).plus(end.piece.accel, longer),
        ]);
        self.spline.0[index + 1].distance = end.distance;
        Some(length(miss) + run * (turned.abs() + run * bending.abs()))
    }

    /// `run` is the length of path that the node stands for.
    fn add_costs(&mut self, node: &Node, aim: &Aim, unit: f64, run: f64, size: f64) {
        let [_, _, curvature, rate] = along(node, 0.0);
        let (scale, weight) = (aim.smoothing, run / size);
        let [bend, steer] = [unit / (scale * scale), unit / (scale * scale * scale)];
        self.program.square(offset(node, aim.point), 0.0, unit, weight);
        // A route's line is to follow its bends, and not to cut them.
        let cutting = if self.spare.is_some() { 1.0 } else { 0.01 };
        self.program.square(curvature, aim.bending[0], bend, cutting * weight);
        self.program.square(rate, aim.bending[1], steer, weight);
        let accel = Quantity::variable(STATES, node.piece.accel);
        self.program.square(accel, 0.0, steer / (0.15 * scale), weight);
    }

    fn add_limits(&mut self, node: &Node, aim: &Aim, problem: &Problem, dynamics: &Dynamics) {
        let ([_, _, curvature, rate], limits) = (along(node, 0.0), problem.limits);
        // Within a piece, κ lies between its values at the ends and this control point.
        let curvature = curvature.plus(node.piece.length / 2.0, rate);
        let accel = Quantity::variable(STATES, node.piece.accel);
        let [needed, meant] = aim.speeds.map(|speed| dynamics.bending_at(speed));
        let mut keep = |quantity: Quantity, most: f64, weight: f64| {
            // A bound that is far from binding only slows the solver. One that a step breaks is
            // there for the next.
            if quantity.value.abs() > 0.4 * most {
                let used = LIMIT_SHARE * most;
                self.program.bound(quantity, [-used, used], most, weight);
            }
        };
        keep(accel, limits.accel, 100.0 * FIRM);
        if node.distance == 0.0 && self.spare.is_some() && problem.start.curvature.is_none() {
            keep(along(node, 0.0)[2], limits.curvature.min(0.9 * needed[0]), FIRM);
        }
        for (index, quantity, most) in [(0, curvature, limits.curvature), (1, rate, limits.rate)] {
            keep(quantity, most, 100.0 * FIRM);
            if needed[index] < most && self.spare.is_some() {
                keep(quantity, 0.9 * needed[index], FIRM / 10.0);
            }
            if meant[index] < most.min(needed[index]) {
                keep(quantity, 0.9 * meant[index], 10.0);
            }
        }
    }

    fn add_pin(&mut self, node: &Node, pin: Pin, unit: f64, size: f64) {
        let [_, heading, curvature, _] = along(node, 0.0);
        self.program.bound(offset(node, pin.pose.position()), pin.offsets, unit, FIRM);
        let turned = heading.valued(wrap(node.pose.heading - pin.pose.heading));
        self.program.bound(turned, pin.headings, unit / size, FIRM);
        if let Some(wanted) = pin.curvature {
            self.program.square(curvature, wanted, unit / (size * size), EXACT);
        }
    }

    /// Joins the pieces exactly. Each is driven from the end of the last, with the feedback that
    /// keeps the least distance from the nodes: driven blind, rounding would grow as length³.
    fn close(&mut self, problem: &Problem) -> Option<()> {
        let (unit, last) = (problem.body.width / 2.0, self.aims.len() - 1);
        let end = self.aims[last].pin.filter(|pin| pin.offsets == [0.0; 2]).map(|pin| pin.pose);
        for _ in 0..5 {
            self.program.clear(0);
            for index in 0..=last {
                self.add_stage(index)?;
                let node = self.spline.0[index];
                let run =
                    self.spline.0[index.min(last - 1)].piece.length.max(problem.body.size / 4.0);
                self.program.square(Quantity::variable(0, 0.0), 0.0, unit, 1.0);
                let harsh = unit / (run * run * run * run);
                self.program.square(Quantity::variable(STATES, 0.0), 0.0, harsh, 1.0);
                if let Some(pin) = self.aims[index].pin {
                    let open = [f64::NEG_INFINITY, f64::INFINITY];
                    let exact = |range: [f64; 2]| if range[0] == range[1] { range } else { open };
                    let (offsets, headings) = (exact(pin.offsets), exact(pin.headings));
                    self.add_pin(&node, Pin { offsets, headings, ..pin }, unit, run);
                }
            }
            self.program.solve(false);
            let (mut states, mut corrected) = ([0.0; STATES], 0.0_f64);
            for index in 0..last {
                let next = self.spline.0[index + 1];
                let abreast = end.filter(|_| index + 1 == last).unwrap_or(next.pose);
                let node = &mut self.spline.0[index];
                node.piece.accel += self.program.control(index, states);
                let mut reached = node.reach(Pose { heading: next.pose.heading, ..abreast })?;
                states = [
                    offset(&reached, next.pose.position()).value,
                    reached.pose.heading - next.pose.heading,
                    reached.piece.curvature - next.piece.curvature,
                    reached.piece.rate - next.piece.rate,
                ];
                corrected = corrected.max(states[0].abs());
                (reached.piece.accel, reached.piece.length) = (next.piece.accel, 0.0);
                self.spline.0[index + 1] = reached;
            }
            let miss = end.map_or(corrected * 1e-4, |end| end.distance(self.spline.end().pose));
            if miss < 1e-7 * unit {
                break;
            }
        }
        if let Some(wanted) = self.aims[last].pin.and_then(|pin| pin.curvature) {
            // What the solver's tolerance leaves of the miss is too small to move the end.
            let (miss, node) =
                (wanted - self.spline.end().piece.curvature, &mut self.spline.0[last - 1]);
            node.piece.accel += 2.0 * miss / (node.piece.length * node.piece.length);
            self.spline.0[last] = node.advanced(node.piece.length);
        }
        Some(())
    }
}

fn shift(node: &mut Node, [aside, turn, curvature, rate, accel]: [f64; VARIABLES]) {
    node.pose = node.pose.compose(Pose::new(0.0, aside, turn));
    node.piece.curvature += curvature;
    node.piece.rate += rate;
    node.piece.accel += accel;
}
