use serde::{Deserialize, Serialize};
use tsify::Tsify;

/// How the chosen motions reach one candidate's end.
#[derive(Serialize, Deserialize, Tsify)]
pub struct Trip {
    pub candidate: usize,
    pub cells: [i32; 2],
    pub heading: f64,
    pub curvature: f64,
    pub cost: f64,
    /// The cheapest cost by any candidates.
    pub optimum: f64,
    /// One for each motion.
    pub curves: Vec<Vec<[f64; 2]>>,
}
