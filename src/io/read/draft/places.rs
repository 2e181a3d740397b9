//! Coordinates: filling in those that are missing, and turning them into distances.

use crate::graph::is_on_globe;
use crate::io::read::fault::{Fault, Parse, counted, quote, quote_some};
use crate::message::{option, option_as};
use crate::{Edge, Metric};

pub(super) struct Places {
    /// One entry for each vertex, or no entries if no vertex has coordinates.
    pub(super) points: Vec<Option<[f64; 3]>>,
    pub(super) geographic: bool,
}

impl Places {
    /// The metric that the coordinates suggest, if there are any.
    pub(super) fn natural_metric(&self) -> Option<Metric> {
        let metric = if self.geographic { Metric::GreatCircle } else { Metric::Euclidean };
        (!self.points.is_empty()).then_some(metric)
    }

    /// Points out that x and y may be degrees. Whole numbers and the unit square hardly are.
    pub(super) fn may_be_degrees(&self) -> Option<String> {
        let points = || self.points.iter().flatten();
        let is_plain = points().flatten().all(|coordinate| coordinate.fract() == 0.0)
            || points().flatten().all(|coordinate| coordinate.abs() <= 1.0);
        let sphere = option_as("distance", "great-circle");
        let remedy = if is_plain {
            return None;
        } else if points().all(|&[x, y, _]| is_on_globe(x, y)) {
            format!("pass {sphere} if x is the longitude and y the latitude")
        } else if points().all(|&[x, y, _]| x.abs() <= 90.0 && y.abs() <= 180.0) {
            "call them latitude and longitude if they are".into()
        } else {
            return None;
        };
        let plane = option_as("distance", "euclidean");
        Some(format!("x and y could be degrees ({remedy}, or else pass {plane})"))
    }

    /// Puts each vertex without coordinates at the mean of its neighbours, and counts them.
    ///
    /// It works outward from the placed vertices, a layer at a time, and a vertex looks only at
    /// earlier layers. The result is thus independent of the order of the file.
    pub(super) fn fill(&mut self, edges: &[Edge]) -> usize {
        if self.points.iter().all(Option::is_some) {
            return 0;
        }
        let mut neighbours = vec![Vec::new(); self.points.len()];
        for edge in edges {
            neighbours[edge.u].push(edge.v);
            neighbours[edge.v].push(edge.u);
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup();
        }
        let mut layer: Vec<_> =
            (0..self.points.len()).filter(|&v| self.points[v].is_some()).collect();
        let mut filled = 0;
        while !layer.is_empty() {
            layer = layer.iter().flat_map(|&vertex| &neighbours[vertex]).copied().collect();
            layer.retain(|&vertex| self.points[vertex].is_none());
            layer.sort_unstable();
            layer.dedup();
            let means: Vec<_> =
                layer.iter().map(|&vertex| self.mean(&neighbours[vertex])).collect();
            for (&vertex, mean) in layer.iter().zip(means) {
                self.points[vertex] = mean;
            }
            filled += layer.len();
        }
        filled
    }

    fn mean(&self, vertices: &[usize]) -> Option<[f64; 3]> {
        let points: Vec<_> = vertices.iter().filter_map(|&vertex| self.points[vertex]).collect();
        let first = *points.first()?;
        // Longitudes are taken the short way round, so the mean of 179 and -179 is 180.
        let wrap = |axis: usize, value: f64| match self.geographic && axis == 0 {
            true => value - 360.0 * (value / 360.0).round(),
            false => value,
        };
        Some(std::array::from_fn(|axis| {
            let offsets = points.iter().map(|point| wrap(axis, point[axis] - first[axis]));
            wrap(axis, first[axis] + offsets.sum::<f64>() / points.len() as f64)
        }))
    }

    /// Every vertex's point, ready for [`Metric::between`]. `filled` says that filling was tried.
    pub(super) fn prepare(
        &self,
        metric: Metric,
        ids: &[String],
        filled: bool,
    ) -> Parse<Vec<[f64; 3]>> {
        if metric == Metric::Unit {
            return Ok(vec![[0.0; 3]; ids.len()]);
        }
        let (distance, hops) = (option("distance"), option_as("distance", "hops"));
        if self.points.is_empty() {
            return Err(Fault::new(format!(
                "the file has no coordinates to measure between; leave out {distance}, or pass {hops}"
            )));
        }
        let missing = || ids.iter().zip(&self.points).filter(|(_, point)| point.is_none());
        if missing().next().is_some() {
            let remedy = match filled {
                true => format!(
                    "no path leads to a vertex that has any, so pass {}",
                    option("largest_component")
                ),
                false => format!(
                    "pass {} to put them among their neighbours",
                    option("fill_coordinates")
                ),
            };
            return Err(Fault::new(format!(
                "the lengths come from coordinates, which are missing for {}: {}; {remedy}, or \
                 {hops}",
                counted(missing().count(), "vertex", "vertices"),
                quote_some(missing().map(|(id, _)| id.as_str()))
            )));
        }
        let prepare = |(id, &point): (&String, &[f64; 3])| {
            metric.prepare(point).map_err(|rule| {
                let ([x, y, _], id) = (point, quote(id));
                Fault::new(format!(
                    "the vertex {id} is at ({x:?}, {y:?}), but {rule}; correct it, or choose \
                     another {distance}"
                ))
            })
        };
        ids.iter().zip(self.points.iter().flatten()).map(prepare).collect()
    }
}

/// What the summary says of the weights that a metric gives.
pub(super) fn describe(metric: Metric) -> &'static str {
    match metric {
        Metric::Euclidean => "Euclidean distances",
        Metric::Rounded => "Euclidean distances, rounded",
        Metric::Floor => "Euclidean distances, rounded down",
        Metric::Ceiling => "Euclidean distances, rounded up",
        Metric::GreatCircle => "great-circle kilometres",
        Metric::Unit => "every edge counts 1",
        Metric::TsplibManhattan => "Manhattan distances, rounded",
        Metric::TsplibMaximum => "maximum-norm distances, rounded",
        Metric::TsplibAtt => "ATT distances",
        Metric::TsplibGeo => "GEO distances",
        Metric::TsplibXray1 => "XRAY1 distances",
        Metric::TsplibXray2 => "XRAY2 distances",
    }
}
