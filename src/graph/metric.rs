//! Distances between points, computed when asked for.
//!
//! A set of `n` points stands for `n (n - 1) / 2` edges, so only the points are stored.

/// The mean radius of the Earth, in kilometres.
pub(super) const EARTH_RADIUS: f64 = 6371.0088;

/// Beyond this, the square of a difference of coordinates could overflow.
const LARGEST_COORDINATE: f64 = 1e150;

/// How the distance between two points follows from their coordinates.
// The variants' names go into the fingerprints of checkpoints.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Metric {
    /// The straight line.
    Euclidean,
    /// The straight line, rounded to the nearest integer: TSPLIB's `EUC_2D` and `EUC_3D`.
    Rounded,
    /// The straight line, rounded down.
    Floor,
    /// The straight line, rounded up: TSPLIB's `CEIL_2D`.
    Ceiling,
    /// Kilometres over the Earth's surface, between `[longitude, latitude]` in degrees.
    GreatCircle,
    /// 1 between any two points.
    Unit,
    /// TSPLIB's `MAN_2D` and `MAN_3D`: the sum over the axes, rounded.
    TsplibManhattan,
    /// TSPLIB's `MAX_2D` and `MAX_3D`: the largest over the axes, rounded.
    TsplibMaximum,
    /// TSPLIB's pseudo-Euclidean `ATT`.
    TsplibAtt,
    /// TSPLIB's `GEO`: whole kilometres between `[longitude, latitude]` in decimal degrees.
    TsplibGeo,
    /// TSPLIB's `XRAY1`: the time for three motors of one speed to position a diffractometer.
    TsplibXray1,
    /// TSPLIB's `XRAY2`: the same for motors of three speeds.
    TsplibXray2,
}

impl Metric {
    /// Whether the coordinates are longitude and latitude.
    pub(crate) fn is_geographic(self) -> bool {
        matches!(self, Self::GreatCircle | Self::TsplibGeo)
    }

    /// Whether every distance is an integer.
    pub(crate) fn is_integral(self) -> bool {
        !matches!(self, Self::Euclidean | Self::GreatCircle)
    }

    /// A scale and an offset such that no distance is less than the scale times the straight line
    /// between the prepared points, less the offset. None unless that is close to the distance.
    pub(crate) fn line_bound(self) -> Option<(f64, f64)> {
        match self {
            Self::Euclidean | Self::Ceiling => Some((1.0, 0.0)),
            Self::Rounded => Some((1.0, 0.5)),
            Self::Floor => Some((1.0, 1.0)),
            Self::GreatCircle => Some((EARTH_RADIUS, 0.0)),
            Self::TsplibAtt => Some((0.1_f64.sqrt(), 0.0)),
            _ => None,
        }
    }

    /// By how much a distance may exceed the sum of two by way of a third point, if that is known.
    pub(crate) fn triangle_slack(self) -> Option<f64> {
        match self {
            Self::Euclidean | Self::GreatCircle | Self::Unit => Some(0.0),
            Self::TsplibGeo | Self::TsplibXray1 | Self::TsplibXray2 => None,
            // A line of a whole length may be rounded either way, which can add a second unit.
            _ => Some(2.0),
        }
    }

    /// Checks a point and puts it in the form that [`Metric::between`] takes, or says what is
    /// wrong with it.
    pub(crate) fn prepare(self, point: [f64; 3]) -> Result<[f64; 3], &'static str> {
        if !point.iter().all(|coordinate| coordinate.abs() <= LARGEST_COORDINATE) {
            return Err("coordinates must be numbers between -1e150 and 1e150");
        }
        let [x, y, _] = point;
        match self {
            Self::GreatCircle if !is_on_globe(x, y) => {
                Err("a longitude lies between -180 and 360, and a latitude between -90 and 90")
            }
            Self::GreatCircle => {
                let (longitude, latitude) = (x.to_radians(), y.to_radians());
                let ring = latitude.cos();
                Ok([ring * longitude.cos(), ring * longitude.sin(), latitude.sin()])
            }
            #[expect(clippy::approx_constant, reason = "TSPLIB's optima rest on these digits")]
            Self::TsplibGeo => Ok([3.141592 * x / 180.0, 3.141592 * y / 180.0, 0.0]),
            _ => Ok(point),
        }
    }

    /// The distance between two prepared points.
    #[inline(always)]
    pub(crate) fn between(self, a: &[f64; 3], b: &[f64; 3]) -> f64 {
        let (dx, dy, dz) = ((a[0] - b[0]).abs(), (a[1] - b[1]).abs(), (a[2] - b[2]).abs());
        let square = dx * dx + dy * dy + dz * dz;
        let turn = || dx.min((dx - 360.0).abs());
        match self {
            Self::Euclidean => square.sqrt(),
            Self::Rounded => nearest(square.sqrt()),
            Self::Floor => floor(square.sqrt()),
            Self::Ceiling => square.sqrt().ceil(),
            // Prepared points lie on the unit sphere, so the straight line is a chord.
            Self::GreatCircle => 2.0 * EARTH_RADIUS * (square.sqrt() / 2.0).min(1.0).asin(),
            Self::Unit => 1.0,
            Self::TsplibManhattan => nearest(dx + dy + dz),
            Self::TsplibMaximum => nearest(dx.max(dy).max(dz)),
            Self::TsplibAtt => (square / 10.0).sqrt().ceil(),
            Self::TsplibGeo => tsplib_geo(dx, dy, a[1] + b[1]),
            Self::TsplibXray1 => nearest(100.0 * turn().max(dy).max(dz)),
            Self::TsplibXray2 => nearest(100.0 * (turn() / 1.25).max(dy / 1.5).max(dz / 1.15)),
        }
    }
}

/// Whether a pair can be a longitude, east of Greenwich or to either side, and a latitude.
pub(crate) fn is_on_globe(longitude: f64, latitude: f64) -> bool {
    (-180.0..=360.0).contains(&longitude) && latitude.abs() <= 90.0
}

/// Rounds a non-negative number down. Unlike `f64::floor`, it needs no library call on x86-64.
#[inline]
fn floor(length: f64) -> f64 {
    const ALL_INTEGRAL_FROM: f64 = (1u64 << 52) as f64;
    if length < ALL_INTEGRAL_FROM { length as i64 as f64 } else { length }
}

#[inline]
fn nearest(length: f64) -> f64 {
    floor(length + 0.5)
}

fn tsplib_geo(longitude_gap: f64, latitude_gap: f64, latitude_sum: f64) -> f64 {
    const RADIUS: f64 = 6378.388;
    let across = longitude_gap.cos();
    let cosine = 0.5 * ((1.0 + across) * latitude_gap.cos() - (1.0 - across) * latitude_sum.cos());
    floor(RADIUS * cosine.clamp(-1.0, 1.0).acos() + 1.0)
}
