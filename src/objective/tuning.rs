//! The constants that trade time for quality. `docs/benchmarks.md` says how they were chosen.

/// The planner's constants. Lengths and scores are in turning radii, or in half body lengths where
/// those are longer, unless they say otherwise. Work is in units of about a microsecond.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tuning {
    // The objective.
    /// The default preferred clearance beyond the margin, over the square root of the body's width.
    /// Errors of position do not shrink with the body, so a small one needs more of its width.
    pub clearance: f64,
    /// The penalty for having no clearance, as a multiple of the default preferred clearance.
    pub clearance_weight: f64,
    /// The penalty for having no clearance, as a multiple of one that the user requests.
    pub requested_clearance_weight: f64,
    /// The clearance, in body widths, below which a steep penalty keeps the path off contact.
    pub contact_clearance: f64,
    /// The steep penalty for having no clearance, as a multiple of `contact_clearance`.
    pub contact_weight: f64,
    /// The score of steering from centre to full lock. Less leaves a bend split into two turns.
    pub curvature_change_weight: f64,
    /// The weight of ∫σ² ds, in turning radii to the fourth. It makes a ramp about twice the
    /// shortest.
    pub squared_rate_weight: f64,

    // The search.
    /// The share of a stop that a curvature jump scores when its arcs are too short for a ramp.
    pub cramped_jump_penalty: f64,
    /// The length of a manoeuvre's arc at the coarsest level. Longer is quicker, but misses more
    /// gaps.
    pub stride: f64,
    /// The number of the closed set's cells along a stride.
    pub cells_per_stride: f64,
    /// The number of the closed set's headings within the angle that a stride turns at full lock.
    pub headings_per_stride: f64,
    /// The distance short of contact at which a manoeuvre ends at the coarsest level, in strides.
    pub standoff: f64,
    /// The least saving in score for which a closed cell or vertex is opened again.
    pub least_saving: f64,
    /// The longest ramp of a manoeuvre. It takes a car from lock to lock, and slow steering less
    /// far.
    pub longest_ramp: f64,
    /// The distance from a tree's root within which manoeuvres are tried before primitives.
    pub manoeuvre_range: f64,
    /// The estimated cost to go above which primitives are tried before manoeuvres.
    pub lattice_distance: f64,
    /// The number of motions on to the lattice that are tried from a node that is off it.
    pub max_entries: usize,
    /// The longest distance for which one straight primitive is repeated.
    pub straight_run: f64,
    /// The penalty on a node's successors for each node already near it (soft duplicate detection).
    /// It spreads a search that the heuristic misleads.
    pub crowding: f64,
    /// The size of tree at which the crowding penalty has doubled, so that a long search explores.
    pub crowding_nodes: f64,
    /// The work that each finer queue waits for, so that an easy scene never reaches it.
    pub queue_delay: f64,
    /// The factor by which each finer queue's share of the work is smaller.
    pub queue_slowdown: f64,
    /// The ratio of the two trees' work, in favour of the one with the shorter queue, which is
    /// boxed in.
    pub expansion_ratio: f64,
    /// The detour beyond a node's own way for which the distance field is worked out, so that it
    /// covers the ends of the node's primitives.
    pub field_slack: f64,
    /// The longest distance that a direct motion between the trees spans.
    pub connection_reach: f64,
    /// The extra weight on a connection's length in choosing one, since a short one is likelier to
    /// be clear.
    pub connection_length_weight: f64,
    /// The longest distance that a Reeds-Shepp expansion spans.
    pub reeds_shepp_reach: f64,
    /// The work before the first Reeds-Shepp expansion, if no optimiser follows to remove its
    /// stops. The patience then grows by as much.
    pub reeds_shepp_delay: f64,
    /// The number of words that one Reeds-Shepp expansion tests for collision; at most 2.
    pub reeds_shepp_words: usize,
    /// The work for which the search goes on after its first route, to look for a better one.
    pub patience: f64,
    /// The further patience for each unit by which that route's score exceeds the heuristic's
    /// estimate.
    pub patience_per_excess: f64,
    /// The number of stops from which a path may be the wrong way round, and the search is retried.
    pub many_stops: usize,
    /// The patience of a search that is retried with other settings.
    pub retry_patience: f64,
    /// The most work for a retry, on top of twice the first round's.
    pub retry_work: f64,

    // Smoothing and the optimiser.
    /// The most routes, each with a different number of stops, that are optimised.
    pub max_routes: usize,
    /// The share by which a route may score more than the best one, and still be optimised.
    pub route_slack: f64,
    /// The most vertices that a shortcut passes.
    pub dag_window: usize,
    /// The knots that are optimised together. A step's time grows with their cube.
    pub window: usize,
    /// The longest leg that the optimiser tries to do without.
    pub short_leg: f64,
    /// The most ways to remove a stop that are tried on one path.
    pub max_edits: usize,
    /// The length above which a leg of one arc gets a ramp, so that the optimiser can bend it.
    pub long_arc: f64,
    /// The distance between the poses at which clearance is measured, in body lengths.
    pub sample_spacing: f64,
    /// The distance beyond the preferred clearance at which obstacles are seen, in body widths.
    pub obstacle_range: f64,
    /// The overlap with an obstacle that one step is unlikely to undo, in radii of the body's
    /// largest disc.
    pub deep_overlap: f64,
    /// The most SQP steps from one initial guess.
    pub max_iterations: usize,
    /// The expected gain in score below which the SQP has converged, and takes no further step.
    pub convergence_gain: f64,
    /// The share of the last step's gain that the next is expected to make, whatever the QP
    /// predicts.
    pub gain_carryover: f64,
    /// The gain, both predicted and actual, below which a step is the last.
    pub final_gain: f64,
    /// The weight in the QP's Hessian of rotating part of the path, where a taut string's is 1.
    pub rotation_weight: f64,
    /// The weight in the QP's Hessian of moving the path sideways, towards obstacles not yet seen.
    pub displacement_weight: f64,
    /// The factor on the damping after a step that succeeds.
    pub damping_decrease: f64,
    /// The factor on the damping after a step that fails.
    pub damping_increase: f64,
    /// The most that one step may move the path sideways. It grows as the damping falls below 1.
    pub trust_radius: f64,
}

impl Tuning {
    pub const DEFAULT: Self = Self {
        clearance: 0.33,
        clearance_weight: 4.8,
        requested_clearance_weight: 20.0,
        contact_clearance: 0.02,
        contact_weight: 35.0,
        curvature_change_weight: 0.16,
        squared_rate_weight: 0.008,
        cramped_jump_penalty: 0.4,
        stride: 0.55,
        cells_per_stride: 1.8,
        headings_per_stride: 1.75,
        standoff: 0.06,
        least_saving: 0.13,
        longest_ramp: 0.55,
        manoeuvre_range: 1.5,
        lattice_distance: 4.5,
        max_entries: 2,
        straight_run: 2.5,
        crowding: 0.05,
        crowding_nodes: 300.0,
        queue_delay: 1500.0,
        queue_slowdown: 1.6,
        expansion_ratio: 8.0,
        field_slack: 2.0,
        connection_reach: 2.0,
        connection_length_weight: 0.45,
        reeds_shepp_reach: 1.0,
        reeds_shepp_delay: 60.0,
        reeds_shepp_words: 2,
        patience: 10.0,
        patience_per_excess: 15.0,
        many_stops: 5,
        retry_patience: 300.0,
        retry_work: 3000.0,
        max_routes: 4,
        route_slack: 0.25,
        dag_window: 8,
        window: 18,
        short_leg: 0.2,
        max_edits: 3,
        long_arc: 2.0,
        sample_spacing: 0.14,
        obstacle_range: 0.075,
        deep_overlap: 0.65,
        max_iterations: 16,
        convergence_gain: 0.02,
        gain_carryover: 0.5,
        final_gain: 0.04,
        rotation_weight: 1.5,
        displacement_weight: 1.25,
        damping_decrease: 0.5,
        damping_increase: 3.5,
        trust_radius: 0.1,
    };
}
