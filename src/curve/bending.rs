//! Integrals of a shape's squared curvature and curvature rate, in closed form.

use super::shape::{Shape, ramp_pieces};

/// How much a shape bends.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Bending {
    pub length: f64,
    /// ∫κ² ds.
    pub squared_curvature: f64,
    /// ∫σ² ds.
    pub squared_rate: f64,
}

impl Shape {
    pub fn bending(&self) -> Bending {
        let mut total = Bending::default();
        let mut previous = self.start_curvature();
        for knot in self.knots() {
            total.length += knot.hold;
            total.squared_curvature += knot.curvature * knot.curvature * knot.hold;
            if knot.curvature == previous {
                continue;
            }
            // A ramp is antisymmetric about its middle, so the mean and the swing add up apart.
            let [rise, steady, _] = ramp_pieces(self.limits(), previous, knot.curvature);
            let (mean, swing) =
                (previous.midpoint(knot.curvature), (knot.curvature - previous) / 2.0);
            let gain = steady.curvature - previous;
            let length = 2.0 * rise.length + steady.length;
            total.length += length;
            total.squared_curvature += mean * mean * length
                + (swing - gain) * (swing - gain) * steady.length / 3.0
                + 2.0
                    * rise.length
                    * (swing * swing - swing * gain * (2.0 / 3.0) + gain * gain / 5.0);
            total.squared_rate +=
                steady.rate * steady.rate * (steady.length + rise.length * (2.0 / 3.0));
            previous = knot.curvature;
        }
        total
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vehicle::Limits;

    #[test]
    fn closed_forms_agree_with_quadrature() {
        let shape = Shape::arc(Limits::PAPER, 0.05, 1.0).then(-0.19, 2.0).then(-0.17, 0.5);
        let (mut curvature, mut rate) = (0.0, 0.0);
        for piece in shape.pieces() {
            let width = piece.length / 1e4;
            for s in (0..10_000).map(|index| (f64::from(index) + 0.5) * width) {
                curvature += piece.curvature_at(s).powi(2) * width;
                rate += piece.rate_at(s).powi(2) * width;
            }
        }
        let bending = shape.bending();
        assert!((bending.length - shape.length()).abs() < 1e-12);
        assert!((bending.squared_curvature - curvature).abs() < 1e-9);
        assert!((bending.squared_rate - rate).abs() < 1e-9);
    }
}
