//! Building the network that holds the places.

use std::collections::{HashMap, HashSet};

use super::frame::{Extent, Surface};
use super::list::Places;
use super::snap::{Foot, snap};
use super::streets::{Street, streets};
use super::walk_cost;
use crate::graph::VertexKind;
use crate::graph::network::{Appearance, Edge, Links, Network};
use crate::graph::network::{Line, Map, Point};
use crate::message::option;
use crate::{Error, Metric, Result};

/// A foot within this part of a street's length from an end, or from another foot, is that point.
const SAME_POINT: f64 = 1e-12;

/// A network with places, and how they reach it.
pub(crate) struct Joined {
    pub(crate) network: Network,
    /// None in a set of points, which places join as further points.
    pub(crate) walk_cost: Option<f64>,
    /// The place with the longest walk, and what that counts.
    pub(crate) longest_walk: Option<(usize, f64)>,
}

impl Network {
    /// The network with places that lie off it. Each joins the nearest point of the nearest edge
    /// by a straight walk. The vertices keep their numbers. The clients follow them, then the
    /// sites, and then the access points at which edges are split.
    ///
    /// A facility lies on the edges, and at a place only if a problem's `sites`, `fixed` or
    /// `opening_costs` name it. In a set of points the places become further points.
    ///
    /// ```
    /// use spanwright::io::{ReadOptions, read_bytes};
    /// use spanwright::{Center, Places, Settings};
    ///
    /// let file = b"WKT,length\n\"LINESTRING (0 0, 100 0)\",100\n";
    /// let road = read_bytes("road", file, &ReadOptions::default())?.network;
    /// let homes = Places::new().clients([("Ash", [10.0, 3.0]), ("Elm", [70.0, -7.0])]);
    /// let town = road.with_places(&homes)?;
    /// assert_eq!(Center::new(&town, 1).solve(&Settings::default())?.objective, Some(35.0));
    /// # Ok::<(), spanwright::Error>(())
    /// ```
    pub fn with_places(&self, places: &Places) -> Result<Self> {
        Ok(self.join(places)?.network)
    }

    pub(crate) fn join(&self, places: &Places) -> Result<Joined> {
        let mut parts = Parts::new(self, places)?;
        if let Links::Points(metric, points) = &self.links {
            let links =
                Links::Points(*metric, [points.clone(), prepared(places, *metric)?].concat());
            return Ok(Joined {
                network: parts.finish(links),
                walk_cost: None,
                longest_walk: None,
            });
        }
        let streets = streets(self).map_err(|vertex| {
            Error::option(format!(
                "the vertex {:?} has no coordinates, so the edge that is nearest to a place is \
                 unknown; give it some, or pass {}",
                self.id(vertex).unwrap_or_default(),
                option("fill_coordinates")
            ))
        })?;
        let surface = self.surface(places, &streets);
        prepared(places, surface.metric())?;
        let feet = snap(&streets, places.all().map(|(_, point)| point), surface);
        let feet = feet.ok_or_else(|| Error::Invalid("the network has no edge to join".into()))?;
        let cost = places.walk_cost;
        let cost =
            cost.unwrap_or_else(|| walk_cost::infer(&streets, surface, self.map().has_times));
        parts.appearance.geographic = surface == Surface::Globe;
        parts.split_and_join(&streets, &feet, surface, cost);

        let walks = (self.vertex_count()..).zip(feet.iter().map(|foot| cost * foot.walk));
        let longest_walk = walks.reduce(|most, own| if own.1 > most.1 { own } else { most });
        let edges = parts.take_edges();
        let links = if self.is_one_way() { Links::Arcs(edges) } else { Links::Listed(edges) };
        Ok(Joined { network: parts.finish(links), walk_cost: Some(cost), longest_walk })
    }

    fn surface(&self, places: &Places, streets: &[Street]) -> Surface {
        let unnamed = Extent::of(self).filter(|_| self.map().projection.is_none());
        let is_in_degrees = |extent: Extent| {
            (places.in_degrees && extent.may_be_degrees())
                || walk_cost::suggest_degrees(streets, extent)
        };
        let is_globe = self.is_geographic() || unnamed.is_some_and(is_in_degrees);
        if is_globe { Surface::Globe } else { Surface::Plane }
    }
}

/// The places as a metric wants them, if all their coordinates are sound.
fn prepared(places: &Places, metric: Metric) -> Result<Vec<[f64; 3]>> {
    let prepare = |(id, [x, y]): (&str, Point)| {
        let refuse = |rule| format!("the place {id:?} is at ({x}, {y}), but {rule}");
        metric.prepare([x, y, 0.0]).map_err(|rule| Error::Invalid(refuse(rule)))
    };
    places.all().map(prepare).collect()
}

/// The new network while it is built.
struct Parts<'n> {
    old: &'n Network,
    ids: Vec<String>,
    kinds: Vec<VertexKind>,
    appearance: Appearance,
    place_ids: HashSet<&'n str>,
    lines: Vec<Line>,
}

impl<'n> Parts<'n> {
    /// The vertices and the places, with no edge yet.
    fn new(old: &'n Network, places: &'n Places) -> Result<Self> {
        let refuse = |cause: &str| Err(Error::Invalid(cause.into()));
        let lists = [(&places.clients, VertexKind::Client), (&places.sites, VertexKind::Site)];
        if old.has_places() {
            return refuse("the network has places already; join all of them at once");
        } else if Extent::of(old).is_none() || old.is_matrix() {
            return refuse("places can join only edges or points that have coordinates");
        } else if places.walk_cost.is_some_and(|cost| !(cost.is_finite() && cost >= 0.0)) {
            return refuse("the cost of a walk must be a finite number that is not negative");
        } else if lists.iter().any(|(list, _)| list.len() != list.entries().count()) {
            return refuse("some places have no coordinates");
        }
        let mut place_ids = HashSet::new();
        let mut ids = places.all().map(|(id, _)| id);
        if let Some(id) = ids.find(|id| old.vertex(id).is_some() || !place_ids.insert(*id)) {
            return refuse(&format!("the place {id:?} has the id of a vertex or of another place"));
        }
        let count = old.vertex_count();
        let ids = (0..count).filter_map(|vertex| old.id(vertex)).map(str::to_owned).collect();
        let mut appearance = old.appearance.clone();
        appearance.edge_places.clear();
        appearance.labels.resize(count, None);
        appearance.coordinates.resize(count, None);
        let kinds = vec![VertexKind::Own; count];
        let mut parts = Self { old, ids, kinds, appearance, place_ids, lines: Vec::new() };
        for (list, kind) in lists {
            for (place, (id, point)) in list.entries().enumerate() {
                parts.appearance.labels.push(list.label(place));
                parts.add_vertex(id.into(), point, kind);
            }
        }
        Ok(parts)
    }

    fn add_vertex(&mut self, id: String, point: Point, kind: VertexKind) -> usize {
        self.ids.push(id);
        self.kinds.push(kind);
        self.appearance.coordinates.push(Some(point));
        self.ids.len() - 1
    }

    /// An access point is named after the first place that joins there.
    fn add_access_point(&mut self, place: usize, point: Point) -> usize {
        let mut id = format!("{}@road", self.ids[place]);
        while self.old.vertex(&id).is_some() || self.place_ids.contains(&*id) {
            id.push('\'');
        }
        self.add_vertex(id, point, VertexKind::Access)
    }

    /// Each piece of a street gets the share of its weight that it has of its length.
    fn split_and_join(&mut self, streets: &[Street], feet: &[Foot], surface: Surface, cost: f64) {
        let mut on_street = vec![Vec::new(); streets.len()];
        for (place, foot) in (self.old.vertex_count()..).zip(feet) {
            on_street[foot.street].push((place, foot));
        }
        for (street, mut feet) in streets.iter().zip(on_street) {
            feet.sort_by(|(_, a), (_, b)| a.along.total_cmp(&b.along));
            let length = street.length(surface);
            let mut last = Cut { vertex: street.ends[0], segment: 0, along: 0.0 };
            for (place, foot) in feet {
                let is_at_end = length - foot.along <= SAME_POINT * length;
                if !is_at_end && foot.along - last.along > SAME_POINT * length {
                    let vertex = self.add_access_point(place, foot.point);
                    let next = Cut { vertex, segment: foot.segment, along: foot.along };
                    self.add_piece(street, [last, next], length);
                    last = next;
                }
                let access = if is_at_end { street.ends[1] } else { last.vertex };
                let walk = Some(cost * foot.walk);
                let back = walk.filter(|_| self.old.is_one_way());
                self.add_lines([place, access], Vec::new(), [walk, back]);
            }
            let end =
                Cut { vertex: street.ends[1], segment: street.course.len() - 2, along: length };
            self.add_piece(street, [last, end], length);
        }
    }

    fn add_piece(&mut self, street: &Street, [from, to]: [Cut; 2], length: f64) {
        let up_to = |cut: Cut, weight: f64| match cut.along < length {
            true => weight * cut.along / length,
            false => weight,
        };
        let share =
            |weight| up_to(to, weight) - if length > 0.0 { up_to(from, weight) } else { 0.0 };
        let bends = street.course.get(from.segment + 1..=to.segment).unwrap_or_default().to_vec();
        self.add_lines([from.vertex, to.vertex], bends, street.weights.map(|own| own.map(share)));
    }

    /// Adds an edge for the weight from `u` to `v`, and one for that of the way back.
    fn add_lines(&mut self, [u, v]: [usize; 2], bends: Vec<Point>, weights: [Option<f64>; 2]) {
        let [there, back] = weights;
        let reversed = || bends.iter().rev().copied().collect();
        let back = back.map(|weight| Line { edge: Edge::new(v, u, weight), bends: reversed() });
        self.lines.extend(there.map(|weight| Line { edge: Edge::new(u, v, weight), bends }));
        self.lines.extend(back);
    }

    /// The edges of the lines, without loops and with the lightest of parallel ones.
    fn take_edges(&mut self) -> Vec<Edge> {
        let (mut edges, mut by_ends) = (Vec::<Edge>::new(), HashMap::new());
        for edge in self.lines.iter().map(|line| line.edge).filter(|edge| edge.u != edge.v) {
            let Edge { u, v, weight } = edge;
            let ends = if self.old.is_one_way() { (u, v) } else { (u.min(v), u.max(v)) };
            // A piece between two access points has no parallel, and a walk has none.
            let may_repeat = self.kinds[u.min(v)] == VertexKind::Own;
            match if may_repeat { *by_ends.entry(ends).or_insert(edges.len()) } else { edges.len() }
            {
                first if first < edges.len() => {
                    edges[first].weight = edges[first].weight.min(weight)
                }
                _ => edges.push(edge),
            }
        }
        let lines = std::mem::take(&mut self.lines);
        if !self.old.map().lines.is_empty() {
            self.appearance.map = Map { lines, ..self.appearance.map.clone() };
        }
        edges
    }

    fn finish(self, links: Links) -> Network {
        let mut network = Network::assemble(self.ids, links, self.appearance);
        network.kinds = self.kinds.into_iter().collect();
        network
    }
}

/// A vertex on a street.
#[derive(Clone, Copy)]
struct Cut {
    vertex: usize,
    segment: usize,
    along: f64,
}
