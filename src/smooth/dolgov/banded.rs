//! Least squares in which each residual involves only a few neighbouring unknowns.

/// The most unknowns in a residual: the x and y of three points in a row.
pub(super) const BAND: usize = 6;

/// The normal equations of a sum of squared linear residuals.
pub(super) struct Banded {
    /// `rows[i][k]` is the matrix entry in row `i` and column `i + k`.
    rows: Vec<[f64; BAND]>,
    right: Vec<f64>,
}

impl Banded {
    pub fn new(unknowns: usize) -> Self {
        Self { rows: vec![[0.0; BAND]; unknowns], right: vec![0.0; unknowns] }
    }

    /// Adds `weight × (value + slopes · unknowns[first..])²`.
    pub fn add(&mut self, weight: f64, value: f64, first: usize, slopes: &[f64]) {
        for (row, &slope) in slopes.iter().enumerate().filter(|(_, slope)| **slope != 0.0) {
            self.right[first + row] -= weight * slope * value;
            for (entry, other) in self.rows[first + row].iter_mut().zip(&slopes[row..]) {
                *entry += weight * slope * other;
            }
        }
    }

    /// The unknowns that minimise the sum, by elimination within the band.
    pub fn solve(mut self) -> Vec<f64> {
        let count = self.rows.len();
        for index in 0..count {
            let pivot = self.rows[index];
            for below in 1..BAND.min(count - index) {
                let factor = pivot[below] / pivot[0];
                self.right[index + below] -= factor * self.right[index];
                for (entry, above) in self.rows[index + below].iter_mut().zip(&pivot[below..]) {
                    *entry -= factor * above;
                }
            }
        }
        for (index, row) in self.rows.iter().enumerate().rev() {
            let later = row[1..].iter().zip(&self.right[index + 1..]);
            let known: f64 = later.map(|(entry, unknown)| entry * unknown).sum();
            self.right[index] = (self.right[index] - known) / row[0];
        }
        self.right
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn it_finds_the_point_at_which_every_residual_vanishes() {
        let mut random = Random::new(6);
        let truth: Vec<f64> = (0..20).map(|_| random.between(-5.0, 5.0)).collect();
        let mut system = Banded::new(truth.len());
        for first in (0..=truth.len() - BAND).cycle().take(90) {
            let slopes = [(); BAND].map(|()| random.between(-1.0, 1.0));
            let value: f64 = slopes.iter().zip(&truth[first..]).map(|(a, b)| -a * b).sum();
            system.add(random.between(0.1, 9.0), value, first, &slopes);
        }
        assert!(
            system.solve().iter().zip(truth).all(|(found, truth)| (found - truth).abs() < 1e-9)
        );
    }
}
