//! Both solvers against the enumeration of all paths.

use rand::RngExt;

use super::cycle_cover::CycleCover;
use super::dynamic_program::DynamicProgram;
use super::question::{Answer, Question};
use crate::graph::testing::{connected, seeded};
use crate::graph::tree_degrees;

/// A connected graph with some parallel edges and a few required ones. In every fourth, one vertex
/// is adjacent to all the others.
fn random_question(seed: u64) -> Question {
    let random = &mut seeded(seed);
    let size = random.random_range(3..12);
    let extra = random.random_range(size / 2..2 * size);
    let mut ends = connected(random, size, extra);
    if seed.is_multiple_of(4) {
        ends.extend((1..size).map(|vertex| (0, vertex)));
    }
    let is_required = ends.iter().map(|_| random.random_bool(0.04)).collect();
    Question::new(size, ends, is_required)
}

/// Whether a path from vertex 0 can be extended to a cycle. `edges` has a bit for each of its own.
fn extends(question: &Question, path: &mut Vec<usize>, edges: u64) -> bool {
    let is_whole = path.len() == question.graph.vertex_count();
    question.graph.at(path[path.len() - 1]).iter().any(|at| {
        let edges = edges | 1 << at.edge;
        if path.contains(&at.neighbour) {
            let has = |edge: usize| !question.is_required[edge] || edges >> edge & 1 == 1;
            return is_whole && at.neighbour == 0 && (0..question.ends.len()).all(has);
        }
        path.push(at.neighbour);
        let is_found = extends(question, path, edges);
        path.pop();
        is_found
    })
}

fn assert_cycle(question: &Question, cycle: &[usize]) {
    let size = question.graph.vertex_count();
    let mut degrees =
        tree_degrees(size, cycle[1..].iter().map(|&edge| question.ends[edge])).unwrap();
    let (u, v) = question.ends[cycle[0]];
    [u, v].into_iter().for_each(|end| degrees[end] += 1);
    assert_eq!(degrees, vec![2; size]);
    assert!(
        (0..question.ends.len()).all(|edge| !question.is_required[edge] || cycle.contains(&edge))
    );
}

/// Returns how many questions took more than one step.
fn equals_brute_force<S>(
    new: impl Fn(&Question) -> S,
    advance: impl Fn(&mut S, &Question) -> Answer,
) -> usize {
    let (mut cycles, mut refutations, mut stepped) = (0, 0, 0);
    for seed in 0..3000 {
        let question = random_question(seed);
        let mut solver = new(&question);
        let mut answers = (0..).map(|steps| (steps, advance(&mut solver, &question)));
        let (steps, answer) = answers.find(|own| !matches!(own.1, Answer::Unknown)).unwrap();
        stepped += usize::from(steps > 0);
        if let Answer::Cycle(cycle) = answer {
            assert_cycle(&question, &cycle);
            cycles += 1;
        } else {
            assert!(!extends(&question, &mut vec![0], 0), "seed {seed}");
            refutations += 1;
        }
    }
    assert!(cycles > 500 && refutations > 500, "{cycles} {refutations}");
    stepped
}

#[test]
fn the_dynamic_program_finds_a_cycle_exactly_if_there_is_one() {
    equals_brute_force(
        |question| DynamicProgram::new(question, &mut 0, &|| false).unwrap(),
        |program, question| program.advance(question, &mut 0, &|| false).unwrap(),
    );
}

#[test]
fn the_sat_solver_finds_a_cycle_exactly_if_there_is_one() {
    let refined =
        equals_brute_force(CycleCover::new, |cover, question| cover.advance(question, &mut 0));
    assert!(refined > 10, "only {refined} needed a cut clause");
}
