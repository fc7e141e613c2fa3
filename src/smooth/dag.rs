//! The paper's Algorithm 2: the cheapest way through a DAG of shortcuts.
//!
//! What a joint costs depends on the gear and the wheel on both sides, so each vertex has two
//! states: rolling through as the input does, or standing, with gear and wheel free.

use super::chain::{Chain, Judge, Rated};
use super::vertices::{self, Vertex};
use crate::curve::{Gear, Motion};
use crate::geometry::{length, wrap};
use crate::random::Random;
use crate::steer::Waypoint;

/// The most shortcuts that are steered to a vertex; three times as many to a stop or the goal.
const TRIES: u32 = 11;
/// The closeness of a grid point with a third of the room that the body needs.
const HIDING: u8 = 170;
/// Once this many vertices are out of sight, those before them will be too.
const MOST_HIDDEN: u32 = 6;
const ROLLING: usize = 0;
const STANDING: usize = 1;
/// How many vertices back a shortcut may begin, unless it goes the whole way.
const WINDOW: usize = 48;
/// A shortcut has to gain this much, which keeps rounding errors from cutting a motion up.
const LEAST_GAIN: f64 = 1e-6;

/// The best way known to one state of a vertex.
#[derive(Debug, Clone)]
struct Arrival {
    score: f64,
    /// A vertex and its state.
    from: [usize; 2],
    /// `None` for coming to a stop.
    link: Option<Rated>,
}

struct Dag<'a> {
    judge: &'a Judge<'a>,
    input: &'a Chain,
    vertices: Vec<Vertex>,
    arrivals: Vec<[Arrival; 2]>,
    shortcuts: Option<&'a mut Vec<Motion>>,
}

pub(super) fn shorten(
    judge: &Judge,
    input: &Chain,
    random: &mut Random,
    shortcuts: Option<&mut Vec<Motion>>,
) -> Chain {
    let vertices = vertices::sample(judge.problem, input, random);
    let unreached = Arrival { score: f64::INFINITY, from: [0; 2], link: None };
    let arrivals = vec![[unreached.clone(), unreached]; vertices.len()];
    let mut dag = Dag { judge, input, vertices, arrivals, shortcuts };
    dag.arrivals[0][usize::from(judge.problem.start.curvature.is_none())].score = 0.0;
    dag.come_to_a_stop(0);
    for vertex in 1..dag.vertices.len() {
        dag.follow_input(vertex);
        dag.come_to_a_stop(vertex);
        dag.try_shortcuts(vertex);
    }
    dag.best_chain()
}

impl Dag<'_> {
    fn offer(&mut self, from: [usize; 2], [vertex, state]: [usize; 2], link: Rated) {
        let score =
            self.arrivals[from[0]][from[1]].score + link.score + self.halting_cost([vertex, state]);
        if score < self.arrivals[vertex][state].score {
            self.arrivals[vertex][state] = Arrival { score, from, link: Some(link) };
        }
    }

    /// Standing at a goal whose wheel is free is no stop.
    fn halting_cost(&self, [vertex, state]: [usize; 2]) -> f64 {
        let is_free = vertex + 1 == self.vertices.len() && self.input.goal.curvature.is_none();
        if state == ROLLING || is_free { 0.0 } else { self.judge.problem.driver.penalties().stop }
    }

    fn come_to_a_stop(&mut self, vertex: usize) {
        let score = self.arrivals[vertex][ROLLING].score + self.halting_cost([vertex, STANDING]);
        if score < self.arrivals[vertex][STANDING].score {
            self.arrivals[vertex][STANDING] =
                Arrival { score, from: [vertex, ROLLING], link: None };
        }
    }

    /// The input's own edges are in the DAG, so its score cannot rise.
    fn follow_input(&mut self, vertex: usize) {
        let (link, until) = (self.vertices[vertex - 1].link, self.vertices[vertex].spot);
        let whole = &self.input.links[link];
        let [leaving, arriving] = [link, link + 1].map(|joint| {
            usize::from(self.input.joint(self.judge.problem, joint).curvature.is_none())
        });
        let to = [vertex, if until.is_some() { ROLLING } else { arriving }];
        let first =
            (0..vertex).rfind(|&earlier| self.vertices[earlier].spot.is_none()).unwrap_or(0);
        for earlier in first..vertex {
            let Vertex { at, spot, .. } = self.vertices[earlier];
            let from = [earlier, if spot.is_some() { ROLLING } else { leaving }];
            if spot.is_none() && until.is_none() {
                self.offer(from, to, whole.clone());
                continue;
            }
            let part =
                Motion::new(at.pose, whole.motion.gear, whole.motion.shape.between(spot, until));
            let cost = self.judge.problem.driver.motion_cost(&part);
            let least = self.arrivals[earlier][from[1]].score
                + self.judge.unchecked(part.clone(), cost).score;
            if least < self.arrivals[vertex][to[1]].score - self.halting_cost(to) - LEAST_GAIN {
                let mut rated = self.judge.trusted(part);
                rated.score += LEAST_GAIN;
                self.offer(from, to, rated);
            }
        }
    }

    /// Tries the shortcuts that end at `vertex`, the most promising first, while any can still win.
    fn try_shortcuts(&mut self, vertex: usize) {
        let mut tries = TRIES;
        if self.vertices[vertex].at.curvature.is_none() || vertex + 1 == self.vertices.len() {
            tries *= 3;
        }
        for (least, from, to, gear) in self.prospects(vertex) {
            let known = self.arrivals[vertex][to[1]].score - LEAST_GAIN;
            if least >= known {
                continue;
            }
            if tries == 0 {
                break;
            }
            tries -= 1;
            let budget = known - self.arrivals[from[0]][from[1]].score - self.halting_cost(to);
            let ends = [&self.waypoint(from), &self.waypoint(to)];
            let Some(rated) = self.judge.shortcut(ends, gear, budget) else { continue };
            if let Some(shortcuts) = &mut self.shortcuts {
                shortcuts.push(rated.motion.clone());
            }
            self.offer(from, to, rated);
            self.come_to_a_stop(vertex);
        }
    }

    /// Each shortcut's lower bound, ends and gear, in order.
    fn prospects(&self, vertex: usize) -> Vec<(f64, [usize; 2], [usize; 2], Gear)> {
        let (problem, end) = (self.judge.problem, &self.vertices[vertex]);
        let radius = problem.turning_radius();
        let (mut prospects, mut hidden) = (Vec::new(), 0);
        let rolls = |vertex: &Vertex, gear| {
            vertex.at.curvature.is_some() && vertex.gear.is_none_or(|own| own == gear)
        };
        let window = vertex.saturating_sub(WINDOW)..vertex;
        let whole_way = (vertex + 1 == self.vertices.len() && window.start > 0).then_some(0);
        for earlier in window.rev().chain(whole_way) {
            let start = &self.vertices[earlier];
            if earlier > 0 && hidden > MOST_HIDDEN {
                continue;
            }
            let distance = start.at.pose.distance(end.at.pose);
            if distance > 4.0 * radius && !self.is_in_sight(start, end) {
                hidden += 1;
                continue;
            }
            let shortest =
                distance.max(wrap(end.at.pose.heading - start.at.pose.heading).abs() * radius);
            for gear in self.judge.gears(start.at.pose, end.at.pose) {
                let states = |vertex| {
                    [ROLLING, STANDING].into_iter().skip(usize::from(!rolls(vertex, gear)))
                };
                for (from, to) in states(start)
                    .flat_map(|from| states(end).map(move |to| ([earlier, from], [vertex, to])))
                {
                    let driving = shortest * problem.driver.penalties().per_metre(gear);
                    let least =
                        self.arrivals[earlier][from[1]].score + driving + self.halting_cost(to);
                    if least < self.arrivals[vertex][to[1]].score {
                        prospects.push((least, from, to, gear));
                    }
                }
            }
        }
        prospects.sort_by(|a, b| a.0.total_cmp(&b.0));
        prospects
    }

    /// Whether the straight line between two vertices is open, away from the turns at its ends.
    fn is_in_sight(&self, start: &Vertex, end: &Vertex) -> bool {
        let problem = self.judge.problem;
        let (from, line) =
            (start.at.pose.position(), end.at.pose.position() - start.at.pose.position());
        let (distance, stride, turning) =
            (length(line), problem.world.body().core_radius(), 1.5 * problem.turning_radius());
        let steps = 0..((distance - 2.0 * turning) / stride) as u32;
        let mut points =
            steps.map(|step| from + line * ((turning + f64::from(step) * stride) / distance));
        points.all(|point| problem.grid.closeness(problem.grid.cell_at(point)) < HIDING)
    }

    fn waypoint(&self, [vertex, state]: [usize; 2]) -> Waypoint {
        let at = self.vertices[vertex].at;
        Waypoint { curvature: at.curvature.filter(|_| state == ROLLING), ..at }
    }

    fn best_chain(&self) -> Chain {
        let last = self.vertices.len() - 1;
        let [rolling, standing] = &self.arrivals[last];
        let mut at = [last, usize::from(standing.score < rolling.score)];
        let mut links = Vec::new();
        while at[0] > 0 {
            let arrival = &self.arrivals[at[0]][at[1]];
            links.extend(arrival.link.clone());
            at = arrival.from;
        }
        links.reverse();
        Chain { links, goal: self.input.goal }
    }
}
