use super::file::Body;
use super::shapes::Variant;
use super::{ControlSet, Generator, Spec};
use crate::curve::{Gear, Motion};
use crate::geometry::wrap;
use crate::lattice::Primitive;
use crate::random::Random;
use crate::spanner::tests::{Tally, compare_solvers};
use crate::spanner::{Solver, Stage};

/// `top` holds the keys above the tables.
fn spec(top: &str, spacing: f64, window: u32, headings: u32, prune: f64) -> Spec {
    let text = format!(
        "{top}\n[vehicle]\nmax_curvature = 0.1982\n[lattice]\nspacing = [{spacing}, {spacing}]\n\
         window = [{window}, {window}]\nheadings = {headings}\ncurvatures = 1\nprune = {prune}"
    );
    Spec::from_toml(text.as_bytes()).unwrap()
}

/// Forced motions are not the whole of its smallest set, and greedy misses that set.
fn hard_spec(top: &str) -> Spec {
    spec(&format!("t = 1.42\n{top}"), 7.59, 2, 8, 1.73)
}

fn small_road() -> ControlSet {
    let text = "t = 1.1\nvehicle.max_curvature = 0.1982\ncomfort.max_lateral_accel = 3\n\
                [lattice]\nspacing = [4, 2]\nwindow = [4, 3]\nheadings = 16\ncurvatures = 1\n\
                prune = 1.1\nspeeds = [4, 4.5, 5]";
    ControlSet::generate(&Spec::from_toml(text.as_bytes()).unwrap()).unwrap()
}

fn body_of(set: &ControlSet) -> Body {
    Body::from_bytes(&set.to_bytes()).unwrap()
}

fn assert_exact(set: &ControlSet) {
    let lattice = set.lattice();
    for Primitive { from, to, cells, shape, cost } in set.primitives() {
        let ends = [shape.start_curvature(), shape.end_curvature()];
        assert_eq!(ends, [lattice.curvature(from), lattice.curvature(to)]);
        assert!(shape.peak_curvature() <= lattice.limits.curvature * (1.0 + 1e-9));
        let road = lattice.comfort.zip(lattice.end_speeds(from, to));
        let own = road.map_or(shape.length(), |(it, speeds)| it.cost(&shape, speeds).unwrap());
        assert!((own / cost - 1.0).abs() < 1e-9);
        let end = Motion::new(lattice.pose([0, 0], from), Gear::Forward, shape).end();
        let vertex = lattice.pose(cells, to);
        let near = end.distance(vertex) * lattice.limits.curvature < 2e-6;
        assert!(near && wrap(end.heading - vertex.heading).abs() < 2e-6, "{end:?} {vertex:?}");
    }
}

#[test]
fn solvers_agree_on_seeded_small_lattices() {
    let mut random = Random::new(3);
    let mut tally = Tally::default();
    for round in 0..60 {
        let (t, objective) = (random.between(1.05, 1.6), ["largest", "total"][round % 2]);
        let top = format!("t = {t}\nobjective = '{objective}'");
        let headings = [4, 8, 4][round % 3];
        let spec = spec(&top, random.between(6.0, 9.0), 2, headings, random.between(1.2, 1.8));
        let mut generator = Generator::new(&spec, Solver::Greedy).unwrap();
        while generator.step(1).unwrap().stage == Stage::Candidates {}
        compare_solvers(generator.selection().unwrap().graph(), t, spec.0.objective, &mut tally);
    }
    assert!(tally.brute_forced >= 20 && tally.beat_greedy >= 2, "{tally:?}");
}

#[test]
fn every_symmetric_copy_of_every_shipped_primitive_is_exact() {
    for name in ControlSet::shipped_names() {
        let set = ControlSet::shipped(name).unwrap();
        assert_exact(&set);
        assert_eq!(set.primitives().count(), set.motion_count() * set.lattice().symmetry as usize);
        assert_eq!(set.size(), set.lower_bound(), "{name} is not proved minimal");
    }
}

#[test]
fn symmetry_follows_spacing_window_and_headings() {
    let cases =
        [([7.0, 7.0], [2, 2], 8, 4), ([7.0, 5.0], [2, 2], 8, 2), ([7.0, 7.0], [2, 3], 8, 2)];
    let odd = [([7.0, 7.0], [2, 2], 6, 2), ([7.0, 7.0], [2, 2], 9, 1)];
    for (spacing, window, headings, symmetry) in cases.into_iter().chain(odd) {
        let mut spec = spec("t = 1.2", 7.0, 2, headings, 1.3);
        (spec.0.lattice.spacing, spec.0.lattice.window) = (spacing, window);
        spec.0.lattice.curvatures = 5;
        let set = ControlSet::generate(&spec).unwrap();
        assert_eq!(set.lattice().symmetry, symmetry);
        assert_exact(&set);
    }
}

#[test]
fn every_step_offers_a_valid_set_and_steps_do_not_change_the_result() {
    let spec = hard_spec("");
    let mut generator = Generator::new(&spec, Solver::Cuts).unwrap();
    assert!(generator.control_set().is_err());
    let mut last = generator.step(0).unwrap();
    while last.stage != Stage::Done {
        let now = generator.step(1).unwrap();
        assert!(now.stage >= last.stage && now.lower_bound >= last.lower_bound);
        assert!(
            (0.0..=1.0).contains(&now.fraction) && (last.size.is_none() || now.size <= last.size)
        );
        if now.size.is_some() {
            let set = generator.control_set().unwrap();
            assert_eq!((Some(set.size()), set.verify().unwrap().faults), (now.size, vec![]));
        }
        last = now;
    }
    assert_eq!(generator.control_set(), ControlSet::generate(&spec));
}

#[test]
fn a_spent_budget_leaves_a_valid_set_with_its_gap() {
    let [open, closed] =
        ["budget = 0", ""].map(|top| ControlSet::generate(&hard_spec(top)).unwrap());
    assert!(open.lower_bound() <= closed.size() && closed.size() < open.size());
    assert_eq!(closed.size(), closed.lower_bound());
    assert!(open.verify().unwrap().faults.is_empty());
}

#[test]
fn a_concatenation_joins_up_and_reaches_its_target_within_t() {
    let mut generator = Generator::new(&hard_spec(""), Solver::Cuts).unwrap();
    generator.step(u32::MAX).unwrap();
    for (index, (candidate, chosen)) in generator.candidates().enumerate() {
        let path = generator.concatenation(index).unwrap();
        assert!(path.optimum <= path.cost + 1e-9 && path.cost <= 1.42 * path.optimum + 1e-6);
        assert!(chosen || path.motions.len() > 1);
        let mut at = generator.lattice().pose([0, 0], candidate.from);
        for motion in &path.motions {
            assert!(motion.start.distance(at) < 1e-6);
            at = motion.end();
        }
        assert!(at.distance(generator.lattice().pose(candidate.cells, candidate.to)) < 1e-6);
    }
}

#[test]
fn verify_finds_a_missing_motion_and_false_claims() {
    let set = ControlSet::generate(&hard_spec("")).unwrap();
    let faults = |change: &dyn Fn(&mut Body)| {
        let mut body = body_of(&set);
        change(&mut body);
        ControlSet::from_bytes(&body.to_bytes()).unwrap().verify().unwrap().faults.join("; ")
    };
    assert_eq!(faults(&|_| {}), "");
    assert!(faults(&|body| body.spec.t = 1.01).contains("over t = 1.01"));
    assert!(faults(&|body| body.lower_bound += 1).contains("lower bound"));
    for index in 0..set.motion_count() {
        let fault = faults(&|body| _ = body.motions.remove(index));
        assert!(fault.contains("t-error") || fault.contains("never reached"), "{fault}");
    }
}

#[test]
fn verify_proves_minimality_again_and_refutes_a_false_claim_of_it() {
    let [larger, minimal] =
        ["budget = 0", ""].map(|top| ControlSet::generate(&hard_spec(top)).unwrap());
    assert_eq!(minimal.verify().unwrap().lower_bound, minimal.size());
    let boastful = Body { lower_bound: larger.size(), ..body_of(&larger) };
    let found = ControlSet::from_bytes(&boastful.to_bytes()).unwrap().verify().unwrap();
    assert!(found.lower_bound <= minimal.size() && found.faults[0].contains("is false"));
}

#[test]
#[cfg(not(target_arch = "wasm32"))]
fn the_shortest_candidates_are_as_many_as_the_minimal_set_and_do_not_span() {
    let [minimal, all, shortest] =
        crate::internals::minimal_all_and_shortest(&hard_spec("")).unwrap();
    let of_all = all.verify().unwrap();
    assert!(of_all.candidates == all.motion_count() && of_all.t_error < 1.0 + 1e-6);
    assert_eq!(
        (shortest.size(), shortest.motion_count()),
        (minimal.size(), minimal.motion_count())
    );
    let total = |set: &ControlSet| set.primitives().map(|motion| motion.cost).sum::<f64>();
    assert!(total(&shortest) < total(&minimal) && shortest.verify().unwrap().t_error > 1.42);
}

#[test]
fn a_file_reads_back_the_same() {
    for set in [ControlSet::generate(&hard_spec("")).unwrap(), small_road()] {
        assert_eq!(ControlSet::from_bytes(&set.to_bytes()), Ok(set));
    }
}

#[test]
fn every_truncation_and_every_flipped_bit_is_refused() {
    let bytes = ControlSet::generate(&spec("t = 1.2", 7.0, 2, 4, 1.3)).unwrap().to_bytes();
    for length in 0..bytes.len() {
        let message = ControlSet::from_bytes(&bytes[..length]).unwrap_err().to_string();
        assert!(length < 80 || message.contains("truncated"), "{length}: {message}");
        for bit in 0..8 {
            let mut bytes = bytes.clone();
            bytes[length] ^= 1 << bit;
            assert!(ControlSet::from_bytes(&bytes).is_err(), "byte {length}, bit {bit}");
        }
    }
}

#[test]
fn wrong_constants_under_a_right_checksum_are_refused_or_harmless() {
    let mut random = Random::new(4);
    let numbers = [f64::NAN, f64::INFINITY, -1.0, 0.0, 1e-300, 1e-3, 0.19, 0.5, 7.0, 1e300];
    let mut refused = 0;
    for set in [ControlSet::generate(&hard_spec("")).unwrap(), small_road()] {
        for _ in 0..600 {
            let mut body = body_of(&set);
            let entries = body.shapes.len();
            let (number, whole) = (numbers[random.below(numbers.len())], random.below(70) as u16);
            let motion = &mut body.motions[random.below(set.motion_count())];
            let shape = &mut body.shapes.0[random.below(entries)];
            let (knot, lattice) = (random.below(shape.1.len()), &mut body.spec.lattice);
            match random.below(12) {
                0 | 1 => shape.1[knot][random.below(2)] = number,
                2 => shape.0 = Some([0.1, number, number]),
                3 => shape.1.resize(usize::from(whole % 10), [0.0, 1.0]),
                4 => motion.4 = Variant(u32::from(whole).pow(2)),
                5 => motion.1 = whole.into(),
                6 => motion.2 = [i16::MIN, 0, 1, 3][random.below(4)],
                7 => lattice.spacing[0] = number,
                8 => lattice.limits.rate = number,
                9 => lattice.headings = whole,
                10 => lattice.window = [whole.wrapping_mul(999); 2],
                _ => lattice.speeds.push(number),
            }
            match ControlSet::from_bytes(&body.to_bytes()) {
                Ok(set) => assert_exact(&set),
                Err(error) => refused += u32::from(error.to_string().contains("damaged")),
            }
        }
    }
    assert!(refused > 900, "{refused}");
}
