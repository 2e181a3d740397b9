//! The objective's part at each boundary, and its convex envelope within a node's limits.
//!
//! With `Λ(n)` the sum of the first `n` coefficients and `r_j` the rise of the weights at boundary
//! `j`, a count of `n` in place of the least one `l` costs `h_j(n) = -r_j (Λ(n) - Λ(l))`. It is
//! concave wherever the coefficients rise, and there its envelope is the secant.

use std::ops::Range;

use super::super::classes::Classes;
use super::super::counts::CountLimits;
use super::super::instance::Instance;

/// The sums of the first `n` coefficients, for each `n`, and where they bend.
pub(super) struct Profile {
    sums: Vec<f64>,
    /// The same of their sizes, and of the sizes of the negative ones.
    sizes: Vec<f64>,
    negatives: Vec<f64>,
    /// The counts at which the coefficients fall, and so the only inner corners of an envelope.
    pub(super) convex_kinks: Vec<i32>,
}

impl Profile {
    pub(super) fn new(instance: &Instance) -> Self {
        let coefficients = &instance.coefficients;
        let sums = |part: fn(f64) -> f64| {
            let mut sums = vec![0.0];
            coefficients.iter().for_each(|&own| sums.push(sums[sums.len() - 1] + part(own)));
            sums
        };
        let falls = |&count: &usize| coefficients[count] < coefficients[count - 1];
        Self {
            sums: sums(|own| own),
            sizes: sums(f64::abs),
            negatives: sums(|own| (-own).max(0.0)),
            convex_kinks: (1..coefficients.len()).filter(falls).map(|own| own as i32).collect(),
        }
    }
}

/// A corner of an envelope.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub(super) count: i32,
    pub(super) cost: f64,
    /// The slope up to the next corner, which is infinite at the last.
    pub(super) slope: f64,
}

/// The envelopes of one node, in the caller's units.
#[derive(Default)]
pub(super) struct Envelopes {
    corners: Vec<Corner>,
    of_boundary: Vec<Range<usize>>,
    rises: Vec<f64>,
    /// The objective at the least counts.
    pub(super) base: f64,
    /// What the counts add to that at least and at most, but for rounding.
    pub(super) least: f64,
    pub(super) most: f64,
    /// The size of the terms of these sums, by which their rounding error is bounded.
    pub(super) size: f64,
}

impl Envelopes {
    pub(super) fn build(
        &mut self,
        instance: &Instance,
        classes: &Classes,
        profile: &Profile,
        CountLimits { lower, upper, .. }: &CountLimits,
    ) {
        self.corners.clear();
        self.of_boundary.clear();
        self.rises.clear();
        self.base = classes.value(instance, lower);
        [self.least, self.most, self.size] = [0.0; 3];
        for (boundary, (&lower, &upper)) in lower.iter().zip(upper).enumerate() {
            let first = self.corners.len();
            self.corners.push(Corner { count: lower, cost: 0.0, slope: f64::INFINITY });
            let mut rise = 0.0;
            if lower < upper {
                rise = instance.unit * (classes.weights[boundary] - classes.weights[boundary - 1]);
                let kinks = &profile.convex_kinks;
                let inner = kinks[kinks.partition_point(|&kink| kink <= lower)..].iter().copied();
                for count in inner.take_while(|&kink| kink < upper).chain([upper]) {
                    let sum = profile.sums[count as usize] - profile.sums[lower as usize];
                    self.extend_hull(first, count, -rise * sum);
                }
                let (lower, upper) = (lower as usize, upper as usize);
                self.least += self.corners[first..].iter().map(|own| own.cost).fold(0.0, f64::min);
                self.most += rise * (profile.negatives[upper] - profile.negatives[lower]);
                self.size += rise * profile.sizes[upper];
            }
            self.of_boundary.push(first..self.corners.len());
            self.rises.push(rise);
        }
        if self.size > 0.0 {
            self.size += self.base.abs();
        }
    }

    /// Andrew's monotone chain: adds a point to the lower hull whose corners begin at `first`.
    fn extend_hull(&mut self, first: usize, count: i32, cost: f64) {
        loop {
            let last = self.corners.len() - 1;
            let from = self.corners[last];
            let slope = (cost - from.cost) / f64::from(count - from.count);
            if last == first || self.corners[last - 1].slope < slope {
                self.corners[last].slope = slope;
                return self.corners.push(Corner { count, cost, slope: f64::INFINITY });
            }
            self.corners.pop();
        }
    }

    pub(super) fn corners(&self, boundary: usize) -> &[Corner] {
        &self.corners[self.of_boundary[boundary].clone()]
    }

    /// The slope from the first corner to the last, or 0.
    pub(super) fn secant(&self, boundary: usize) -> f64 {
        match self.corners(boundary) {
            [first, .., last] => last.cost / f64::from(last.count - first.count),
            _ => 0.0,
        }
    }

    /// How far the true cost lies above the envelope at a count, which may be fractional.
    pub(super) fn error(&self, profile: &Profile, boundary: usize, count: f64) -> f64 {
        let corners = self.corners(boundary);
        let next = corners.partition_point(|corner| f64::from(corner.count) <= count);
        if next == 0 || next == corners.len() {
            return 0.0;
        }
        let (corner, whole) = (corners[next - 1], count as usize);
        let sum = profile.sums[whole] - profile.sums[corners[0].count as usize]
            + count.fract() * (profile.sums[whole + 1] - profile.sums[whole]);
        let envelope = corner.cost + corner.slope * (count - f64::from(corner.count));
        (-self.rises[boundary] * sum - envelope).max(0.0)
    }
}
