//! The constants that trade time for quality. `docs/benchmarks.md` says how they were chosen.

/// Lengths and scores are in turning radii, or in half body lengths where those are longer, unless
/// they say otherwise. Work is in units of about a microsecond.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tuning {
    // The objective.
    /// The preferred clearance beyond the margin, over the square root of the body's width. Errors
    /// of position do not shrink with the body, so a small one wants more of its width.
    pub clearance: f64,
    /// The detour that having no room at all is as bad as, in preferred clearances.
    pub clearance_weight: f64,
    /// The same for a clearance that the user asks for.
    pub requested_clearance_weight: f64,
    /// The last centimetres, in body widths. They also keep the optimiser's steps off contact.
    pub contact_clearance: f64,
    /// What having none of them adds, in that same distance.
    pub contact_weight: f64,
    /// What turning the wheel from centre to lock is worth, in turning radii. Less leaves a bend in
    /// two sweeps.
    pub curvature_change_weight: f64,
    /// The weight of ∫σ² ds, in turning radii to the fourth. It stretches a ramp to about twice the
    /// quickest.
    pub squared_rate_weight: f64,

    // The search.
    /// The share of a stop that a jump of the wheel scores when its arcs leave no room for a ramp.
    pub cramped_jump_penalty: f64,
    /// A manoeuvre's hold at the coarsest level. Longer ones are quicker, and miss more gaps.
    pub stride: f64,
    /// Cells of the closed set along a stride.
    pub cells_per_stride: f64,
    /// And within the angle that a stride turns at full lock.
    pub headings_per_stride: f64,
    /// How far short of contact a manoeuvre ends at the coarsest level, in strides.
    pub standoff: f64,
    /// The saving for which a cell or a vertex is reached again.
    pub least_saving: f64,
    /// The longest ramp of a manoeuvre: from lock to lock for a car, and less for a slow wheel.
    pub longest_ramp: f64,
    /// This far from its root, a tree's manoeuvres wait for its primitives.
    pub manoeuvre_range: f64,
    /// With less than this to go, it is the other way round.
    pub lattice_distance: f64,
    /// The ways on to the lattice that are tried from one node.
    pub max_entries: usize,
    /// The longest run of one straight primitive.
    pub straight_run: f64,
    /// How much later the successors of a node come for each node that was near it already. It
    /// spreads a search that the heuristic misleads.
    pub crowding: f64,
    /// The size of tree at which that has doubled, so that a long search seeks new ground above
    /// all.
    pub crowding_nodes: f64,
    /// The work that each finer queue waits for, so that an easy scene never reaches it.
    pub queue_delay: f64,
    /// The factor by which each finer queue's share of the work is smaller.
    pub queue_slowdown: f64,
    /// How many times more turns go to the tree with the shorter queue, which is the one that is
    /// boxed in.
    pub expansion_ratio: f64,
    /// The distance field is known for ways this much longer than a node's own, which covers its
    /// primitives.
    pub field_slack: f64,
    /// The farthest that a direct motion between the trees goes.
    pub connection_reach: f64,
    /// A short link is likelier to be clear, so its length counts this much more.
    pub connection_length_weight: f64,
    /// The farthest that a Reeds-Shepp link goes.
    pub reeds_shepp_reach: f64,
    /// Where no optimiser follows to take their stops out, the work that such links wait for, and
    /// that is added to the patience.
    pub reeds_shepp_delay: f64,
    /// The Reeds-Shepp words that are tried for one link.
    pub reeds_shepp_words: usize,
    /// The work that goes into beating the first route.
    pub patience: f64,
    /// The further work for each unit of score by which it exceeds the estimate.
    pub patience_per_excess: f64,
    /// A path with this many stops may be the wrong way round, so one more search is made, with
    /// other settings.
    pub many_stops: usize,
    /// The patience of a search that tries other settings.
    pub retry_patience: f64,
    /// The most work for it, besides twice that of the first.
    pub retry_work: f64,

    // Smoothing and the optimiser.
    /// The routes with different numbers of stops that are optimised.
    pub max_routes: usize,
    /// How much more than the best such a route may score, as a share.
    pub route_slack: f64,
    /// The most vertices that a shortcut passes.
    pub dag_window: usize,
    /// The knots that are optimised together. A step's time grows with their cube.
    pub window: usize,
    /// The longest leg that the optimiser tries to do without.
    pub short_leg: f64,
    /// The ways to do without a stop that are tried on one path.
    pub max_edits: usize,
    /// A leg of one arc that is longer than this gets a ramp to bend with.
    pub long_arc: f64,
    /// The distance between the poses at which gaps are measured, in body lengths.
    pub sample_spacing: f64,
    /// How far beyond the preferred clearance they are measured, in body widths.
    pub obstacle_range: f64,
    /// An overlap that one step is unlikely to mend, in radii of the body's largest disc.
    pub deep_overlap: f64,
    /// The most steps for one form of a path.
    pub max_iterations: usize,
    /// A step that promises less than this is not taken.
    pub convergence_gain: f64,
    /// Nor is it while this share of what the last one gained is less.
    pub gain_carryover: f64,
    /// One that promises and gains less than this is the last.
    pub final_gain: f64,
    /// The weight of turning a stretch of path, where a taut string's is 1.
    pub rotation_weight: f64,
    /// The weight of moving it sideways, out of sight of what was measured.
    pub displacement_weight: f64,
    /// The damping's factor after a step that succeeds.
    pub damping_decrease: f64,
    /// And after one that fails.
    pub damping_increase: f64,
    /// The most that it moves one sideways, until the damping falls.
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
