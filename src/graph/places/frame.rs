//! Straight distances on a plane or on the globe, and whether a place is anywhere near a network.

use crate::graph::metric::{EARTH_RADIUS, Metric, is_on_globe};
use crate::graph::network::Network;
use crate::graph::network::Point;

/// A place that is more than these many times the network's diameter away from it has its
/// coordinates in another system, or wrong ones.
const FARTHEST: f64 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Surface {
    Plane,
    Globe,
}

impl Surface {
    /// In the unit of the coordinates, or in metres along the great circle.
    pub(crate) fn distance(self, from: Point, to: Point) -> f64 {
        match self {
            Self::Plane => (to[0] - from[0]).hypot(to[1] - from[1]),
            Self::Globe => metres(&on_unit_sphere(from), &on_unit_sphere(to)),
        }
    }

    pub(super) fn metric(self) -> Metric {
        if self == Self::Globe { Metric::GreatCircle } else { Metric::Euclidean }
    }
}

pub(super) fn on_unit_sphere([longitude, latitude]: Point) -> [f64; 3] {
    let (longitude, latitude) = (longitude.to_radians(), latitude.to_radians());
    [latitude.cos() * longitude.cos(), latitude.cos() * longitude.sin(), latitude.sin()]
}

/// The great-circle distance between two points of the unit sphere.
pub(super) fn metres(from: &[f64; 3], to: &[f64; 3]) -> f64 {
    let chord = (0..3).map(|axis| (to[axis] - from[axis]).powi(2)).sum::<f64>().sqrt();
    2000.0 * EARTH_RADIUS * (chord / 2.0).min(1.0).asin()
}

/// The bounding box of a network's coordinates.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub(crate) low: Point,
    pub(crate) high: Point,
}

/// Why a place cannot be where its coordinates say.
#[derive(PartialEq)]
pub(crate) enum Misfit {
    Far,
    /// It would be near the network if its two coordinates changed places.
    Swapped,
}

impl Extent {
    /// None if no vertex has coordinates.
    pub(crate) fn of(network: &Network) -> Option<Self> {
        let vertices = (0..network.vertex_count()).filter_map(|vertex| network.coordinates(vertex));
        let bends = network.map().lines.iter().flat_map(|line| &line.bends).copied();
        vertices.chain(bends).map(|point| Self { low: point, high: point }).reduce(|a, b| Self {
            low: [0, 1].map(|axis| a.low[axis].min(b.low[axis])),
            high: [0, 1].map(|axis| a.high[axis].max(b.high[axis])),
        })
    }

    pub(crate) fn may_be_degrees(self) -> bool {
        [self.low, self.high].iter().all(|&[x, y]| is_on_globe(x, y))
    }

    /// In the unit of the coordinates.
    pub(crate) fn diagonal(self) -> f64 {
        Surface::Plane.distance(self.low, self.high)
    }

    pub(crate) fn misfit(self, [x, y]: Point, surface: Surface) -> Option<Misfit> {
        let is_near = |point: Point, diameters: f64| {
            surface.metric().prepare([point[0], point[1], 0.0]).is_ok()
                && self.gap(point, surface) <= diameters * self.diagonal()
        };
        if self.diagonal() == 0.0 || is_near([x, y], FARTHEST) {
            return None;
        }
        Some(if is_near([y, x], 1.0) { Misfit::Swapped } else { Misfit::Far })
    }

    /// How far a point is outside the box, in the unit of the coordinates.
    pub(crate) fn gap(self, [x, y]: Point, surface: Surface) -> f64 {
        let outside =
            |at: f64, axis: usize| (self.low[axis] - at).max(at - self.high[axis]).max(0.0);
        let turns: &[f64] = if surface == Surface::Globe { &[-360.0, 0.0, 360.0] } else { &[0.0] };
        let across = turns.iter().map(|turn| outside(x + turn, 0)).fold(f64::INFINITY, f64::min);
        across.hypot(outside(y, 1))
    }
}
