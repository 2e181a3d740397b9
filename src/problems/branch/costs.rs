//! What a tree pays: a penalty on the degree of each vertex, and a cost for each edge.

/// The cost of a degree `d`: `fixed_charge + unit_cost · (d - threshold)` if `d > threshold`, and
/// otherwise 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Penalty {
    pub(super) threshold: usize,
    pub(super) fixed_charge: f64,
    pub(super) unit_cost: f64,
}

impl Penalty {
    pub(super) const FREE: Self = Self { threshold: usize::MAX, fixed_charge: 0.0, unit_cost: 0.0 };

    /// Whether the vertex pays nothing, whatever its degree.
    pub(super) fn is_free(self) -> bool {
        self.fixed_charge == 0.0 && self.unit_cost == 0.0
    }

    pub(super) fn at(self, degree: usize) -> f64 {
        if degree > self.threshold {
            self.fixed_charge + self.unit_cost * (degree - self.threshold) as f64
        } else {
            0.0
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub(super) u: usize,
    pub(super) v: usize,
    pub(super) cost: f64,
    /// The network's edge that it stands for.
    pub(super) original: usize,
    pub(super) is_required: bool,
    /// Whether it is in the image of the known optimum.
    pub(super) is_known: bool,
}

impl Link {
    pub(super) fn new(original: usize, u: usize, v: usize) -> Self {
        Self { u, v, cost: 0.0, original, is_required: false, is_known: false }
    }

    /// The cost by which an exchange judges it. A required link is never the one to give way.
    pub(super) fn exchange_cost(&self) -> f64 {
        if self.is_required { f64::NEG_INFINITY } else { self.cost }
    }
}
