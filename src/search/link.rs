//! Joining the trees: the front-to-front estimate picks nodes of the other tree, and a direct
//! motion is tried to each.

use arrayvec::ArrayVec;
use rustc_hash::FxHashMap;

use super::tree::{Context, Node, NodeId, Tree, Via};
use crate::End;
use crate::geometry::{Point, Pose, Vector, length, wrap};
use crate::motion::{Gear, Motion, Shape, ramp_length};
use crate::steer::Waypoint;
use crate::steer::reeds_shepp::{Segment, Word, for_each_word};
use crate::tune;

/// So that a crowded place does not make every scan slow.
const BUCKET_CAPACITY: usize = 256;
const MOST_TRIES: usize = 8;

/// A way from the start's tree to the goal's.
#[derive(Debug, Clone)]
pub(super) struct Link {
    /// In the start's tree and in the goal's.
    pub nodes: [NodeId; 2],
    /// None when the two are the same pose.
    pub motions: Vec<Motion>,
    /// Of the whole path.
    pub cost: f64,
}

/// What the scan needs of a node.
#[derive(Debug, Clone, Copy)]
struct Landmark {
    position: Point,
    nose: Vector,
    heading: f64,
    cost: f64,
    /// How far it rolls on, in effect, before it can turn left or right at full lock.
    lag: [f32; 2],
    gear: Option<Gear>,
    node: NodeId,
}

/// The nodes that the other tree may link to, by place.
#[derive(Debug)]
pub(super) struct Landmarks {
    buckets: FxHashMap<[i32; 2], Vec<Landmark>>,
    /// The farthest that a link reaches, which is also a bucket's side.
    reach: f64,
}

impl Landmarks {
    /// On a long way links are kept short, so that the lattice carries the distance.
    pub fn new(context: Context, shortness: f64) -> Self {
        let reach = if context.problem.driver.is_road() {
            tune!("ROADREACH", 1.3) * context.graph.longest
        } else {
            (tune!("REACH", 1.5) + tune!("REACHX", 1.3) * shortness) * context.problem.unit()
        };
        Self { buckets: FxHashMap::default(), reach }
    }

    fn place(&self, position: Point) -> [i32; 2] {
        [position.x, position.y].map(|along| (along / self.reach).floor() as i32)
    }

    fn around(&self, position: Point) -> impl Iterator<Item = &Vec<Landmark>> {
        let [x, y] = self.place(position);
        (0..9).filter_map(move |index| self.buckets.get(&[x + index % 3 - 1, y + index / 3 - 1]))
    }
}

impl Landmark {
    fn of(context: Context, id: NodeId, node: &Node) -> Self {
        let limits = context.problem.driver.limits();
        let lag = [1.0, -1.0].map(|side| {
            node.at
                .curvature
                .map_or(0.0, |own| ramp_length(limits, side * limits.curvature - own) / 2.0)
                as f32
        });
        Self {
            position: node.at.pose.position(),
            nose: node.nose,
            heading: node.at.pose.heading,
            cost: node.cost,
            lag,
            gear: node.gear,
            node: id,
        }
    }
}

/// A direct motion that looks possible.
#[derive(Debug, Clone, Copy)]
struct Prospect {
    score: f64,
    other: NodeId,
    gear: Gear,
}

impl Tree {
    /// Offers a new node to the other tree, and returns the cheapest link found from it.
    pub fn link(
        &mut self,
        context: Context,
        id: NodeId,
        other: &Tree,
        may_shuffle: bool,
    ) -> Option<Link> {
        let node = self.node(id);
        if node.via == Via::Stop {
            return None;
        }
        let mut best = self.meeting(context, id, other);
        if f64::from(node.level) > tune!("LINKLEVEL", 2.0) || !context.settings.leaves_lattice {
            return best;
        }
        let own = Landmark::of(context, id, node);
        for prospect in self.prospects(context, &own, other) {
            let bound = best.as_ref().map_or(context.bound, |link| link.cost);
            best = self.steer_link(context, id, other, prospect, bound).or(best);
        }
        if may_shuffle && best.is_none() && context.problem.driver.gears().len() > 1 {
            best = self
                .nearest(context, id, other)
                .and_then(|near| self.shuffle_link(context, id, other, near));
        }
        let place = self.landmarks.place(own.position);
        let bucket = self.landmarks.buckets.entry(place).or_default();
        if bucket.len() < BUCKET_CAPACITY {
            bucket.push(own);
        } else {
            // The cheap first half stays, and the rest follows the frontier.
            bucket[BUCKET_CAPACITY / 2 + id as usize % (BUCKET_CAPACITY / 2)] = own;
        }
        best
    }

    /// The other tree's cheapest node on the same pose.
    fn meeting(&self, context: Context, id: NodeId, other: &Tree) -> Option<Link> {
        let node = self.node(id);
        let same_vertex = node.vertex.into_iter().flat_map(|vertex| {
            let mut any_wheel = vertex;
            any_wheel.state.curvature = u16::MAX;
            let labels = [(vertex, node.gear), (vertex, None), (any_wheel, None)];
            labels.into_iter().filter_map(|label| other.visited.get(&label).copied())
        });
        let is_here = |root: &Node| {
            let turn = wrap(root.at.pose.heading - node.at.pose.heading).abs();
            root.at.pose.distance(node.at.pose) < 1e-6
                && turn < 1e-7
                && root.at.speed == node.at.speed
        };
        let roots = other.nodes.iter().take_while(|node| node.via == Via::Root).zip(0..);
        let same_root = roots.filter(|(root, _)| is_here(root)).map(|(_, id)| id);
        let links = same_vertex.chain(same_root).map(|met| {
            let wheels = node.at.curvature.zip(other.node(met).at.curvature);
            let stop = if wheels.is_some_and(|(a, b)| a != b) {
                context.problem.driver.penalties().stop
            } else {
                0.0
            };
            Link {
                nodes: self.ordered(id, met),
                motions: Vec::new(),
                cost: node.cost
                    + other.node(met).cost
                    + stop
                    + context.aversion(node.reversed + other.node(met).reversed),
            }
        });
        links.filter(|link| link.cost < context.bound).min_by(|a, b| a.cost.total_cmp(&b.cost))
    }

    fn ordered<T>(&self, own: T, other: T) -> [T; 2] {
        if self.root == End::Start { [own, other] } else { [other, own] }
    }

    /// The paper's front-to-front minimum, over the other tree's nodes within reach: those with
    /// the least cost so far plus estimated cost of the direct motion.
    fn prospects(
        &self,
        context: Context,
        own: &Landmark,
        other: &Tree,
    ) -> ArrayVec<Prospect, MOST_TRIES> {
        let driver = &context.problem.driver;
        let (penalties, radius, reach) =
            (driver.penalties(), context.problem.turning_radius(), self.landmarks.reach);
        let tries = tune!("TRIES", 3.0) as usize;
        let mut best = ArrayVec::<Prospect, MOST_TRIES>::new();
        for landmark in other.landmarks.around(own.position).flatten() {
            let [from, to] = self.ordered(own, landmark);
            let chord = to.position - from.position;
            let (leaving, arriving, square) =
                (chord.dot(&from.nose), chord.dot(&to.nose), chord.norm_squared());
            if square > reach * reach || leaving * arriving <= 0.05 * square {
                continue;
            }
            let gear = if leaving > 0.0 { Gear::Forward } else { Gear::Reverse };
            let stops = [from, to].map(|end| end.gear.is_some_and(|own| own != gear));
            // A short way exists only if each end's left circle is clear of the other's right one.
            let circles_overlap = [0, 1].into_iter().any(|side| {
                let lag = |end: &Landmark, stop: bool, side: usize| {
                    if stop { 0.0 } else { gear.sign() * f64::from(end.lag[side]) }
                };
                let sideways = Vector::new(-from.nose.y - to.nose.y, from.nose.x + to.nose.x)
                    * (if side == 0 { radius } else { -radius });
                let between = chord
                    - from.nose * lag(from, stops[0], side)
                    - to.nose * lag(to, stops[1], 1 - side)
                    - sideways;
                between.norm_squared() < 3.99 * radius * radius
            });
            if circles_overlap || !driver.gears().contains(&gear) {
                continue;
            }
            let straight = length(chord);
            let driving =
                (1.36 * straight - 0.18 * (leaving + arriving).abs()) * penalties.per_metre(gear);
            let standing: f64 =
                stops.into_iter().map(|stop| if stop { penalties.stop } else { 0.0 }).sum();
            let cost = landmark.cost + standing + driving;
            let prospect = Prospect {
                score: cost + tune!("LINKW", 0.8) * driving,
                other: landmark.node,
                gear,
            };
            let place = best.partition_point(|known| known.score < prospect.score);
            if place < tries && own.cost + cost < context.bound {
                best.truncate(tries - 1);
                best.insert(place, prospect);
            }
        }
        best
    }

    /// The other tree's node that is the least shuffling away, if one is close.
    fn nearest(&self, context: Context, id: NodeId, other: &Tree) -> Option<NodeId> {
        let (own, table) = (self.node(id), self.guide.table()?);
        let (position, near) =
            (own.at.pose.position(), tune!("SHNEAR", 0.7) * context.problem.unit());
        let close = other.landmarks.around(position).flatten().filter_map(|landmark| {
            let chord = landmark.position - position;
            if chord.norm_squared() > near * near {
                return None;
            }
            let seen = Pose::new(
                chord.dot(&own.nose),
                own.nose.perp(&chord),
                landmark.heading - own.at.pose.heading,
            );
            let shuffling = if self.root == End::Start {
                table.outbound(seen, None)
            } else {
                table.inbound(seen, None)
            };
            let is_worthwhile = shuffling < tune!("SHMAX", 2.0) * context.problem.unit()
                && own.cost + shuffling + landmark.cost < context.bound;
            is_worthwhile.then_some((shuffling + tune!("SHG", 0.3) * landmark.cost, landmark.node))
        });
        close.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, node)| node)
    }

    /// Poses too close for a G3 motion are still joined by arcs, with a stop between each two.
    fn shuffle_link(
        &self,
        context: Context,
        id: NodeId,
        other: &Tree,
        near: NodeId,
    ) -> Option<Link> {
        let (problem, penalties) = (context.problem, context.problem.driver.penalties());
        let [from, to] = self.ordered(self.node(id), other.node(near));
        let limits = problem.driver.limits();
        let gear_of =
            |segment: &Segment| if segment.length > 0.0 { Gear::Forward } else { Gear::Reverse };
        let joint = |node: &Node, segment: &Segment| {
            let rolls_on = node.gear.is_none_or(|gear| gear == gear_of(segment))
                && node
                    .at
                    .curvature
                    .is_none_or(|curvature| curvature == segment.side * limits.curvature);
            if rolls_on { 0.0 } else { penalties.stop }
        };
        let fixed = from.cost + to.cost + context.aversion(from.reversed + to.reversed);
        let mut cheapest = ArrayVec::<(f64, Word), 3>::new();
        for_each_word(to.at.pose.relative_to(from.at.pose), limits.turning_radius(), |word| {
            let Some((first, last)) = word.first().zip(word.last()) else { return };
            let driving: f64 = word
                .iter()
                .map(|segment| segment.length.abs() * penalties.per_metre(gear_of(segment)))
                .sum();
            let cost = fixed
                + driving
                + joint(from, first)
                + joint(to, last)
                + (word.len() - 1) as f64 * penalties.stop;
            let place = cheapest.partition_point(|known| known.0 < cost);
            let is_known = cheapest.iter().any(|known| known.0 == cost);
            if cost < context.bound && place < tune!("SHTRIES", 2.0) as usize && !is_known {
                cheapest.truncate(tune!("SHTRIES", 2.0) as usize - 1);
                cheapest.insert(place, (cost, word.clone()));
            }
        });
        cheapest.into_iter().find_map(|(cost, word)| {
            let mut pose = from.at.pose;
            let motions = word.iter().map(|segment| {
                let shape =
                    Shape::arc(limits, segment.side * limits.curvature, segment.length.abs());
                let motion = Motion::new(pose, gear_of(segment), shape);
                pose = motion.end();
                problem.world.is_clear(&motion).then_some(motion)
            });
            Some(Link {
                nodes: self.ordered(id, near),
                motions: motions.collect::<Option<_>>()?,
                cost,
            })
        })
    }

    fn steer_link(
        &self,
        context: Context,
        id: NodeId,
        other: &Tree,
        prospect: Prospect,
        bound: f64,
    ) -> Option<Link> {
        let (problem, gear) = (context.problem, prospect.gear);
        let penalties = problem.driver.penalties();
        let [(from, before), (to, after)] =
            self.ordered(self.node(id), other.node(prospect.other)).map(|node| {
                if node.gear.is_some_and(|own| own != gear) {
                    (Waypoint { curvature: None, ..node.at }, node.cost + penalties.stop)
                } else {
                    (node.at, node.cost)
                }
            });
        let affordable = (bound - before - after) / penalties.per_metre(gear);
        let (motion, cost) = problem.driver.connect(
            &from,
            &to,
            gear,
            affordable.min(1.5 * from.pose.distance(to.pose)),
        )?;
        let reversed = self.node(id).reversed + other.node(prospect.other).reversed;
        let reversed = reversed + if gear == Gear::Reverse { motion.length() } else { 0.0 };
        let cost = before + cost + after + context.aversion(reversed);
        (cost < bound && !problem.is_surely_blocked(&motion) && problem.world.is_clear(&motion))
            .then(|| Link { nodes: self.ordered(id, prospect.other), motions: vec![motion], cost })
    }
}
