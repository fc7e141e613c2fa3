//! The directions in which a vertex may point.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum HeadingLayout {
    /// Equal angles, as in the paper. Most have no grid point straight ahead.
    Uniform,
    /// Directions that hit grid points. Their number is 4 or a multiple of 8.
    Grid,
}

impl HeadingLayout {
    /// The headings' angles, rising from 0.
    pub(super) fn angles(self, count: u16, spacing: [f64; 2]) -> Vec<f64> {
        if self == Self::Uniform || count == 4 {
            return (0..count).map(|index| TAU * f64::from(index) / f64::from(count)).collect();
        }
        let octant = octant(usize::from(count / 8));
        let mirrored = octant[1..].iter().rev().map(|&[x, y]| [y, x]);
        let quadrant: Vec<_> = octant[..octant.len() - 1].iter().copied().chain(mirrored).collect();
        let turned = (0..4).flat_map(|quarters| {
            quadrant.iter().map(move |&step| (0..quarters).fold(step, |[x, y], _| [-y, x]))
        });
        let angle = |[x, y]: [i32; 2]| {
            libm::atan2(f64::from(y) * spacing[1], f64::from(x) * spacing[0]).rem_euclid(TAU)
        };
        turned.map(angle).collect()
    }
}

/// Short grid steps that divide the angle from (1, 0) to (1, 1) into `gaps`, both ends included.
fn octant(gaps: usize) -> Vec<[i32; 2]> {
    let mut steps = vec![[1, 0], [1, 1]];
    // The sum of two neighbours is the shortest step between them.
    let sum =
        |steps: &[[i32; 2]], at: usize| [0, 1].map(|axis| steps[at - 1][axis] + steps[at][axis]);
    while steps.len() <= gaps {
        let at = (1..steps.len()).min_by_key(|&at| sum(&steps, at)).unwrap_or(1);
        steps.insert(at, sum(&steps, at));
    }
    steps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sixteen_grid_headings_follow_the_knight_and_the_king() {
        let angles = HeadingLayout::Grid.angles(16, [1.0, 1.0]);
        let first = [0.0, libm::atan(0.5), TAU / 8.0, libm::atan(2.0)];
        for (index, angle) in angles.iter().enumerate() {
            assert!((angle - first[index % 4] - (index / 4) as f64 * TAU / 4.0).abs() < 1e-14);
        }
    }

    #[test]
    fn headings_rise_and_each_has_its_opposite() {
        for layout in [HeadingLayout::Uniform, HeadingLayout::Grid] {
            for count in [4, 8, 16, 24, 32, 128] {
                let angles = layout.angles(count, [2.0, 1.0]);
                assert_eq!((angles.len(), angles[0]), (count.into(), 0.0));
                assert!(angles.is_sorted_by(|a, b| a < b));
                let (front, back) = angles.split_at(angles.len() / 2);
                assert!(front.iter().zip(back).all(|(a, b)| (b - a - TAU / 2.0).abs() < 1e-14));
            }
        }
    }
}
