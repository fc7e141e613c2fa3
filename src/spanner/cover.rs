//! The covering program: the smallest set that holds a motion of every cut found so far.

use std::collections::BTreeSet;

use super::instance::Instance;
use super::objective::Objective;
use super::program::{Program, Relation};

/// The cuts: sorted lists of motions, of each of which every t-spanning set holds one.
#[derive(Debug, Default)]
pub(super) struct Cuts(BTreeSet<Vec<u32>>);

impl Cuts {
    pub fn extend(&mut self, cuts: impl IntoIterator<Item = Vec<u32>>) {
        self.0.extend(cuts);
    }

    /// The program for a size within `sizes`, and the motions that it takes as given.
    pub fn program(&self, instance: &Instance, sizes: [u32; 2]) -> (Program, Vec<bool>) {
        let mut given = instance.forced.clone();
        let mut cuts: Vec<Vec<u32>> = self.0.iter().cloned().collect();
        while simplify(instance, &mut cuts, &mut given) {}

        let motions: BTreeSet<u32> = cuts.iter().flatten().copied().collect();
        let motions: Vec<u32> = motions.into_iter().collect();
        let mut program = Program::new(instance, &motions, &given, sizes);
        for cut in cuts {
            let variable = |motion: &u32| motions.partition_point(|other| other <= motion) as u32;
            let terms = cut.iter().map(|motion| (variable(motion), 1.0)).collect();
            program.require(terms, Relation::AtLeast, 1.0);
        }
        (program, given)
    }
}

/// Makes one pass of the reductions of set cover, which keep an optimum. Returns whether any
/// applied.
fn simplify(instance: &Instance, cuts: &mut Vec<Vec<u32>>, given: &mut [bool]) -> bool {
    let entries = |cuts: &[Vec<u32>]| cuts.iter().map(Vec::len).sum::<usize>();
    let before = entries(cuts);

    for cut in cuts.iter() {
        if let [only] = cut[..] {
            given[only as usize] = true;
        }
    }
    cuts.retain(|cut| !cut.iter().any(|&motion| given[motion as usize]));

    // A cut that holds all of another is met whenever that one is.
    let holders = transpose(cuts, given.len());
    let mut implied = vec![false; cuts.len()];
    for index in 0..cuts.len() {
        if !implied[index] {
            for other in supersets(cuts, &holders, index) {
                implied[other] = true;
            }
        }
    }
    let mut implied = implied.into_iter();
    cuts.retain(|_| implied.next() == Some(false));

    // A motion is of no use if another counts the same and meets all of its cuts.
    let holders = transpose(cuts, given.len());
    let start = |motion: usize| instance.graph.edges[motion].from;
    let mut outdone = vec![false; given.len()];
    for motion in 0..given.len() {
        let better = supersets(&holders, cuts, motion).any(|other| {
            !outdone[other]
                && (instance.objective == Objective::Total || start(other) == start(motion))
        });
        outdone[motion] = better;
    }
    for cut in cuts.iter_mut() {
        cut.retain(|&motion| !outdone[motion as usize]);
    }
    entries(cuts) < before
}

/// For each member, the sets that hold it.
fn transpose(sets: &[Vec<u32>], members: usize) -> Vec<Vec<u32>> {
    let mut holders = vec![Vec::new(); members];
    for (index, set) in sets.iter().enumerate() {
        for &member in set {
            holders[member as usize].push(index as u32);
        }
    }
    holders
}

/// The other sets that hold every member of set `index`. None, if it is empty.
fn supersets<'a>(
    sets: &'a [Vec<u32>],
    holders: &'a [Vec<u32>],
    index: usize,
) -> impl Iterator<Item = usize> + 'a {
    let set = &sets[index];
    let rarest = set.iter().map(|&member| &holders[member as usize]).min_by_key(|list| list.len());
    rarest.into_iter().flatten().map(|&other| other as usize).filter(move |&other| {
        other != index && set.iter().all(|member| sets[other].binary_search(member).is_ok())
    })
}
