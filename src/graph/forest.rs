//! A forest in which edges are exchanged. It is kept as parent pointers, so finding a cycle and
//! swapping one of its edges both take time in proportion to the cycle's length.

const NONE: usize = usize::MAX;

pub(crate) struct Forest {
    /// Each vertex's parent, and the edge that leads there.
    above: Vec<(usize, usize)>,
    /// The last climb that passed each vertex, and how many edges it had then taken.
    passed: Vec<(u64, usize)>,
    climb: u64,
    sides: [Vec<usize>; 2],
}

impl Forest {
    pub(crate) fn new(vertex_count: usize) -> Self {
        Self {
            above: vec![(NONE, NONE); vertex_count],
            passed: vec![(0, 0); vertex_count],
            climb: 0,
            sides: Default::default(),
        }
    }

    /// Adds an edge whose ends lie in different trees.
    pub(crate) fn link(&mut self, edge: usize, (u, v): (usize, usize)) {
        // The end that is nearer to its root becomes the root, which turns the fewest pointers.
        let (mut from_u, mut from_v) = (u, v);
        while from_u != NONE && from_v != NONE {
            (from_u, from_v) = (self.above[from_u].0, self.above[from_v].0);
        }
        let (mut vertex, mut above) = if from_u == NONE { (u, (v, edge)) } else { (v, (u, edge)) };
        while vertex != NONE {
            let (parent, edge) = std::mem::replace(&mut self.above[vertex], above);
            (vertex, above) = (parent, (vertex, edge));
        }
    }

    /// Removes an edge of the forest.
    pub(crate) fn cut(&mut self, edge: usize, (u, v): (usize, usize)) {
        let child = if self.above[u].1 == edge { u } else { v };
        self.above[child] = (NONE, NONE);
    }

    /// The edges between two distinct vertices, in no order. None if they are in different trees.
    pub(crate) fn path(&mut self, (u, v): (usize, usize)) -> Option<&[usize]> {
        self.climb += 1;
        self.sides.iter_mut().for_each(Vec::clear);
        (self.passed[u], self.passed[v]) = ((self.climb, 0), (self.climb, 0));
        let mut heads = [u, v];
        while heads != [NONE; 2] {
            for (side, head) in heads.iter_mut().enumerate() {
                let Some(&(parent, edge)) = self.above.get(*head) else { continue };
                *head = parent;
                let Some(passed) = self.passed.get_mut(parent) else { continue };
                self.sides[side].push(edge);
                if passed.0 == self.climb {
                    self.sides[1 - side].truncate(passed.1);
                    let [first, second] = &mut self.sides;
                    first.append(second);
                    return Some(first);
                }
                *passed = (self.climb, self.sides[side].len());
            }
        }
        None
    }
}
