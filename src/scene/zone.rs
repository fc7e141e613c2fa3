//! Ground that costs more, or is driven slowly.

/// A region that applies while the rear axle is inside it. Where zones overlap, the worst counts.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Zone {
    /// The corners, in either winding, convex or not.
    pub polygon: Vec<[f64; 2]>,
    /// Each metre costs this many times as much: 1 or more.
    pub cost: f64,
    /// The speed limit, in metres per second.
    pub max_speed: Option<f64>,
}

impl Zone {
    /// A zone with no extra cost and no speed limit.
    pub fn new(polygon: Vec<[f64; 2]>) -> Self {
        Self { polygon, cost: 1.0, max_speed: None }
    }
}
