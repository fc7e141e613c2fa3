//! A small, dense quadratic program, solved by an active set on its dual.
//!
//! It minimises ½xᵀHx + gᵀx subject to rows a·x ≥ b or a·x = b. The rows of a *group* are soft: they
//! share one slack t, which costs w·t². Every row gives a little, so there is always a solution.

use crate::memory::preallocated;

/// How much a hard row gives for each unit of its multiplier.
const GIVE: f64 = 1e-10;
/// A row that is violated by less is met.
const TOLERANCE: f64 = 1e-7;
/// Of the rows, each of which adds all that are violated.
const MOST_SCANS: usize = 24;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Equal,
    AtLeast,
    Soft(usize),
}

#[derive(Debug, Clone, Copy)]
struct Row {
    /// Its first variable, and where its coefficients lie.
    first: usize,
    stored: [usize; 2],
    bound: f64,
    kind: Kind,
    is_active: bool,
}

#[derive(Debug)]
pub(super) struct Qp {
    size: usize,
    /// The lower triangle, by rows of `size`. Solving turns it into its Cholesky factor L, with
    /// reciprocals on the diagonal.
    pub hessian: Vec<f64>,
    pub gradient: Vec<f64>,
    coefficients: Vec<f64>,
    rows: Vec<Row>,
    /// For each group: 1/2w, and its slack.
    groups: Vec<[f64; 2]>,
    /// The active rows, their multipliers, and their bounds less their values with no row active.
    active: Vec<(usize, f64, f64)>,
    /// L⁻¹a of each active row, and the Cholesky factor of their Gram matrix by rows of `stride`.
    whitened: Vec<f64>,
    gram: Vec<f64>,
    stride: usize,
    /// −L⁻¹g.
    free: Vec<f64>,
    trial: Vec<f64>,
    violated: Vec<(f64, usize)>,
    pub solution: Vec<f64>,
}

impl Default for Qp {
    fn default() -> Self {
        Self {
            size: 0,
            hessian: preallocated(1536),
            gradient: Vec::new(),
            coefficients: preallocated(3072),
            rows: preallocated(256),
            groups: Vec::new(),
            active: Vec::new(),
            whitened: preallocated(1536),
            gram: preallocated(3072),
            stride: 0,
            free: Vec::new(),
            trial: Vec::new(),
            violated: Vec::new(),
            solution: Vec::new(),
        }
    }
}

impl Qp {
    /// Starts afresh with so many variables, and keeps the memory.
    pub fn reset(&mut self, size: usize) {
        self.size = size;
        self.stride = 2 * size + 8;
        for (values, count) in [
            (&mut self.hessian, size * size),
            (&mut self.gradient, size),
            (&mut self.solution, size),
        ] {
            values.clear();
            values.resize(count, 0.0);
        }
        self.coefficients.clear();
        self.rows.clear();
        self.groups.clear();
    }

    pub fn add_group(&mut self, weight: f64) -> Kind {
        self.groups.push([0.5 / weight, 0.0]);
        Kind::Soft(self.groups.len() - 1)
    }

    /// Returns the row's number.
    #[inline]
    pub fn add_row(&mut self, first: usize, coefficients: &[f64], bound: f64, kind: Kind) -> usize {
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
            if kind == Kind::Equal || kind == Kind::AtLeast && bound > -TOLERANCE {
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
        let dual: f64 =
            self.active.iter().map(|&(_, multiplier, excess)| multiplier * excess).sum();
        0.5 * (dual - dot(&self.free, &self.free))
    }

    /// Replaces the solution by the least step that changes these rows by so much, where they are
    /// active, and no other active row.
    pub fn correct(&mut self, changes: impl Iterator<Item = (usize, f64)>) {
        self.trial.clear();
        self.trial.resize(self.active.len(), 0.0);
        for (row, change) in changes {
            if let Some(place) = self.active.iter().position(|active| active.0 == row) {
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

    fn activate(&mut self, index: usize) {
        let (size, count, stride) = (self.size, self.active.len(), self.stride);
        if count == stride {
            return;
        }
        let Row { first, stored: [from, to], bound, kind, .. } = self.rows[index];
        self.whitened.resize((count + 1) * size, 0.0);
        let (others, own) = self.whitened.split_at_mut(count * size);
        own[first..first + to - from].copy_from_slice(&self.coefficients[from..to]);
        solve_lower(&self.hessian, size, own, first);
        if self.gram.len() < (count + 1) * stride {
            self.gram.resize((count + 1) * stride, 0.0);
        }
        let (factor, row) = self.gram.split_at_mut(count * stride);
        let shared = if let Kind::Soft(group) = kind { self.groups[group][0] } else { 0.0 };
        for ((entry, other), active) in
            row.iter_mut().zip(others.chunks_exact(size)).zip(&self.active)
        {
            *entry = dot(&own[first..], &other[first..])
                + if self.rows[active.0].kind == kind { shared } else { 0.0 };
        }
        solve_lower(factor, stride, &mut row[..count], 0);
        let square = dot(own, own) + shared;
        let give = GIVE * (1.0 + square) * if kind == Kind::AtLeast { 1.0 } else { 100.0 };
        row[count] = ((square - dot(&row[..count], &row[..count])).max(0.0) + give).sqrt().recip();
        self.active.push((index, 0.0, bound - dot(own, &self.free)));
        self.rows[index].is_active = true;
    }

    /// Takes a row out of the factor, which Givens rotations make triangular again.
    fn deactivate(&mut self, place: usize) {
        let (index, ..) = self.active.remove(place);
        self.rows[index].is_active = false;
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

    /// As Lawson and Hanson: towards the active rows' own multipliers, dropping each that would turn negative.
    fn find_multipliers(&mut self) {
        loop {
            self.trial.clear();
            self.trial.extend(self.active.iter().map(|active| active.2));
            solve_lower(&self.gram, self.stride, &mut self.trial, 0);
            solve_upper(&self.gram, self.stride, &mut self.trial);
            let (mut share, mut leaving) = (1.0, None);
            for (place, (&(row, now, _), &wanted)) in
                self.active.iter().zip(&self.trial).enumerate()
            {
                if wanted < 0.0
                    && self.rows[row].kind != Kind::Equal
                    && now / (now - wanted) <= share
                {
                    (share, leaving) = (now / (now - wanted), Some(place));
                }
            }
            for (active, wanted) in self.active.iter_mut().zip(&self.trial) {
                active.1 += share * (wanted - active.1);
            }
            match leaving {
                Some(place) => self.deactivate(place),
                None => return,
            }
        }
    }

    fn update_solution(&mut self) {
        self.solution.copy_from_slice(&self.free);
        self.groups.iter_mut().for_each(|group| group[1] = 0.0);
        for (row, &(index, multiplier, _)) in
            self.whitened.chunks_exact(self.size).zip(&self.active)
        {
            add_scaled(&mut self.solution, row, multiplier);
            if let Kind::Soft(group) = self.rows[index].kind {
                self.groups[group][1] += self.groups[group][0] * multiplier;
            }
        }
        solve_upper(&self.hessian, self.size, &mut self.solution);
    }

    /// Activates the most violated rows, one from each group. Returns whether there were any.
    fn activate_violated(&mut self) -> bool {
        let mut violated = std::mem::take(&mut self.violated);
        violated.clear();
        for (index, row) in self.rows.iter().enumerate().filter(|(_, row)| !row.is_active) {
            let slack = if let Kind::Soft(group) = row.kind { self.groups[group][1] } else { 0.0 };
            let value =
                dot(&self.coefficients[row.stored[0]..row.stored[1]], &self.solution[row.first..]);
            let violation = row.bound - value - slack;
            if violation > if row.kind == Kind::AtLeast { TOLERANCE } else { 1e3 * TOLERANCE } {
                let twin = violated
                    .iter_mut()
                    .rev()
                    .find(|known| row.kind != Kind::AtLeast && self.rows[known.1].kind == row.kind);
                match twin {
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

/// Over the length of `a`. Two sums side by side let the compiler use vector instructions.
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

/// Cholesky's method, in place.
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
