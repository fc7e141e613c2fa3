//! A small, dense quadratic program, solved by an active set on its dual.
//!
//! It minimises ½xᵀHx + gᵀx subject to rows a·x ≥ b or a·x = b. The rows of a *group* are soft: they
//! share one slack t, which costs w·t². Every row gives a little, so there is always a solution.

use crate::memory::preallocated;

/// The amount by which a hard row gives for each unit of its multiplier.
const GIVE: f64 = 1e-10;
/// The violation below which a row counts as met.
const TOLERANCE: f64 = 1e-7;
/// The most passes over the rows in search of violated ones.
const MOST_SCANS: usize = 24;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum RowKind {
    Equal,
    AtLeast,
    Soft(usize),
}

#[derive(Debug, Clone, Copy)]
struct Row {
    /// The row's first variable, and the range of `coefficients` that holds it from there on.
    first: usize,
    stored: [usize; 2],
    bound: f64,
    kind: RowKind,
    is_active: bool,
}

/// A row in the active set.
#[derive(Debug, Clone, Copy)]
struct Active {
    row: usize,
    multiplier: f64,
    /// The row's bound, less its value at the unconstrained minimum.
    excess: f64,
}

/// Soft rows that share a slack.
#[derive(Debug)]
struct Group {
    /// The slack for each unit of the rows' multipliers, 1/2w.
    compliance: f64,
    slack: f64,
}

#[derive(Debug, Default)]
pub(super) struct Qp {
    size: usize,
    /// The lower triangle of H, by rows of `size`. Solving turns it into its Cholesky factor L, with
    /// reciprocals on the diagonal.
    pub hessian: Vec<f64>,
    pub gradient: Vec<f64>,
    coefficients: Vec<f64>,
    rows: Vec<Row>,
    groups: Vec<Group>,
    active: Vec<Active>,
    /// L⁻¹a of each active row, and the Cholesky factor of their Gram matrix by rows of `stride`.
    whitened: Vec<f64>,
    gram: Vec<f64>,
    stride: usize,
    /// The unconstrained minimum in whitened variables, −L⁻¹g.
    free: Vec<f64>,
    trial: Vec<f64>,
    violated: Vec<(f64, usize)>,
    pub solution: Vec<f64>,
}

impl Qp {
    /// An empty program, with the memory for a usual window of knots.
    pub fn preallocated() -> Self {
        let [hessian, coefficients, whitened, gram] = [1536, 3072, 1536, 3072].map(preallocated);
        Self { hessian, coefficients, rows: preallocated(256), whitened, gram, ..Self::default() }
    }

    /// Starts afresh with so many variables, and keeps the memory.
    pub fn reset(&mut self, size: usize) {
        self.size = size;
        self.stride = 2 * size + 8;
        let Self { hessian, gradient, solution, .. } = self;
        for (values, count) in [(hessian, size * size), (gradient, size), (solution, size)] {
            values.clear();
            values.resize(count, 0.0);
        }
        self.coefficients.clear();
        self.rows.clear();
        self.groups.clear();
    }

    /// One row of the Hessian, up to the diagonal.
    #[inline]
    pub fn hessian_row(&mut self, row: usize) -> &mut [f64] {
        &mut self.hessian[row * self.size..][..=row]
    }

    pub fn add_group(&mut self, weight: f64) -> RowKind {
        self.groups.push(Group { compliance: 0.5 / weight, slack: 0.0 });
        RowKind::Soft(self.groups.len() - 1)
    }

    /// Adds a row whose coefficients begin at variable `first`, and returns its number.
    #[inline]
    pub fn add_row(
        &mut self,
        first: usize,
        coefficients: &[f64],
        bound: f64,
        kind: RowKind,
    ) -> usize {
        let stored = [self.coefficients.len(), self.coefficients.len() + coefficients.len()];
        self.coefficients.extend_from_slice(coefficients);
        self.rows.push(Row { first, stored, bound, kind, is_active: false });
        self.rows.len() - 1
    }

    /// Leaves the minimiser in `solution`, and returns the minimum.
    pub fn solve(&mut self) -> f64 {
        let size = self.size;
        factorise(&mut self.hessian, size);
        self.free.clear();
        self.free.extend(self.gradient.iter().map(|slope| -slope));
        solve_lower(&self.hessian, size, &mut self.free, 0);
        self.active.clear();
        self.whitened.clear();
        // Hard rows that bind at zero mostly go on binding.
        for index in 0..self.rows.len() {
            let Row { kind, bound, .. } = self.rows[index];
            if kind == RowKind::Equal || kind == RowKind::AtLeast && bound > -TOLERANCE {
                self.activate(index);
            }
        }
        for _ in 0..MOST_SCANS {
            self.find_multipliers();
            self.update_solution();
            if !self.activate_violated() {
                break;
            }
        }
        let dual: f64 = self.active.iter().map(|it| it.multiplier * it.excess).sum();
        0.5 * (dual - dot(&self.free, &self.free))
    }

    /// Replaces the solution by the least step that changes these rows by so much, where they are
    /// active, and no other active row.
    pub fn correct(&mut self, changes: impl Iterator<Item = (usize, f64)>) {
        self.trial.clear();
        self.trial.resize(self.active.len(), 0.0);
        for (row, change) in changes {
            if let Some(place) = self.active.iter().position(|active| active.row == row) {
                self.trial[place] = change;
            }
        }
        solve_lower(&self.gram, self.stride, &mut self.trial, 0);
        solve_upper(&self.gram, self.stride, &mut self.trial);
        self.solution.fill(0.0);
        for (row, &multiplier) in self.whitened.chunks_exact(self.size).zip(&self.trial) {
            add_scaled(&mut self.solution, row, multiplier);
        }
        solve_upper(&self.hessian, self.size, &mut self.solution);
    }

    /// Adds a row to the active set, and so to the factor of the Gram matrix.
    fn activate(&mut self, index: usize) {
        let (size, count, stride) = (self.size, self.active.len(), self.stride);
        if count == stride {
            return;
        }
        let Row { first, stored: [from, to], bound, kind, .. } = self.rows[index];
        let shared = self.group(kind).map_or(0.0, |group| group.compliance);
        self.whitened.resize((count + 1) * size, 0.0);
        let (others, own) = self.whitened.split_at_mut(count * size);
        own[first..first + to - from].copy_from_slice(&self.coefficients[from..to]);
        solve_lower(&self.hessian, size, own, first);
        if self.gram.len() < (count + 1) * stride {
            self.gram.resize((count + 1) * stride, 0.0);
        }
        let (factor, row) = self.gram.split_at_mut(count * stride);
        let others = others.chunks_exact(size).zip(&self.active);
        for (entry, (other, active)) in row.iter_mut().zip(others) {
            let slack = if self.rows[active.row].kind == kind { shared } else { 0.0 };
            *entry = dot(&own[first..], &other[first..]) + slack;
        }
        solve_lower(factor, stride, &mut row[..count], 0);
        let square = dot(own, own) + shared;
        let give = GIVE * (1.0 + square) * if kind == RowKind::AtLeast { 1.0 } else { 100.0 };
        row[count] = ((square - dot(&row[..count], &row[..count])).max(0.0) + give).sqrt().recip();
        let excess = bound - dot(own, &self.free);
        self.active.push(Active { row: index, multiplier: 0.0, excess });
        self.rows[index].is_active = true;
    }

    /// Takes a row out of the factor, which Givens rotations make triangular again.
    fn deactivate(&mut self, place: usize) {
        self.rows[self.active.remove(place).row].is_active = false;
        self.whitened.drain(place * self.size..(place + 1) * self.size);
        let (count, stride) = (self.active.len(), self.stride);
        for row in place..count {
            self.gram.copy_within((row + 1) * stride..(row + 1) * stride + row + 2, row * stride);
        }
        for pivot in place..count {
            let (a, b) =
                (self.gram[pivot * stride + pivot], self.gram[pivot * stride + pivot + 1].recip());
            let scale = (a * a + b * b).sqrt().recip();
            self.gram[pivot * stride + pivot] = scale;
            for row in pivot + 1..count {
                let pair = &mut self.gram[row * stride + pivot..][..2];
                (pair[0], pair[1]) =
                    ((a * pair[0] + b * pair[1]) * scale, (a * pair[1] - b * pair[0]) * scale);
            }
        }
    }

    /// Moves the multipliers towards those that meet the active rows exactly, and drops each row whose
    /// multiplier would turn negative, as in Lawson and Hanson's non-negative least squares.
    fn find_multipliers(&mut self) {
        loop {
            self.trial.clear();
            self.trial.extend(self.active.iter().map(|active| active.excess));
            solve_lower(&self.gram, self.stride, &mut self.trial, 0);
            solve_upper(&self.gram, self.stride, &mut self.trial);
            let (mut share, mut leaving) = (1.0, None);
            for (place, (active, &wanted)) in self.active.iter().zip(&self.trial).enumerate() {
                let to_zero = active.multiplier / (active.multiplier - wanted);
                if wanted < 0.0 && self.rows[active.row].kind != RowKind::Equal && to_zero <= share
                {
                    (share, leaving) = (to_zero, Some(place));
                }
            }
            for (active, wanted) in self.active.iter_mut().zip(&self.trial) {
                active.multiplier += share * (wanted - active.multiplier);
            }
            let Some(place) = leaving else { return };
            self.deactivate(place);
        }
    }

    /// Works out the solution and the slacks from the multipliers.
    fn update_solution(&mut self) {
        self.solution.copy_from_slice(&self.free);
        self.groups.iter_mut().for_each(|group| group.slack = 0.0);
        for (row, active) in self.whitened.chunks_exact(self.size).zip(&self.active) {
            add_scaled(&mut self.solution, row, active.multiplier);
            if let RowKind::Soft(group) = self.rows[active.row].kind {
                self.groups[group].slack += self.groups[group].compliance * active.multiplier;
            }
        }
        solve_upper(&self.hessian, self.size, &mut self.solution);
    }

    fn group(&self, kind: RowKind) -> Option<&Group> {
        if let RowKind::Soft(group) = kind { Some(&self.groups[group]) } else { None }
    }

    /// Activates the most violated rows, one from each group. Returns whether there were any.
    fn activate_violated(&mut self) -> bool {
        let mut violated = std::mem::take(&mut self.violated);
        violated.clear();
        for (index, row) in self.rows.iter().enumerate().filter(|(_, row)| !row.is_active) {
            let (is_hard, [from, to]) = (row.kind == RowKind::AtLeast, row.stored);
            let value = dot(&self.coefficients[from..to], &self.solution[row.first..]);
            let violation = row.bound - value - self.group(row.kind).map_or(0.0, |it| it.slack);
            if violation > if is_hard { TOLERANCE } else { 1e3 * TOLERANCE } {
                match violated.iter_mut().rfind(|it| !is_hard && self.rows[it.1].kind == row.kind) {
                    Some(known) if known.0 < violation => *known = (violation, index),
                    Some(_) => {}
                    None => violated.push((violation, index)),
                }
            }
        }
        violated.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        let before = self.active.len();
        for &(_, index) in violated.iter().take(1 + self.size / 4) {
            self.activate(index);
        }
        self.violated = violated;
        self.active.len() > before
    }
}

/// The dot product over the length of `a`. Two sums side by side allow vector instructions.
#[inline]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((pairs, rest), b) = (a.as_chunks::<2>(), &b[..a.len()]);
    let [even, odd] = pairs
        .iter()
        .zip(b.as_chunks::<2>().0)
        .fold([0.0; 2], |sums, (a, b)| [sums[0] + a[0] * b[0], sums[1] + a[1] * b[1]]);
    even + odd + rest.first().zip(b.last()).map_or(0.0, |(a, b)| a * b)
}

#[inline]
pub(super) fn add_scaled(sum: &mut [f64], term: &[f64], scale: f64) {
    sum.iter_mut().zip(term).for_each(|(sum, term)| *sum += scale * term);
}

/// Replaces a matrix by its Cholesky factor, with reciprocals on the diagonal.
fn factorise(matrix: &mut [f64], size: usize) {
    for index in 0..size {
        let (done, row) = matrix.split_at_mut(index * size);
        solve_lower(done, size, &mut row[..index], 0);
        row[index] = (row[index] - dot(&row[..index], &row[..index])).max(1e-12).sqrt().recip();
    }
}

/// Solves Lx = b in place, where b is zero before `first`.
#[inline]
fn solve_lower(factor: &[f64], stride: usize, values: &mut [f64], first: usize) {
    for index in first..values.len() {
        let row = &factor[index * stride..][..=index];
        values[index] = (values[index] - dot(&row[first..index], &values[first..])) * row[index];
    }
}

/// Solves Lᵀx = b in place.
#[inline]
fn solve_upper(factor: &[f64], stride: usize, values: &mut [f64]) {
    for index in (0..values.len()).rev() {
        let row = &factor[index * stride..][..=index];
        let value = values[index] * row[index];
        values[index] = value;
        add_scaled(&mut values[..index], row, -value);
    }
}
