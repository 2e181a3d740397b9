//! The input of every problem: named vertices and weighted edges.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::costs::CostTable;
use super::metric::Metric;
use super::vertex_kind::VertexKinds;
use crate::{Error, Result};

/// An undirected edge between two vertices, which are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Edge {
    /// One end.
    pub u: usize,
    /// The other end.
    pub v: usize,
    /// The weight or length: finite, and 1 where the input gives none.
    pub weight: f64,
}

impl Edge {
    /// An edge from `u` to `v`.
    pub fn new(u: usize, v: usize, weight: f64) -> Self {
        Self { u, v, weight }
    }
}

/// How the edges are stored.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Links {
    Listed(Vec<Edge>),
    /// Every pair of points, which the metric has prepared.
    Points(Metric, Vec<[f64; 3]>),
    /// Every pair: a symmetric matrix, row after row.
    Matrix(Vec<f64>),
    Costs(CostTable),
    /// Each leads from `u` to `v` on a client's way to its facility.
    Arcs(Vec<Edge>),
}

/// `[x, y]`, or `[longitude, latitude]` in degrees.
pub(crate) type Point = [f64; 2];

/// An edge with its course.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub(crate) edge: Edge,
    /// The points between its two ends, from `u` to `v`.
    pub(crate) bends: Vec<Point>,
}

/// What a map says beside the vertices' coordinates.
#[derive(Clone, Debug, Default)]
pub(crate) struct Map {
    /// Every edge as the input has it, with the loops and the parallel edges that the network
    /// leaves out. It is empty if all edges are straight.
    pub(crate) lines: Vec<Line>,
    /// The input's name for a planar reference system.
    pub(crate) projection: Option<String>,
    /// Whether the weights are named as times, and so are in no unit of length.
    pub(crate) has_times: bool,
    /// Whether the reader has made up the ids, by numbering the ends of lines.
    pub(crate) is_numbered: bool,
}

/// What people see of the vertices. Either list may stop short of the last vertex.
#[derive(Clone, Debug, Default)]
pub(crate) struct Appearance {
    pub(crate) labels: Vec<Option<String>>,
    pub(crate) coordinates: Vec<Option<[f64; 2]>>,
    pub(crate) geographic: bool,
    /// The ids that the file has outside its largest component, if only that was kept.
    pub(crate) dropped: HashSet<String>,
    /// Each listed edge's place in the input. If this is empty, that is its index.
    pub(crate) edge_places: Vec<u32>,
    pub(crate) map: Map,
}

/// A network with at least one vertex. It may have parallel edges, but no self-loop. It is
/// undirected, unless it is [directed](Self::directed) or a [table of costs](Self::from_costs).
#[derive(Clone, Debug)]
pub struct Network {
    ids: Vec<String>,
    /// Built on the first look-up, which most solves never make.
    vertices: OnceLock<HashMap<String, usize>>,
    /// The same for the sites of a table.
    sites: OnceLock<HashMap<String, usize>>,
    pub(crate) links: Links,
    pub(super) appearance: Appearance,
    pub(crate) kinds: VertexKinds,
    /// Under each name, a finite number for each edge.
    pub(crate) edge_values: BTreeMap<String, Vec<f64>>,
}

impl Network {
    /// Builds a network on the vertices `0..vertex_count`, whose ids are their numbers, from
    /// `(u, v, weight)` triples. Self-loops are dropped.
    pub fn new(
        vertex_count: usize,
        edges: impl IntoIterator<Item = (usize, usize, f64)>,
    ) -> Result<Self> {
        Self::with_ids((0..vertex_count).map(|vertex| vertex.to_string()), edges)
    }

    /// Like [`Network::new`], with an id of the caller's choice for each vertex.
    pub fn with_ids(
        ids: impl IntoIterator<Item = impl Into<String>>,
        edges: impl IntoIterator<Item = (usize, usize, f64)>,
    ) -> Result<Self> {
        let ids = checked_ids(ids)?;
        let mut kept = Vec::new();
        for (u, v, weight) in edges {
            if u.max(v) >= ids.len() {
                let last = ids.len() - 1;
                return Err(Error::Invalid(format!(
                    "the edge {u}-{v} leaves the network, whose vertices are 0 to {last}"
                )));
            }
            if !weight.is_finite() {
                return Err(Error::Invalid(format!(
                    "the edge {:?}-{:?} has the weight {weight}; weights must be finite",
                    ids[u], ids[v]
                )));
            }
            if u != v {
                kept.push(Edge { u, v, weight });
            }
        }
        Ok(Self::assemble(ids, Links::Listed(kept), Appearance::default()))
    }

    /// Builds the complete network on some points, whose ids are their numbers from 0.
    pub fn from_points(points: impl IntoIterator<Item = [f64; 2]>, metric: Metric) -> Result<Self> {
        let (mut prepared, mut coordinates) = (Vec::new(), Vec::new());
        for (vertex, [x, y]) in points.into_iter().enumerate() {
            prepared.push(metric.prepare([x, y, 0.0]).map_err(|rule| {
                Error::Invalid(format!("point {vertex} is at ({x}, {y}), but {rule}"))
            })?);
            coordinates.push(Some([x, y]));
        }
        let ids = checked_ids((0..prepared.len()).map(|vertex| vertex.to_string()))?;
        let geographic = metric.is_geographic();
        let appearance = Appearance { coordinates, geographic, ..Appearance::default() };
        Ok(Self::assemble(ids, Links::Points(metric, prepared), appearance))
    }

    /// Builds the complete network with these distances, whose ids are the rows' numbers from 0.
    /// The matrix must be square, finite and symmetric. Its diagonal is ignored.
    pub fn from_matrix(rows: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Result<Self> {
        let rows: Vec<_> = rows.into_iter().collect();
        let size = rows.len();
        if let Some(row) = rows.iter().position(|row| row.as_ref().len() != size) {
            return Err(Error::Invalid(format!(
                "row {row} has {} entries, but a matrix of {size} rows needs {size} in each",
                rows[row].as_ref().len()
            )));
        }
        let matrix: Vec<f64> = rows.iter().flat_map(|row| row.as_ref()).copied().collect();
        for (u, v) in pairs(size) {
            let (there, back) = (matrix[u * size + v], matrix[v * size + u]);
            if !there.is_finite() || there != back {
                return Err(Error::Invalid(format!(
                    "the distance from {u} to {v} is {there}, and back {back}; \
                     distances must be finite and the same both ways"
                )));
            }
        }
        let ids = checked_ids((0..size).map(|vertex| vertex.to_string()))?;
        Ok(Self::assemble(ids, Links::Matrix(matrix), Appearance::default()))
    }

    /// Gives the vertices new ids, one each. In a table, a client and a site may have the same.
    pub fn renamed(self, ids: impl IntoIterator<Item = impl Into<String>>) -> Result<Self> {
        let mut ids: Vec<String> = ids.into_iter().map(Into::into).collect();
        let sites = match self.table() {
            Some(table) if ids.len() == self.ids.len() => {
                checked_ids(ids.split_off(table.sites().start))?
            }
            _ => Vec::new(),
        };
        let mut ids = checked_ids(ids)?;
        ids.extend(sites);
        if ids.len() != self.ids.len() {
            let (given, needed) = (ids.len(), self.ids.len());
            return Err(Error::Invalid(format!("{given} ids were given for {needed} vertices")));
        }
        Ok(Self {
            edge_values: self.edge_values,
            kinds: self.kinds,
            ..Self::assemble(ids, self.links, self.appearance)
        })
    }

    /// Puts together parts that the caller has checked.
    pub(crate) fn assemble(ids: Vec<String>, links: Links, appearance: Appearance) -> Self {
        let (vertices, sites) = (OnceLock::new(), OnceLock::new());
        Self {
            ids,
            vertices,
            sites,
            links,
            appearance,
            kinds: VertexKinds::default(),
            edge_values: BTreeMap::new(),
        }
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.ids.len()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        match &self.links {
            Links::Listed(edges) | Links::Arcs(edges) => edges.len(),
            Links::Costs(table) => table.pair_count(),
            _ => self.ids.len() * (self.ids.len() - 1) / 2,
        }
    }

    /// Every edge, always in the same order. Those of a point set or a matrix are made on the way.
    /// In a table or a directed network, `u` is the end that is nearer to the client.
    pub fn edges(&self) -> impl Iterator<Item = Edge> + '_ {
        let (listed, size) = match &self.links {
            Links::Listed(edges) | Links::Arcs(edges) => (edges.as_slice(), 0),
            Links::Costs(_) => (&[][..], 0),
            _ => (&[][..], self.ids.len()),
        };
        let made =
            pairs(size).filter_map(|(u, v)| Some(Edge { u, v, weight: self.distance(u, v)? }));
        let costs = self.table().into_iter().flat_map(CostTable::pairs);
        listed.iter().copied().chain(made).chain(costs.map(|(u, v, weight)| Edge { u, v, weight }))
    }

    /// Whether this is a point set or a matrix. An edge list is neither, even with every pair in
    /// it.
    pub fn is_complete(&self) -> bool {
        matches!(self.links, Links::Points(..) | Links::Matrix(_))
    }

    /// The costs, if this is a table of them.
    pub(crate) fn table(&self) -> Option<&CostTable> {
        match &self.links {
            Links::Costs(table) => Some(table),
            _ => None,
        }
    }

    /// Whether its edges lead only from `u` to `v`, as those of a table or a directed network do.
    pub fn is_one_way(&self) -> bool {
        matches!(self.links, Links::Costs(_) | Links::Arcs(_))
    }

    /// Numbers that fix every edge and its place in the order, and are as few as the input's.
    pub(crate) fn numbers(&self) -> Box<dyn Iterator<Item = f64> + '_> {
        match &self.links {
            Links::Listed(edges) => {
                Box::new(edges.iter().flat_map(|edge| [edge.u as f64, edge.v as f64, edge.weight]))
            }
            Links::Points(metric, points) => {
                let name = format!("{metric:?}").into_bytes().into_iter().map(f64::from);
                Box::new(name.chain(points.iter().flatten().copied()))
            }
            Links::Matrix(_) => Box::new(self.edges().map(|edge| edge.weight)),
            // An edge list starts with no negative number, and this one tells the two kinds apart.
            Links::Costs(_) | Links::Arcs(_) => {
                let kind = -1.0 - self.table().map_or(0, |table| table.clients().len()) as f64;
                let arcs = self.edges().flat_map(|arc| [arc.u as f64, arc.v as f64, arc.weight]);
                Box::new(std::iter::once(kind).chain(arcs))
            }
        }
    }

    /// The metric, if this is a point set.
    pub(crate) fn metric(&self) -> Option<Metric> {
        match self.links {
            Links::Points(metric, _) => Some(metric),
            _ => None,
        }
    }

    /// The distance between two vertices of a point set or a matrix, as given: 0 from a vertex to
    /// itself, and never shortened by way of a third. `None` for an edge list or a table of costs.
    #[inline]
    pub fn distance(&self, u: usize, v: usize) -> Option<f64> {
        let size = self.ids.len();
        match &self.links {
            Links::Listed(_) | Links::Costs(_) | Links::Arcs(_) => None,
            _ if u.max(v) >= size => None,
            _ if u == v => Some(0.0),
            Links::Points(metric, points) => Some(metric.between(&points[u], &points[v])),
            Links::Matrix(matrix) => Some(matrix[u * size + v]),
        }
    }

    /// The id that the input gives a vertex, if there is such a vertex.
    pub fn id(&self, vertex: usize) -> Option<&str> {
        self.ids.get(vertex).map(String::as_str)
    }

    /// The vertex that has this id. In a table of costs, it is a client.
    pub fn vertex(&self, id: &str) -> Option<usize> {
        let count = self.table().map_or(self.ids.len(), |table| table.clients().len());
        let by_id = || self.ids.iter().cloned().zip(0..count).collect();
        self.vertices.get_or_init(by_id).get(id).copied()
    }

    /// The vertex of the site that has this id. Outside a table of costs, every vertex is a site.
    pub fn site(&self, id: &str) -> Option<usize> {
        let Some(table) = self.table() else { return self.vertex(id) };
        let by_id = || self.ids[table.sites()].iter().cloned().zip(table.sites()).collect();
        self.sites.get_or_init(by_id).get(id).copied()
    }

    /// Whether the file had this id outside the component that was kept.
    pub(crate) fn was_dropped(&self, id: &str) -> bool {
        self.appearance.dropped.contains(id)
    }

    /// The name to show people, where the input has one. Labels may repeat.
    pub fn label(&self, vertex: usize) -> Option<&str> {
        self.appearance.labels.get(vertex)?.as_deref()
    }

    /// Where a vertex lies, if the input says: `[x, y]`, or `[longitude, latitude]` in degrees.
    pub fn coordinates(&self, vertex: usize) -> Option<[f64; 2]> {
        *self.appearance.coordinates.get(vertex)?
    }

    pub(crate) fn map(&self) -> &Map {
        &self.appearance.map
    }

    pub(crate) fn is_matrix(&self) -> bool {
        matches!(self.links, Links::Matrix(_))
    }

    /// Whether the coordinates are longitude and latitude.
    pub fn is_geographic(&self) -> bool {
        self.appearance.geographic
    }
}

/// Every `(u, v)` with `u < v < size`.
pub(crate) fn pairs(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..size).flat_map(move |u| (u + 1..size).map(move |v| (u, v)))
}

fn checked_ids(ids: impl IntoIterator<Item = impl Into<String>>) -> Result<Vec<String>> {
    let ids: Vec<String> = ids.into_iter().map(Into::into).collect();
    if ids.is_empty() {
        return Err(Error::Invalid("a network needs at least one vertex".into()));
    }
    let mut seen = HashSet::with_capacity(ids.len());
    if let Some(id) = ids.iter().find(|id| !seen.insert(id.as_str())) {
        return Err(Error::Invalid(format!("two vertices have the id {id:?}")));
    }
    Ok(ids)
}
