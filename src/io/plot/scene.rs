//! The map: which lines and marks each kind of response gets.

use std::collections::HashMap;

use super::page::{Point, short};
use super::places::Places;
use super::svg::{BLUE, GREY, INK, Marker, ORANGE, PALETTE, Pen, Shape, Svg, Symbol, VERMILION};
use crate::io::response::Response;
use crate::solve::description::{Field, Focus};
use crate::text::counted;
use crate::{Edge, Network};

/// A network with more edges a vertex than this, or more in all, would be a grey wash.
const MOST_EDGES_A_VERTEX: usize = 15;
const MOST_EDGES: usize = 400_000;

pub(super) struct Scene<'a> {
    pub(super) network: &'a Network,
    pub(super) points: &'a [Point],
    pub(super) solution: &'a [Edge],
    pub(super) svg: &'a mut Svg,
    /// The radius of a plain vertex, by which all else is sized.
    pub(super) unit: f64,
    pub(super) legend: Vec<(Symbol, String)>,
    /// The vertices that are picked out, which are the first to get their names.
    pub(super) stressed: Vec<usize>,
    /// The centre and radius of each large mark, which names keep clear of.
    pub(super) obstacles: Vec<(Point, f64)>,
    estimated: &'a [bool],
    bends: &'a HashMap<[usize; 2], Vec<Point>>,
}

impl<'a> Scene<'a> {
    /// Draws all but the labels.
    pub(super) fn draw(
        network: &'a Network,
        response: &'a Response,
        places: &'a Places,
        svg: &'a mut Svg,
    ) -> Self {
        let unit = (40.0 / (network.vertex_count() as f64).sqrt()).clamp(0.7, 4.5);
        let (points, estimated) = (&places.points[..], &places.estimated[..]);
        let (legend, stressed, obstacles) = Default::default();
        let tree = &response.description.edges;
        let mut scene = Self {
            network,
            points,
            solution: tree,
            svg,
            unit,
            legend,
            stressed,
            obstacles,
            estimated,
            bends: &places.bends,
        };
        scene.backdrop();
        match &response.description.focus {
            Focus::Nothing if response.description.is_tree => scene.tree(tree, &[]),
            Focus::Nothing => {
                scene.vertices(INK, 0..points.len());
                if let Some(Field::Vertices(clients)) = response.description.fields.get("clients") {
                    scene.pick(Shape::Disc, VERMILION, clients, "client that cannot be served");
                }
            }
            Focus::Degrees { branch_vertices, leaves } => {
                scene.tree(tree, &[]);
                match response.problem() {
                    "leaves" => scene.pick(Shape::Disc, VERMILION, leaves, "leaf"),
                    _ => scene.pick(Shape::Disc, VERMILION, branch_vertices, "branch vertex"),
                }
            }
            Focus::Depth { centre, longest_path } => {
                let path: Vec<_> = longest_path.windows(2).map(|ends| [ends[0], ends[1]]).collect();
                let length = counted(path.len() as u64, "edge", "edges");
                scene.tree(tree, &[(ORANGE, path, format!("a longest path ({length})"))]);
                scene.pick(Shape::Diamond, VERMILION, centre, "centre");
                scene.pick(Shape::Ring, INK, response.root(network).as_slice(), "root");
            }
            Focus::Weights => {
                let extremes =
                    [(tree.first(), PALETTE[2], "lightest"), (tree.last(), VERMILION, "heaviest")];
                let extremes = extremes.into_iter().filter_map(|(edge, colour, name)| {
                    let weight = edge?.weight;
                    let ties = tree.iter().filter(|edge| edge.weight == weight);
                    let meaning = format!("{name} ({})", short(weight));
                    let ties: Vec<_> = ties.map(|edge| [edge.u, edge.v]).collect();
                    (ties.len() < tree.len()).then_some((colour, ties, meaning))
                });
                scene.tree(tree, &extremes.collect::<Vec<_>>());
            }
            Focus::Service(service) => scene.service(service, response),
            Focus::Components(components) => scene.components(components),
        }
        scene.constraints(response);
        if estimated.contains(&true) {
            let marker = Marker { shape: Shape::Hollow, colour: INK, radius: unit };
            scene.legend.push((Symbol::Mark(marker), "position estimated".into()));
        }
        scene
    }

    pub(super) fn line(&self, edge: &Edge) -> [Point; 2] {
        [self.points[edge.u], self.points[edge.v]]
    }

    /// The points of an edge from `u` to `v`, with its bends.
    pub(super) fn course(&self, [u, v]: [usize; 2]) -> Vec<Point> {
        let mut course = vec![self.points[u]];
        match self.bends.get(&[u, v]) {
            Some(bends) => course.extend(bends),
            None if self.network.is_one_way() => {}
            None => course.extend(self.bends.get(&[v, u]).into_iter().flatten().rev()),
        }
        course.push(self.points[v]);
        course
    }

    /// Draws edges along their courses.
    pub(super) fn edges(&mut self, pen: Pen, edges: impl IntoIterator<Item = [usize; 2]>) {
        let mut segments = Vec::new();
        for edge in edges {
            segments.extend(self.course(edge).windows(2).map(|ends| [ends[0], ends[1]]));
        }
        self.svg.lines(pen, segments);
    }

    /// Whether an edge is the walk from a place off the network.
    pub(super) fn is_walk(&self, ends: [usize; 2]) -> bool {
        ends.iter().any(|&end| self.network.kind(end).is_place())
    }

    pub(super) fn pen(&self, colour: &'static str) -> Pen {
        Pen::solid(colour, 0.45 * self.unit + 0.45)
    }

    /// A mark that stands out from the plain vertices.
    pub(super) fn marker(&self, shape: Shape, colour: &'static str) -> Marker {
        Marker { shape, colour, radius: 1.3 * self.unit + 1.8 }
    }

    pub(super) fn vertices(&mut self, colour: &'static str, all: impl Iterator<Item = usize>) {
        // Where places are the clients, the network's own vertices would be taken for them.
        let network = self.network;
        let all = all
            .filter(|&at| network.kind(at).is_place() || network.kind(at) == network.client_kind());
        let (estimated, known): (Vec<_>, Vec<_>) = all.partition(|&vertex| self.estimated[vertex]);
        for (shape, vertices) in [(Shape::Hollow, estimated), (Shape::Disc, known)] {
            let points = vertices.iter().map(|&vertex| self.points[vertex]);
            self.svg.marks(Marker { shape, colour, radius: self.unit }, points);
        }
    }

    /// Picks out some vertices, and says in the legend what they are.
    pub(super) fn pick(&mut self, shape: Shape, colour: &'static str, all: &[usize], what: &str) {
        let mut marker = self.marker(shape, colour);
        if matches!(shape, Shape::Ring) {
            marker.radius += 3.0;
        }
        let points = all.iter().map(|&vertex| self.points[vertex]);
        self.svg.marks(marker, points.clone());
        self.obstacles.extend(points.map(|point| (point, marker.radius)));
        self.stressed.extend(all);
        self.legend.extend((!all.is_empty()).then(|| (Symbol::Mark(marker), what.into())));
    }

    /// The required and the forbidden edges.
    fn constraints(&mut self, response: &Response) {
        let (points, width) = (self.points, self.pen(INK).width);
        let required = ("require", "required", Pen::solid(INK, 0.7 * width));
        let forbidden = ("forbid", "forbidden", Pen::dashed(VERMILION, 0.7 * width));
        for (name, meaning, pen) in [required, forbidden] {
            let pairs = response.pairs(name, self.network);
            if !pairs.is_empty() {
                self.svg.lines(pen, pairs.iter().map(|ends| ends.map(|end| points[end])));
                self.legend.push((Symbol::Line(pen), meaning.into()));
            }
        }
    }

    fn backdrop(&mut self) {
        let network = self.network;
        let most = MOST_EDGES.min(MOST_EDGES_A_VERTEX * network.vertex_count());
        let is_listed = !network.is_complete() && network.table().is_none();
        if is_listed && (1..=most).contains(&network.edge_count()) {
            let pen = Pen::solid(GREY, 0.2 * self.unit + 0.4);
            self.edges(pen, network.edges().map(|edge| [edge.u, edge.v]));
            self.legend.push((Symbol::Line(pen), "network".into()));
        }
    }

    /// The tree, with some sets of its edges in a colour and with a meaning of their own.
    fn tree(&mut self, tree: &[Edge], parts: &[(&'static str, Vec<[usize; 2]>, String)]) {
        let (pen, points) = (self.pen(BLUE), self.points);
        self.edges(pen, tree.iter().map(|edge| [edge.u, edge.v]));
        self.legend.push((Symbol::Line(pen), "tree".into()));
        for (colour, edges, meaning) in parts.iter().filter(|(_, edges, _)| !edges.is_empty()) {
            let pen = Pen::solid(colour, 2.0 * pen.width);
            self.edges(pen, edges.iter().copied());
            self.legend.push((Symbol::Line(pen), meaning.clone()));
        }
        self.vertices(BLUE, 0..points.len());
    }

    fn components(&mut self, components: &[Vec<usize>]) {
        self.vertices(GREY, 0..self.points.len());
        for (first, colour) in PALETTE.into_iter().enumerate() {
            let alike = components.iter().skip(first).step_by(PALETTE.len());
            self.vertices(colour, alike.flatten().copied());
        }
        let marker = Marker { shape: Shape::Disc, colour: BLUE, radius: self.unit };
        let count = counted(components.len() as u64, "component", "components");
        self.legend.push((Symbol::Mark(marker), format!("{count}, by colour")));
    }
}
