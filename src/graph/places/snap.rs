//! The nearest point of the nearest street, found in an R*-tree of the streets' segments.
//!
//! On the globe the points are unit vectors and the segments are arcs of great circles. A chord is
//! shorter exactly if its arc is, so the search needs no projection, and the poles and the 180th
//! meridian are no special cases.

use rstar::{AABB, PointDistance, RTree, RTreeObject};

use super::frame::{Surface, metres, on_unit_sphere};
use super::streets::Street;
use crate::graph::network::Point;

/// Where a place joins a street. Lengths are as [`Surface::distance`] has them.
#[derive(Clone, Copy)]
pub(super) struct Foot {
    pub(super) street: usize,
    /// The number of the segment in the street's course.
    pub(super) segment: usize,
    /// The length of the course up to here.
    pub(super) along: f64,
    pub(super) point: Point,
    pub(super) walk: f64,
}

/// A position in the space that the tree divides.
trait Vector: rstar::Point<Scalar = f64> + Copy {
    fn of(point: Point) -> Self;
    fn point(self) -> Point;
    fn distance(self, to: Self) -> f64;
    /// The point of a segment that is nearest to this one, and its distance from the first end.
    fn foot(self, segment: [Self; 2]) -> (Self, f64);
    /// How far a segment may leave the bounding box of its ends.
    fn bulge(segment: [Self; 2]) -> f64;
}

fn dot<V: Vector>(a: V, b: V) -> f64 {
    (0..V::DIMENSIONS).map(|axis| a.nth(axis) * b.nth(axis)).sum()
}

fn minus<V: Vector>(a: V, b: V) -> V {
    V::generate(|axis| a.nth(axis) - b.nth(axis))
}

impl Vector for [f64; 2] {
    fn of(point: Point) -> Self {
        point
    }

    fn point(self) -> Point {
        self
    }

    fn distance(self, to: Self) -> f64 {
        Surface::Plane.distance(self, to)
    }

    fn foot(self, [a, b]: [Self; 2]) -> (Self, f64) {
        let step = minus(b, a);
        let (product, square) = (dot(minus(self, a), step), dot(step, step));
        if product <= 0.0 {
            return (a, 0.0);
        } else if product >= square {
            return (b, a.distance(b));
        }
        // Dividing last keeps whole numbers whole on a street that runs along an axis.
        ([0, 1].map(|axis| a[axis] + step[axis] * product / square), product / square.sqrt())
    }

    fn bulge(_: [Self; 2]) -> f64 {
        0.0
    }
}

impl Vector for [f64; 3] {
    fn of(point: Point) -> Self {
        on_unit_sphere(point)
    }

    fn point(self) -> Point {
        let [x, y, z] = self;
        [y.atan2(x).to_degrees(), z.atan2(x.hypot(y)).to_degrees()]
    }

    fn distance(self, to: Self) -> f64 {
        metres(&self, &to)
    }

    /// The projection onto the plane of the great circle is `α a + β (b - a)`, by least squares. It
    /// points at the chord's point `a + (β / α) (b - a)`.
    fn foot(self, [a, b]: [Self; 2]) -> (Self, f64) {
        let (step, offset) = (minus(b, a), minus(self, a));
        let (square, cross) = (dot(step, step), dot(a, step));
        let determinant = square - cross * cross;
        let alpha = 1.0 + (dot(offset, a) * square - dot(offset, step) * cross) / determinant;
        let beta = (dot(offset, step) - cross * dot(offset, a)) / determinant;
        if 0.0 < beta && beta < alpha {
            let on_chord = [0, 1, 2].map(|axis| a[axis] + beta / alpha * step[axis]);
            let foot = on_chord.map(|coordinate| coordinate / dot(on_chord, on_chord).sqrt());
            return (foot, a.distance(foot));
        }
        let beyond = minus(self, b);
        if dot(offset, offset) <= dot(beyond, beyond) { (a, 0.0) } else { (b, a.distance(b)) }
    }

    /// An arc's height over a chord of length `c` is `1 - sqrt(1 - c²/4)`, at most `c²/4`.
    fn bulge([a, b]: [Self; 2]) -> f64 {
        dot(minus(b, a), minus(b, a)) / 4.0 + f64::EPSILON
    }
}

struct Segment<V> {
    ends: [V; 2],
    street: u32,
    number: u32,
    /// The length of the street before it.
    start: f64,
}

impl<V: Vector> RTreeObject for Segment<V> {
    type Envelope = AABB<V>;

    fn envelope(&self) -> AABB<V> {
        let ([a, b], bulge) = (self.ends, V::bulge(self.ends));
        let low = V::generate(|axis| a.nth(axis).min(b.nth(axis)) - bulge);
        let high = V::generate(|axis| a.nth(axis).max(b.nth(axis)) + bulge);
        AABB::from_corners(low, high)
    }
}

impl<V: Vector> PointDistance for Segment<V> {
    fn distance_2(&self, point: &V) -> f64 {
        let walk = minus(*point, point.foot(self.ends).0);
        dot(walk, walk)
    }
}

/// The foot of each place. Of streets that are equally near, the first is taken. None if there is
/// no street.
pub(super) fn snap(
    streets: &[Street],
    places: impl Iterator<Item = Point>,
    surface: Surface,
) -> Option<Vec<Foot>> {
    match surface {
        Surface::Plane => feet::<[f64; 2]>(streets, places),
        Surface::Globe => feet::<[f64; 3]>(streets, places),
    }
}

fn feet<V: Vector>(streets: &[Street], places: impl Iterator<Item = Point>) -> Option<Vec<Foot>> {
    let mut segments = Vec::new();
    for (street, Street { course, .. }) in (0..).zip(streets) {
        let mut start = 0.0;
        for (number, ends) in (0..).zip(course.windows(2)) {
            let ends = [V::of(ends[0]), V::of(ends[1])];
            segments.push(Segment { ends, street, number, start });
            start += ends[0].distance(ends[1]);
        }
    }
    let tree = RTree::bulk_load(segments);
    let foot_of = |place: Point| {
        let place = V::of(place);
        let mut by_distance = tree.nearest_neighbor_iter_with_distance_2(place).peekable();
        let least = by_distance.peek()?.1;
        let nearest = by_distance.take_while(|&(_, square)| square <= least);
        let (segment, _) = nearest.min_by_key(|(segment, _)| (segment.street, segment.number))?;
        let (foot, inside) = place.foot(segment.ends);
        Some(Foot {
            street: segment.street as usize,
            segment: segment.number as usize,
            along: segment.start + inside,
            point: foot.point(),
            walk: place.distance(foot),
        })
    };
    places.map(foot_of).collect()
}
