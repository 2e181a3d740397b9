//! The integer program of a kernel, in which the fixed edges are contracted.
//!
//! It has a column for each free edge, the row `x(E) = n - 1`, and the subtour rows
//! `x(E(S)) ≤ |S| - 1` as lazy constraints. Under a limit on the branch vertices it has a column
//! for each arc of an arborescence instead, since a vertex that does not branch has room for only
//! one leaving arc, which gives stronger cuts.

use petgraph::unionfind::UnionFind;
use spanwright_cuts::{DegreeSubsets, Row};

use super::super::contraction::Contraction;
use super::super::domain::State;
use super::super::kernel::Kernel;
use crate::graph::{Adjacency, exact_sum};
use crate::lp::{Column, Model, Projection};
use crate::solve::{Columns, Quantity};

/// A column, as an edge or an arc between the vertices after the contraction.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) tail: usize,
    pub(super) head: usize,
    pub(super) column: usize,
}

pub(in super::super) struct Formulation {
    pub(super) model: Model,
    /// The number of vertices after the contraction.
    pub(super) size: usize,
    /// The root of the arborescence, if the columns are arcs.
    pub(super) root: Option<usize>,
    /// The first columns.
    pub(super) links: Vec<Link>,
    /// For each of them, its edge's place in the kernel.
    pub(super) places: Vec<usize>,
    /// The kernel's edges as sums of columns.
    pub(super) edges: Projection,
    pub(super) adjacency: Adjacency,
    /// Each vertex's greatest degree.
    pub(super) limits: Vec<u32>,
    pub(super) stars: DegreeSubsets,
    pub(super) columns: Columns,
}

impl Formulation {
    /// `guide` is the places of the free edges of a spanning tree, by rising Lagrangian cost.
    pub(in super::super) fn new(
        kernel: &Kernel,
        contraction: &Contraction,
        guide: &[usize],
    ) -> Self {
        let groups: Vec<_> = contraction.groups.iter().map(|&group| group as usize).collect();
        let ends = kernel.edges.iter().map(|edge| edge.ends().into());
        let mut limits = contraction.rooms.clone();
        contraction
            .fixed
            .iter()
            .flat_map(|&at| kernel.edges[at].ends())
            .for_each(|v| limits[v] += 1);
        let mut own = Self {
            model: Model::default(),
            size: contraction.size,
            root: kernel.max_branch_vertices.map(|_| root_of(contraction)),
            links: Vec::new(),
            places: Vec::new(),
            edges: Projection::default(),
            adjacency: Adjacency::new(kernel.vertex_count(), ends),
            limits,
            stars: DegreeSubsets::default(),
            columns: Columns::default(),
        };
        own.add_edges(kernel, contraction, &groups);
        own.add_tree_rows();
        own.add_degree_rows(contraction, &groups);
        for row in &kernel.rows {
            own.add_row(own.edges.row(row));
        }
        own.add_kruskal_cuts(guide.iter().map(|&at| kernel.edges[at].ends().map(|v| groups[v])));
        own
    }

    fn add_edges(&mut self, kernel: &Kernel, contraction: &Contraction, groups: &[usize]) {
        self.model
            .add_constant(exact_sum(contraction.fixed.iter().map(|&at| kernel.edges[at].weight)));
        for &place in &contraction.free {
            let edge = kernel.edges[place];
            let [u, v] = edge.ends().map(|end| groups[end]);
            for (tail, head, is_forward) in [(u, v, true), (v, u, false)] {
                let quantity = match self.root {
                    None if is_forward => Quantity::Edge(edge.index),
                    Some(root) if head != root => Quantity::Arc { edge: edge.index, is_forward },
                    _ => continue,
                };
                let column = self.model.add_column(Column::binary(edge.weight));
                self.columns.indicator(column, quantity, 0);
                self.links.push(Link { tail, head, column });
                self.places.push(place);
            }
        }
        let terms = self.places.iter().copied().zip(0..);
        self.edges = Projection::new(kernel.edges.len(), terms, kernel.domain.places(State::In));
    }

    fn add_tree_rows(&mut self) {
        let mut stars = vec![Vec::new(); self.size];
        self.links.iter().for_each(|link| stars[link.head].push((link.column, 1.0)));
        if let Some(root) = self.root {
            stars.swap_remove(root);
            return stars.into_iter().for_each(|star| self.add_row(Row::equal(star, 1.0)));
        }
        self.add_row(Row::equal(stars.concat(), self.size as f64 - 1.0));
        self.links.iter().for_each(|link| stars[link.tail].push((link.column, 1.0)));
        for star in stars.into_iter().filter(|star| !star.is_empty()) {
            self.model.add_seed(Row::at_least(star, 1.0));
        }
    }

    /// The degree limits, and an indicator for each vertex that may or may not branch.
    fn add_degree_rows(&mut self, contraction: &Contraction, groups: &[usize]) {
        let mut indicators = Vec::new();
        for (vertex, &group) in groups.iter().enumerate() {
            let edges = self.adjacency.at(vertex).iter();
            let members = edges.map(|own| Vec::from_iter(self.edges.columns(own.edge)));
            let members: Vec<_> = members.filter(|columns| !columns.is_empty()).collect();
            let star = members.iter().flatten().map(|&column| (column, 1.0));
            let most = members.len().min(contraction.rooms[vertex] as usize);
            let threshold = contraction.thresholds[vertex].map_or(most, |own| own as usize);
            if threshold >= most {
                if most < members.len() {
                    self.add_row(Row::at_most(star, most as f64));
                }
                continue;
            }
            let indicator = self.model.add_column(Column::binary(0.0).priority(1));
            self.columns.indicator(indicator, Quantity::Excess(vertex), 0);
            indicators.push((indicator, 1.0));
            let terms = star.chain([(indicator, threshold as f64 - most as f64)]);
            self.add_row(Row::at_most(terms, threshold as f64));
            if threshold == 2 && self.root.is_some_and(|root| root != group) {
                let columns = members.iter().flatten();
                let leaving = columns.filter(|&&column| self.links[column].tail == group);
                self.stars.add_star(indicator, 1, leaving.map(|&column| vec![column]));
            }
            self.stars.add_star(indicator, threshold, members);
        }
        self.add_row(Row::at_most(indicators, contraction.branches_left as f64));
    }

    /// Starts the LP with the rows of the components that Kruskal's algorithm forms. They carry
    /// the dual solution of the minimum spanning tree, so the first LP has the Lagrangian bound.
    fn add_kruskal_cuts(&mut self, tree: impl Iterator<Item = [usize; 2]>) {
        let mut components: Vec<_> = (0..self.size).map(|_| Component::default()).collect();
        for link in &self.links {
            components[link.tail].boundary.push(*link);
            components[link.head].boundary.push(*link);
        }
        let mut sets = UnionFind::<usize>::new(self.size);
        let mut terms_left = SEED_TERMS_PER_COLUMN * self.links.len();
        for [u, v] in tree {
            let [a, b] = [u, v].map(|end| sets.find_mut(end));
            if !sets.union(a, b) {
                continue;
            }
            let (name, other) = if sets.find_mut(a) == a { (a, b) } else { (b, a) };
            let other = std::mem::take(&mut components[other]);
            let own = &mut components[name];
            own.absorb(other, |link| sets.equiv(link.tail, link.head));
            let subtour = || Row::at_most(own.inner.iter().map(|&c| (c, 1.0)), own.joins as f64);
            let row = match self.root {
                Some(root) if sets.equiv(root, name) => continue,
                Some(_) if own.boundary.len() < 2 * own.inner.len() => {
                    let entering = own.boundary.iter().filter(|link| sets.equiv(link.head, name));
                    Row::at_least(entering.map(|link| (link.column, 1.0)), 1.0)
                }
                _ if own.inner.len() <= own.joins || own.boundary.is_empty() => continue,
                _ => subtour(),
            };
            let Some(left) = terms_left.checked_sub(row.terms().len()) else { return };
            terms_left = left;
            self.model.add_seed(row);
        }
    }

    /// Adds a row, unless it has no term and holds.
    fn add_row(&mut self, row: Row) {
        if !row.terms().is_empty() || row.violation(&[]) > 0.0 {
            self.model.add_row(row);
        }
    }
}

/// Nested sets may have quadratically many terms in all, so the largest are left to the separator.
const SEED_TERMS_PER_COLUMN: usize = 40;

#[derive(Default)]
struct Component {
    /// One less than its vertices.
    joins: usize,
    /// The columns within it.
    inner: Vec<usize>,
    boundary: Vec<Link>,
}

impl Component {
    fn absorb(&mut self, other: Self, is_inner: impl Fn(&Link) -> bool) {
        self.joins += other.joins + 1;
        self.inner.extend(other.inner);
        self.inner.extend(other.boundary.iter().filter(|own| is_inner(own)).map(|own| own.column));
        self.boundary.extend(other.boundary);
        self.boundary.retain(|link| !is_inner(link));
    }
}

/// The component with the most edges. It depends on the kernel alone, as a checkpoint's arcs must.
fn root_of(contraction: &Contraction) -> usize {
    let mut degrees = vec![0; contraction.size];
    for (&group, degree) in contraction.groups.iter().zip(&contraction.degrees) {
        degrees[group as usize] += degree;
    }
    (0..contraction.size).max_by_key(|&group| degrees[group]).unwrap_or(0)
}
