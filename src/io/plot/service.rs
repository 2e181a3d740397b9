//! Facilities, the areas that they serve, and the client that is worst off.

use super::page::{Point, short};
use super::scene::Scene;
use super::svg::{BLUE, GREY, INK, Marker, PALETTE, Pen, Shape, Symbol, WHITE};
use crate::Edge;
use crate::graph::{Surface, VertexKind, point_along};
use crate::io::response::Response;
use crate::solve::Facility;
use crate::solve::description::Service;
use crate::tolerance::RADIUS_ERROR;

/// A facility's colour is chosen against these many before it, which bounds the work.
const NEIGHBOURS_IN_LIST: usize = 1000;

impl Scene<'_> {
    pub(super) fn service(&mut self, service: &Service, response: &Response) {
        let (network, points) = (self.network, self.points);
        let place = |facility: &Facility| match *facility {
            Facility::Vertex(vertex) => points[vertex],
            Facility::OnEdge { edge, offset } => {
                let length = |from, to| Surface::Plane.distance(from, to);
                point_along(&self.course([edge.u, edge.v]), offset / edge.weight, length)
            }
        };
        let places: Vec<Point> = service.facilities.iter().map(place).collect();
        let colours = colours(&places);
        let server = |vertex: usize| service.assignments[vertex].map(|to| to.facility);

        let is_table = network.table().is_some();
        let is_site = |vertex: usize| network.kind(vertex) == VertexKind::Site;
        let unserved = (0..points.len()).filter(|&at| server(at).is_none() && !is_site(at));
        self.vertices(INK, unserved);
        let wash = Pen { opacity: 0.18, ..Pen::solid(BLUE, 4.0 * self.unit + 5.0) };
        for (index, colour) in PALETTE.into_iter().enumerate() {
            let has_colour = |vertex| server(vertex).is_some_and(|to| colours[to] == index);
            let is_inner = |edge: &&Edge| is_table || server(edge.u) == server(edge.v);
            let inner = response.description.edges.iter().filter(is_inner);
            let ways = inner.filter(|edge| has_colour(edge.u)).map(|edge| [edge.u, edge.v]);
            let (walks, ways): (Vec<_>, Vec<_>) = ways.partition(|&ends| self.is_walk(ends));
            let mut pen = self.pen(colour);
            if network.is_complete() || is_table {
                // Every client has a line of its own, and these crowd at the facility.
                pen.width /= 2.0;
            } else {
                self.edges(Pen { colour, ..wash }, ways.iter().copied());
            }
            self.edges(pen, ways);
            self.edges(Pen { width: self.pen(colour).width / 2.0, ..pen }, walks);
            self.vertices(colour, (0..points.len()).filter(|&at| has_colour(at) && !is_site(at)));
        }
        self.legend.push((Symbol::Line(self.pen(BLUE)), "service areas, by colour".into()));

        let is_unused =
            |&at: &usize| is_site(at) && !service.facilities.contains(&Facility::Vertex(at));
        let unused: Vec<usize> = (0..points.len()).filter(is_unused).collect();
        let marker = self.marker(Shape::Square, WHITE);
        let marker = Marker { colour: GREY, radius: 0.8 * marker.radius, ..marker };
        self.svg.marks(marker, unused.iter().map(|&site| points[site]));
        self.legend
            .extend((!unused.is_empty()).then(|| (Symbol::Mark(marker), "other site".into())));

        let mut kinds = [None, None];
        for ((facility, &place), colour) in service.facilities.iter().zip(&places).zip(colours) {
            let (kind, shape, meaning) = match *facility {
                Facility::Vertex(vertex) => {
                    self.stressed.push(vertex);
                    (0, Shape::Square, "facility")
                }
                Facility::OnEdge { .. } => (1, Shape::Diamond, "facility inside an edge"),
            };
            let mut marker = self.marker(shape, PALETTE[colour]);
            marker.radius = marker.radius.max((60.0 / places.len() as f64).min(6.0));
            self.svg.marks(marker, [place]);
            self.obstacles.push((place, marker.radius));
            kinds[kind] = Some((Symbol::Mark(self.marker(shape, WHITE)), meaning.into()));
        }
        self.legend.extend(kinds.into_iter().flatten());

        if let Some(radius) = response.parameter("radius").and_then(|radius| radius.as_f64()) {
            let reach = radius * (1.0 + 2.0 * RADIUS_ERROR);
            let is_missed = |&vertex: &usize| {
                response.demand(network, vertex) > 0.0
                    && service.assignments[vertex].is_none_or(|way| way.distance > reach)
            };
            let missed: Vec<usize> = (0..points.len()).filter(is_missed).collect();
            self.pick(Shape::Hollow, INK, &missed, "client beyond the radius");
        }

        // A center is decided by distance times demand, so that is what picks its client.
        let is_weighted = response.problem() == "center" && response.parameter("demands").is_some();
        let burden = |vertex: usize| {
            let (demand, way) = (response.demand(network, vertex), service.assignments[vertex]?);
            let factor = if is_weighted { demand } else { 1.0 };
            (demand > 0.0).then_some((vertex, factor * way.distance))
        };
        let worst = (0..points.len()).filter_map(burden).max_by(|a, b| a.1.total_cmp(&b.1));
        if let Some((client, burden)) = worst.filter(|&(_, burden)| burden > 0.0) {
            let measure = if is_weighted { "demand × distance" } else { "distance" };
            let meaning = format!("farthest client ({measure} {})", short(burden));
            self.pick(Shape::Ring, INK, &[client], &meaning);
        }
    }
}

/// Gives each place the colour whose nearest use so far is the farthest away.
fn colours(places: &[Point]) -> Vec<usize> {
    let mut colours: Vec<usize> = Vec::with_capacity(places.len());
    for (index, [x, y]) in places.iter().enumerate() {
        let mut room = [f64::INFINITY; PALETTE.len()];
        for earlier in index.saturating_sub(NEIGHBOURS_IN_LIST)..index {
            let distance = (x - places[earlier][0]).powi(2) + (y - places[earlier][1]).powi(2);
            room[colours[earlier]] = distance.min(room[colours[earlier]]);
        }
        let roomiest = (0..room.len()).rev().max_by(|&a, &b| room[a].total_cmp(&room[b]));
        colours.push(roomiest.unwrap_or_default());
    }
    colours
}
