//! The layered graph of a neighbourhood of a tree, for large neighbourhood search.
//!
//! The vertices near a seed, and their children, are *free*. The others keep their parents and get
//! fixed levels: their depths, or below a free vertex the lowest that their subtrees allow. Together
//! they are one source, from which a free vertex hangs by its lightest edge to a level above its own.

use super::super::instance::Instance;
use super::graph::{Centre, LayeredGraph};

pub(super) struct Neighbourhood {
    /// The free vertices. In the graph they go by their places here, and the source comes last.
    pub(super) free: Vec<usize>,
    /// The level of each vertex. That of a free one is the lowest that its fixed children allow.
    pub(super) levels: Vec<usize>,
    /// The weight of the free vertices' edges to their parents.
    pub(super) weight: f64,
}

impl Neighbourhood {
    /// Frees the `count` vertices nearest to the seed in a tree of these depths and parents.
    pub(super) fn new(
        instance: &Instance,
        (depths, parents): (&[usize], &[usize]),
        seed: usize,
        count: usize,
    ) -> Self {
        let (size, deepest) = (depths.len(), instance.limit.depth());
        let mut is_near = vec![false; size];
        ball(instance, seed, count).into_iter().for_each(|v| is_near[v] = depths[v] > 0);
        let is_free = |vertex: usize| is_near[vertex] || is_near[parents[vertex]];
        let mut order: Vec<usize> = (0..size).filter(|&vertex| depths[vertex] > 0).collect();
        order.sort_by_key(|&vertex| depths[vertex]);
        let (mut levels, mut is_below) = (depths.to_vec(), vec![false; size]);
        for &vertex in &order {
            is_below[vertex] = is_free(vertex) || is_below[parents[vertex]];
            levels[vertex] = if is_below[vertex] { deepest } else { depths[vertex] };
        }
        for &vertex in order.iter().rev().filter(|&&vertex| !is_free(vertex)) {
            levels[parents[vertex]] = levels[parents[vertex]].min(levels[vertex] - 1);
        }
        order.retain(|&vertex| is_free(vertex));
        let weight = order.iter().map(|&v| instance.weights.between(v, parents[v])).sum();
        Self { free: order, levels, weight }
    }

    pub(super) fn source(&self) -> Centre {
        Centre::fixed([self.free.len(); 2])
    }

    /// Its arcs are sorted, and those from the source may skip layers.
    pub(super) fn graph(&self, instance: &Instance) -> LayeredGraph {
        let (source, layers, shift) =
            (self.free.len(), instance.limit.depth(), instance.lightest_edge);
        let mut places = vec![None; self.levels.len()];
        self.free.iter().enumerate().for_each(|(place, &vertex)| places[vertex] = Some(place));
        // For each free vertex: its lightest edge to a fixed one above each level, and its others.
        let (mut direct, mut stars) = (Vec::new(), Vec::new());
        for &vertex in &self.free {
            let (mut lightest, mut star) = (vec![f64::INFINITY; layers + 2], Vec::new());
            for (other, weight) in instance.weights.around(vertex) {
                let entry = &mut lightest[self.levels[other] + 1];
                match places[other] {
                    Some(place) => star.push((place, weight)),
                    None => *entry = entry.min(weight),
                }
            }
            (1..=layers)
                .for_each(|level| lightest[level] = lightest[level].min(lightest[level - 1]));
            star.sort_by(|a, b| a.1.total_cmp(&b.1));
            direct.push(lightest);
            stars.push(star);
        }
        let size = source + 1;
        let mut graph = LayeredGraph {
            size,
            starts: vec![0; size + 1],
            terminals: (0..source).collect(),
            constant: shift * source as f64,
            ..LayeredGraph::empty(instance, &[])
        };
        for head in size..graph.copies() {
            let (level, place) = (head / size, head % size);
            if self.free.get(place).is_some_and(|&vertex| level <= self.levels[vertex]) {
                let (direct, above) = (&direct[place], head - place - size);
                for &(other, weight) in stars[place].iter().take_while(|own| own.1 < direct[level])
                {
                    if level > 1 && graph.is_reached(above + other) {
                        graph.push(above + other, weight);
                    }
                }
                if direct[level] < direct[level - 1] {
                    graph.push(source, direct[level]);
                }
            }
            graph.starts.push(graph.tails.len() as u32);
        }
        graph
    }
}

/// The seed and about `count` vertices near it: by weight, or in a sparse graph breadth first.
fn ball(instance: &Instance, seed: usize, count: usize) -> Vec<usize> {
    let (mut ball, mut is_inside) = (vec![seed], vec![false; instance.vertex_count()]);
    is_inside[seed] = true;
    let mut done = 0;
    while let Some(&vertex) = ball.get(done).filter(|_| ball.len() < count) {
        done += 1;
        let mut star: Vec<_> = instance.weights.around_if(vertex, |v| !is_inside[v]).collect();
        star.sort_by(|a, b| a.1.total_cmp(&b.1));
        star.truncate(count - ball.len());
        star.iter().for_each(|own| is_inside[own.0] = true);
        ball.extend(star.iter().map(|own| own.0));
    }
    ball
}
