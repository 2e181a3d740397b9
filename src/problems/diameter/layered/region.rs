//! What the side constraints and a node's decisions leave of the trees around a centre, and the
//! layered graph of those trees, whose arcs know their edges.

use std::collections::HashSet;

use super::super::instance::{IndexedTree, Instance};
use super::super::screening::meets_moore_bound;
use super::super::violations::coefficient;
use super::super::weights::Link;
use super::centred::Centred;
use super::graph::LayeredGraph;

pub(super) struct Region<'a> {
    pub(super) instance: &'a Instance<'a>,
    pub(super) centre: [usize; 2],
    /// The edges that may join two central vertices. Nodes are split until there is one.
    pub(super) central_edges: Vec<Link>,
    pub(super) degree_limits: Vec<usize>,
    /// Whether each vertex is known to have a degree above 2.
    pub(super) is_branch_vertex: Vec<bool>,
    /// The indices of the required edges, in rising order.
    pub(super) required: Vec<usize>,
    /// For each vertex, the number of those at it.
    required_degrees: Vec<usize>,
    forbidden: Vec<usize>,
}

impl<'a> Region<'a> {
    /// None if it plainly holds no tree.
    pub(super) fn new(instance: &'a Instance<'a>, node: &Centred) -> Option<Self> {
        let (size, rules, [first, second]) = (instance.vertex_count(), instance.rules, node.centre);
        let decided =
            |is_used| node.edges.iter().filter(move |own| own.1 == is_used).map(|own| own.0);
        let mut required: Vec<usize> =
            rules.required.iter().copied().chain(decided(true)).collect();
        required.sort_unstable();
        required.dedup();
        let forbidden: Vec<usize> = decided(false).collect();
        let mut central_edges: Vec<Link> = instance.weights.links_between(first, second).collect();
        central_edges.retain(|link| !forbidden.contains(&link.index));
        if let Some(&link) = central_edges.iter().find(|link| required.contains(&link.index)) {
            central_edges = vec![link];
        }
        let mut required_degrees = vec![0; size];
        for edge in required.iter().filter_map(|&index| instance.weights.network.edge(index)) {
            required_degrees[edge.u] += 1;
            required_degrees[edge.v] += 1;
        }
        let mut degree_limits: Vec<usize> = (0..size).map(|v| rules.degree_limit(v)).collect();
        let mut is_branch_vertex: Vec<bool> = required_degrees.iter().map(|&own| own > 2).collect();
        for &(vertex, holds) in &node.branch_vertices {
            is_branch_vertex[vertex] |= holds;
            degree_limits[vertex] = degree_limits[vertex].min(if holds { usize::MAX } else { 2 });
        }
        let known = is_branch_vertex.iter().filter(|&&holds| holds).count();
        if rules.max_branch_vertices == Some(known) {
            let others = degree_limits.iter_mut().zip(&is_branch_vertex).filter(|own| !own.1);
            others.for_each(|(limit, _)| *limit = 2.min(*limit));
        }
        let centre = &node.centre[..1 + usize::from(first != second)];
        let (most, depth) = (rules.max_branch_vertices, instance.limit.depth());
        let has_room = (first == second || !central_edges.is_empty())
            && most.is_none_or(|most| known <= most)
            && required_degrees.iter().zip(&degree_limits).all(|(degree, limit)| degree <= limit)
            && meets_moore_bound(&degree_limits, centre, most, depth);
        has_room.then_some(Self {
            instance,
            centre: node.centre,
            central_edges,
            degree_limits,
            is_branch_vertex,
            required,
            required_degrees,
            forbidden,
        })
    }

    pub(super) fn is_required(&self, edge: usize) -> bool {
        self.required.binary_search(&edge).is_ok()
    }

    /// The edges that a vertex has beside those to its children.
    pub(super) fn upward_degree(&self, vertex: usize) -> usize {
        usize::from(self.centre != [vertex; 2])
    }

    /// The tree of these arcs, each with its head, and of the central edge.
    pub(super) fn tree(
        &self,
        graph: &LayeredGraph,
        arcs: impl Iterator<Item = (usize, usize)>,
    ) -> IndexedTree {
        let edge = |(arc, head): (usize, usize)| {
            ((graph.tails[arc] as usize % graph.size, head), graph.edges[arc] as usize)
        };
        let central = self.central_edges.first().map(|link| (self.centre.into(), link.index));
        let (ends, indices) = arcs.map(edge).chain(central).unzip();
        IndexedTree { ends, indices }
    }

    /// The arcs that a best tree may need. None if it is stopped.
    pub(super) fn graph(
        &self,
        node: &Centred,
        should_stop: impl Fn() -> bool,
    ) -> Option<LayeredGraph> {
        let weights = &self.instance.weights;
        let mut graph = LayeredGraph::empty(self.instance, &self.centre);
        graph.constant += self.central_edges.first().map_or(0.0, |link| link.weight - graph.shift);
        let (size, ranges) = (graph.size, node.depth_ranges(graph.size, graph.layers));
        let mut listed = node.arcs.as_deref().unwrap_or_default();
        let mut links = Vec::new();
        for head in size..graph.copies() {
            let (depth, vertex) = (head / size, head % size);
            let own = listed.split_off(..listed.partition_point(|arc| arc.1 as usize <= head))?;
            links.clear();
            if node.arcs.is_some() {
                let parents = own.iter().map(|arc| arc.0 as usize % size);
                links.extend(parents.flat_map(|parent| weights.links_between(vertex, parent)));
            } else if depth == 1 {
                links.extend(self.hubs().flat_map(|hub| weights.links_between(vertex, hub)));
            } else {
                links.extend(weights.links(vertex));
            }
            let is_allowed = (ranges[vertex].0..=ranges[vertex].1).contains(&depth);
            let direct = self.direct_link(vertex);
            for link in links.iter().filter(|_| is_allowed) {
                let tail = head - vertex - size + link.neighbour;
                if graph.is_reached(tail)
                    && self.admits(vertex, link)
                    && !self.dominates(direct, link)
                {
                    graph.push(tail, link.weight);
                    graph.edges.push(link.index as u32);
                }
            }
            graph.starts.push(graph.tails.len() as u32);
            if vertex % 64 == 63 && should_stop() {
                return None;
            }
        }
        self.propagate(&mut graph, should_stop);
        Some(graph)
    }

    fn hubs(&self) -> impl Iterator<Item = usize> {
        self.centre.into_iter().take(1 + usize::from(self.centre[0] != self.centre[1]))
    }

    /// Whether a vertex may hang by this link, as far as fixed edges and degrees tell.
    fn admits(&self, vertex: usize, link: &Link) -> bool {
        let has_room = |end: usize| self.required_degrees[end] < self.degree_limits[end];
        self.degree_limits[link.neighbour] > self.upward_degree(link.neighbour)
            && !self.forbidden.contains(&link.index)
            && (has_room(vertex) && has_room(link.neighbour) || self.is_required(link.index))
    }

    /// A vertex's lightest edge to a central vertex that may take any number of children. It
    /// depends on the rules and the centre alone, so all nodes of a centre keep the same optimum.
    fn direct_link(&self, vertex: usize) -> Option<Link> {
        let Instance { weights, rules, shortcuts, .. } = self.instance;
        let is_unlimited = |&hub: &usize| {
            shortcuts.exchange_to_centre && rules.degree_limit(hub) >= weights.vertex_count() - 1
        };
        let links =
            self.hubs().filter(is_unlimited).flat_map(|hub| weights.links_between(vertex, hub));
        links.min_by(|a, b| a.weight.total_cmp(&b.weight))
    }

    /// Whether a tree stays feasible, and gets no heavier, if a vertex takes `direct` for `link`.
    fn dominates(&self, direct: Option<Link>, link: &Link) -> bool {
        let rules = self.instance.rules;
        direct.is_some_and(|direct| {
            direct.weight <= link.weight
                && direct.index != link.index
                && !rules.is_required(link.index)
                && rules.rows.iter().all(|row| {
                    let (new, old) = (coefficient(row, direct.index), coefficient(row, link.index));
                    (new <= old || row.upper() == f64::INFINITY)
                        && (new >= old || row.lower() == f64::NEG_INFINITY)
                })
        })
    }

    /// A required edge enters or leaves whichever copy of its ends the tree has. So a copy that it
    /// cannot leave is entered by it alone.
    pub(super) fn propagate(&self, graph: &mut LayeredGraph, should_stop: impl Fn() -> bool) {
        let network = self.instance.weights.network;
        while !self.required.is_empty() && !should_stop() {
            let arcs = graph.edges.iter().zip(&graph.tails);
            let leaving: HashSet<_> =
                arcs.filter(|arc| self.is_required(*arc.0 as usize)).collect();
            let mut is_kept = vec![true; graph.arc_count()];
            for (index, edge) in
                self.required.iter().filter_map(|&e| Some((e as u32, network.edge(e)?)))
            {
                let copies = graph.copies_of(edge.u).chain(graph.copies_of(edge.v));
                let dead_ends = copies.filter(|&copy| !leaving.contains(&(&index, &(copy as u32))));
                for arc in dead_ends.flat_map(|copy| graph.entering(copy)) {
                    is_kept[arc] &= graph.edges[arc] == index;
                }
            }
            if !is_kept.contains(&false) {
                return;
            }
            graph.retain(|arc| is_kept[arc]);
        }
    }
}
