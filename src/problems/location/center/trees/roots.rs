//! The points of an edge at which shortest-path trees are rooted.
//!
//! Along an edge, the distance to a vertex rises and then falls; its peak is the vertex's
//! antipodal point. Between two neighbouring peaks every distance is linear, so all points of such
//! a segment have the same shortest paths.

/// Points closer together than this part of the edge count as one.
const NOISE: f64 = 1e-9;

/// An edge's length, and each vertex's distances from its two ends.
pub(super) struct Profile {
    pub(super) length: f64,
    pub(super) distances: Vec<[f64; 2]>,
}

impl Profile {
    fn peak(&self, vertex: usize) -> f64 {
        let [from_u, from_v] = self.distances[vertex];
        ((self.length + from_v - from_u) / 2.0).clamp(0.0, self.length)
    }

    fn distinct(&self, mut offsets: Vec<f64>) -> Vec<f64> {
        offsets.sort_unstable_by(f64::total_cmp);
        offsets.dedup_by(|next, kept| *next - *kept <= NOISE * self.length);
        offsets
    }

    /// The middle of each segment, as its offset from `u`.
    pub(super) fn segments(&self) -> Vec<f64> {
        let peaks = (0..self.distances.len()).map(|vertex| self.peak(vertex));
        match &self.distinct(peaks.chain([0.0, self.length]).collect())[..] {
            [only] => vec![*only],
            ends => ends.windows(2).map(|ends| ends[0].midpoint(ends[1])).collect(),
        }
    }

    /// The offsets at which the weighted distance of `rising` meets another that falls.
    fn crossings(&self, rising: usize, demands: &[f64]) -> impl Iterator<Item = f64> {
        let (demand, [from_u, _], peak) =
            (demands[rising], self.distances[rising], self.peak(rising));
        let noise = NOISE * self.length;
        (0..demands.len()).filter(move |&falling| falling != rising).filter_map(move |falling| {
            let (other, [_, from_v]) = (demands[falling], self.distances[falling]);
            let offset = (other * (from_v + self.length) - demand * from_u) / (demand + other);
            let has_slopes =
                demand * other > 0.0 && peak > noise && self.peak(falling) < self.length - noise;
            (has_slopes && (self.peak(falling) - noise..=peak + noise).contains(&offset))
                .then(|| offset.clamp(0.0, self.length))
        })
    }

    /// The intersection points, or some of them if it is stopped.
    pub(super) fn intersections(
        &self,
        demands: &[f64],
        mut should_stop: impl FnMut() -> bool,
    ) -> Vec<f64> {
        let (mut offsets, mut tidy_at) = (Vec::new(), 1024);
        for rising in (0..demands.len()).take_while(|_| !should_stop()) {
            offsets.extend(self.crossings(rising, demands));
            if offsets.len() > tidy_at {
                offsets = self.distinct(offsets);
                tidy_at = tidy_at.max(2 * offsets.len());
            }
        }
        self.distinct(offsets)
    }
}
