//! Polishing: seeded small changes to a path, each kept if it lowers the score.
//!
//! Shortcuts can only join points that the path already has. These changes move the points: they
//! pull a cusp in, widen a turn, or ease away from a parked car.

use arrayvec::ArrayVec;

use super::chain::{Chain, Judge, Rated};
use crate::curve::{Motion, Piece, Shape};
use crate::geometry::Pose;
use crate::random::Random;
use crate::steer::{Ladder, Waypoint};

/// The range of a change's size, as powers of two of the turning radius.
const SIZES: [f64; 2] = [-6.0, -1.5];
/// Their share of the changes. A road's motions hold little that could be stretched.
const PARKING_JOINT_MOVES: f64 = 0.17;
const ROAD_JOINT_MOVES: f64 = 0.6;
/// Joints beyond this many get a third of the attempts, so that a long path stays quick.
const USUAL_JOINTS: usize = 6;
/// In turning radii.
const LEAST_GAIN: f64 = 1.4e-3;
/// The most links that one change touches.
const SPAN: usize = 3;

#[derive(Debug, Clone, Copy)]
enum Change {
    /// Moves a joint along its arc, sideways and around, changes its curvature, and steers both of
    /// its links afresh.
    MoveJoint { joint: usize, by: [f64; 4] },
    /// Lengthens up to two holds in the links from `first` on. The others of them follow rigidly,
    /// except for the one at `slack`, which is steered afresh.
    Stretch { first: usize, count: usize, slack: usize, holds: [(usize, usize, f64); 2] },
}

/// How one change steers.
#[derive(Clone, Copy)]
struct Polisher<'a> {
    judge: &'a Judge<'a>,
    /// Whether it tries the next gentler rung first.
    is_easing: bool,
}

type Links = ArrayVec<Rated, SPAN>;

/// Makes `trials` attempts per joint. The cost does not rise beyond `ceiling`.
pub(super) fn polish(
    judge: &Judge,
    chain: &mut Chain,
    ceiling: f64,
    random: &mut Random,
    trials: u32,
) {
    let mut spare = (ceiling - chain.cost(judge.problem) - 1e-9).max(0.0);
    let joints = chain.links.len().saturating_sub(1);
    let shares = joints.min(USUAL_JOINTS + joints.saturating_sub(USUAL_JOINTS) / 3);
    // A swerve or a near miss is worse at speed, so a road's worst link gets shares of its own.
    let worst_shares = if judge.problem.driver.is_road() && joints > 0 { 2 } else { 0 };
    let links = chain.links.len();
    for trial in 0..trials as usize * (shares + worst_shares) {
        let link = if trial < trials as usize * shares {
            neediest(chain, (0..=links / USUAL_JOINTS).map(|_| random.below(links)))
        } else {
            neediest(chain, 0..links)
        };
        let change = Change::of(link, judge, chain, random);
        let polisher = Polisher { judge, is_easing: random.below(3) == 0 };
        pursue(polisher, chain, change, &mut spare);
    }
}

/// The one of these links that steers hardest or passes closest.
fn neediest(chain: &Chain, links: impl Iterator<Item = usize>) -> usize {
    let need = |link: usize| chain.links[link].score - chain.links[link].cost;
    links.max_by(|&a, &b| need(a).total_cmp(&need(b))).unwrap_or(0)
}

/// Tries a change one way and then the other, and goes on with it for as long as it helps.
fn pursue(polisher: Polisher, chain: &mut Chain, change: Change, spare: &mut f64) {
    let (mut scale, mut succeeded) = (1.0, false);
    loop {
        if apply(polisher, chain, change, scale, spare).is_some() {
            (scale, succeeded) = (scale * 1.5, true);
        } else if succeeded || scale < 0.0 {
            return;
        } else {
            scale = -1.0;
        }
    }
}

impl Change {
    /// One that moves this link.
    fn of(link: usize, judge: &Judge, chain: &Chain, random: &mut Random) -> Self {
        let size = judge.problem.unit() * libm::exp2(random.between(SIZES[0], SIZES[1]));
        let links = chain.links.len();
        let share_of_joint_moves =
            if judge.problem.driver.is_road() { ROAD_JOINT_MOVES } else { PARKING_JOINT_MOVES };
        if random.between(0.0, 1.0) < share_of_joint_moves {
            let joint = (link + random.below(2)).clamp(1, links - 1);
            if let Some(bend) =
                bend_between(&chain.links[joint - 1..=joint]).filter(|_| random.below(2) == 0)
            {
                return Self::MoveJoint {
                    joint,
                    by: [0.0, 0.0, 0.0, bend * random.between(0.4, 0.9)],
                };
            }
            let mut part = |share: f64| {
                if random.below(3) == 0 { 0.0 } else { share * size * random.between(-1.0, 1.0) }
            };
            let by = [part(1.5), part(0.4), part(0.6 / judge.problem.turning_radius()), 0.0];
            return Self::MoveJoint { joint, by };
        }
        let count = (2 + random.below(SPAN - 1)).min(links);
        let first = link.saturating_sub(random.below(count)).min(links - count);
        let slack = random.below(count);
        let holds = [size, size * random.between(-1.5, 1.5) * random.below(2) as f64].map(|by| {
            let link = (slack + 1 + random.below(count - 1)) % count;
            let knots = chain.links[first + link].motion.shape.knots();
            let knot = (0..4)
                .map(|_| random.below(knots.len()))
                .reduce(|knot, other| if knots[knot].hold > 0.0 { knot } else { other });
            (link, knot.unwrap_or(0), by)
        });
        Self::Stretch { first, count, slack, holds }
    }
}

/// Where the wheel comes back to centre between two turns to one side, the curvature that makes them one.
fn bend_between(pair: &[Rated]) -> Option<f64> {
    let [.., before, joint] = pair[0].motion.shape.knots() else { return None };
    let after = pair[1].motion.shape.knots().get(1)?;
    (joint.curvature == 0.0 && before.curvature * after.curvature > 0.0)
        .then(|| before.curvature.midpoint(after.curvature))
}

fn apply(
    polisher @ Polisher { judge, .. }: Polisher,
    chain: &mut Chain,
    change: Change,
    scale: f64,
    spare: &mut f64,
) -> Option<()> {
    let (first, count) = match change {
        Change::MoveJoint { joint, .. } => (joint - 1, 2),
        Change::Stretch { first, count, .. } => (first, count),
    };
    let old = &chain.links[first..first + count];
    let ends = [first, first + count].map(|joint| chain.joint(judge.problem, joint));
    let total = |links: &[Rated], part: fn(&Rated) -> f64| links.iter().map(part).sum::<f64>();
    let budget = total(old, |link| link.score) - LEAST_GAIN * judge.problem.unit();
    let mut new = match change {
        Change::MoveJoint { joint, by } => move_joint(
            polisher,
            old,
            ends,
            chain.joint(judge.problem, joint),
            by.map(|part| part * scale),
            budget,
        ),
        Change::Stretch { slack, holds, .. } => {
            let rolling = [slack, slack + 1].map(|joint| chain.joint(judge.problem, first + joint));
            stretch(
                polisher,
                old,
                ends,
                (slack, rolling),
                holds.map(|(link, knot, by)| (link, knot, by * scale)),
                budget,
            )
        }
    }?;
    let rise = total(&new, |link| link.cost) - total(old, |link| link.cost);
    if rise > *spare {
        return None;
    }
    for index in 0..count {
        if new[index].motion == old[index].motion {
            new[index] = old[index].clone();
        } else {
            let others = total(&new, |link| link.score) - new[index].score;
            new[index] = judge.checked(new[index].clone(), budget - others)?;
        }
        if total(&new, |link| link.score) >= budget {
            return None;
        }
    }
    *spare -= rise;
    chain.links[first..first + count].swap_with_slice(&mut new);
    Some(())
}

fn move_joint(
    polisher: Polisher,
    old: &[Rated],
    [from, to]: [Waypoint; 2],
    joint: Waypoint,
    by: [f64; 4],
    budget: f64,
) -> Option<Links> {
    let [along, across, around, bend] = by;
    let before = &old[0].motion;
    let arc = Piece::arc(before.shape.end_curvature(), along);
    let pose = arc.advance(joint.pose, before.gear, along).compose(Pose::new(0.0, across, around));
    let lock = polisher.judge.problem.driver.limits().curvature;
    let curvature = joint.curvature.map(|own| (own + bend).clamp(-lock, lock));
    let joint = Waypoint { pose, curvature, ..joint };
    let first = polisher.steer_like(&old[0], [&from, &joint], budget - pose.distance(to.pose))?;
    let second = polisher.steer_like(&old[1], [&joint, &to], budget - first.score)?;
    Some([first, second].into_iter().collect())
}

fn stretch(
    polisher @ Polisher { judge, .. }: Polisher,
    old: &[Rated],
    ends: [Waypoint; 2],
    (slack, [mut from, mut to]): (usize, [Waypoint; 2]),
    holds: [(usize, usize, f64); 2],
    budget: f64,
) -> Option<Links> {
    let mut motions: ArrayVec<Motion, SPAN> = old.iter().map(|link| link.motion.clone()).collect();
    for (link, knot, by) in holds {
        let shape = &mut motions[link].shape;
        let mut knots: ArrayVec<_, 8> = shape.knots().iter().copied().collect();
        knots[knot].hold = (knots[knot].hold + by).max(0.0);
        *shape = Shape::from_knots(shape.limits(), &knots).filter(|shape| shape.length() > 0.0)?;
    }
    if motions.iter().zip(old).all(|(new, old)| new.shape == old.motion.shape) {
        return None;
    }
    (from.pose, to.pose) = (ends[0].pose, ends[1].pose);
    for motion in &mut motions[..slack] {
        motion.start = from.pose;
        from.pose = motion.end();
    }
    for motion in motions[slack + 1..].iter_mut().rev() {
        motion.start = motion.reversed(to.pose).end();
        to.pose = motion.start;
    }
    let rate = |motion: Motion| {
        let cost = judge.problem.driver.motion_cost(&motion);
        judge.unchecked(motion, cost)
    };
    let mut links: Links = motions.into_iter().map(rate).collect();
    let others = links.iter().map(|link| link.score).sum::<f64>() - links[slack].score;
    links[slack] = polisher.steer_like(&old[slack], [&from, &to], budget - others)?;
    Some(links)
}

impl Polisher<'_> {
    /// Steers in the same gear as `link`, and at least as gently.
    fn steer_like(self, link: &Rated, ends: [&Waypoint; 2], budget: f64) -> Option<Rated> {
        let driver = &self.judge.problem.driver;
        let own = driver.rung_of(&link.motion);
        let gentlest =
            (own + usize::from(self.is_easing && !driver.is_road())).min(Ladder::RUNGS - 1);
        (own..=gentlest)
            .rev()
            .find_map(|rung| self.judge.steer(ends, link.motion.gear, budget, rung))
    }
}
