//! Each separator against enumeration: it cuts off no solution, and misses no violated row.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use spanwright_cuts::{
    DegreeSubsets, DirectedCuts, Error, Link, MaxFlow, Row, Subtours, zero_half_cuts,
};

type Ends = (usize, usize);

fn random_links(random: &mut ChaCha8Rng, n: usize, count: usize) -> Vec<Ends> {
    let link = |_| {
        let u = random.random_range(0..n);
        (u, (u + random.random_range(1..n)) % n)
    };
    (0..count).map(link).collect()
}

fn columns(ends: &[Ends]) -> impl Iterator<Item = Link> {
    ends.iter().enumerate().map(|(column, &(u, v))| Link::new(u, v, column))
}

/// Multiples of a twelfth, so that a violation is either clear or absent.
fn random_point(random: &mut ChaCha8Rng, size: usize) -> Vec<f64> {
    (0..size).map(|_| f64::from(random.random_range(-2..15).clamp(0, 12)) / 12.0).collect()
}

fn whole_points(size: usize) -> impl Iterator<Item = Vec<f64>> {
    (0..1u32 << size).map(move |mask| (0..size).map(|i| f64::from(mask >> i & 1)).collect())
}

fn total(ends: &[Ends], point: &[f64], set: u32, tail_inside: bool) -> f64 {
    let counts = |&(u, v): &Ends| (set >> u & 1 == 1) == tail_inside && set >> v & 1 == 1;
    ends.iter().zip(point).filter(|(ends, _)| counts(ends)).map(|(_, value)| value).sum()
}

fn has_subtour(n: usize, ends: &[Ends], point: &[f64]) -> bool {
    (1..1u32 << n).any(|set| total(ends, point, set, true) > f64::from(set.count_ones()) - 0.999)
}

/// Vertex 0 is the root.
fn has_thin_cut(n: usize, terminals: u32, ends: &[Ends], point: &[f64]) -> bool {
    let mut sets = (1..1u32 << n).filter(|set| set & 1 == 0 && set & terminals != 0);
    sets.any(|set| total(ends, point, set, false) < 0.999)
}

fn assert_separates(rows: &[Row], point: &[f64], solutions: impl Iterator<Item = Vec<f64>>) {
    assert!(rows.iter().all(|row| row.violation(point) > 0.0), "{rows:?} at {point:?}");
    for solution in solutions {
        assert!(rows.iter().all(|row| row.violation(&solution) <= 0.0), "{rows:?} {solution:?}");
    }
}

#[test]
fn subtour_rows_are_exact_and_cut_off_no_forest() {
    let mut outcomes = [0; 2];
    for seed in 0..1500 {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let (n, m) = (random.random_range(2..7), random.random_range(1..9));
        let (ends, point) = (random_links(random, n, m), random_point(random, m));
        let rows = Subtours::new(n, columns(&ends)).unwrap().separate(&point).unwrap();
        assert_eq!(!rows.is_empty(), has_subtour(n, &ends, &point), "seed {seed}");
        assert_separates(&rows, &point, whole_points(m).filter(|x| !has_subtour(n, &ends, x)));
        outcomes[usize::from(rows.is_empty())] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 300), "{outcomes:?}");
}

#[test]
fn the_tour_form_is_exact_and_cuts_off_no_tour() {
    let has_thin_cut = |n: usize, ends: &[Ends], point: &[f64]| {
        (1..(1_u32 << n) - 1).any(|set| {
            let crossing =
                ends.iter().zip(point).filter(|&(&(u, v), _)| set >> u & 1 != set >> v & 1);
            crossing.map(|(_, value)| value).sum::<f64>() < 2.0 - 1e-9
        })
    };
    let (mut outcomes, mut tours) = ([0; 2], 0);
    for seed in 0..600 {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let n = random.random_range(2..7);
        let mut ends: Vec<Ends> = (0..n).map(|v| (v, (v + 1) % n)).collect();
        ends.extend(random_links(random, n, 5));
        let point = random_point(random, ends.len());
        let mut separator = Subtours::tour(n, columns(&ends)).unwrap();
        let rows = separator.separate(&point).unwrap();
        assert_eq!(!rows.is_empty(), has_thin_cut(n, &ends, &point), "seed {seed}");
        let is_tour =
            |x: &Vec<f64>| x.iter().sum::<f64>() == n as f64 && !has_thin_cut(n, &ends, x);
        let all: Vec<_> = whole_points(ends.len()).filter(is_tour).collect();
        assert!(all.iter().all(|tour| separator.separate(tour).unwrap().is_empty()));
        tours += all.len();
        assert_separates(&rows, &point, all.into_iter());
        outcomes[usize::from(rows.is_empty())] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 100) && tours > 600, "{outcomes:?} {tours}");
}

#[test]
fn directed_cuts_are_exact_and_cut_off_no_steiner_arborescence() {
    let mut outcomes = [0; 2];
    for seed in 0..1500 {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let (n, m) = (random.random_range(2..6), random.random_range(4..10));
        let (ends, point) = (random_links(random, n, m), random_point(random, m));
        let mask = random.random_range(0..1u32 << n);
        let terminals = (0..n).filter(|v| mask >> v & 1 == 1);
        let mut cuts = DirectedCuts::steiner(n, 0, columns(&ends), terminals).unwrap();
        let rows = cuts.separate(&point).unwrap();
        assert_eq!(!rows.is_empty(), has_thin_cut(n, mask, &ends, &point), "seed {seed}");
        let solutions = whole_points(m).filter(|x| !has_thin_cut(n, mask, &ends, x));
        assert_separates(&rows, &point, solutions);
        outcomes[usize::from(rows.is_empty())] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 300), "{outcomes:?}");
}

#[test]
fn spanning_cuts_are_exact_and_cut_off_no_spanning_arborescence() {
    let mut outcomes = [0; 2];
    for seed in 0..800 {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let n = random.random_range(2..7);
        let (mut ends, mut point) = (Vec::new(), Vec::new());
        for head in 1..n {
            let share = random_point(random, 1)[0];
            for value in [share, 1.0 - share] {
                ends.push(((head + random.random_range(1..n)) % n, head));
                point.push(value);
            }
        }
        let rows = DirectedCuts::spanning(n, 0, columns(&ends)).unwrap().separate(&point).unwrap();
        assert_eq!(!rows.is_empty(), has_thin_cut(n, !0, &ends, &point), "seed {seed}");
        let arborescences = whole_points(ends.len())
            .filter(|x| x.chunks(2).all(|pair| pair[0] + pair[1] == 1.0))
            .filter(|x| !has_thin_cut(n, !0, &ends, x));
        assert_separates(&rows, &point, arborescences);
        outcomes[usize::from(rows.is_empty())] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}

#[test]
fn degree_subsets_give_the_most_violated_valid_row() {
    for seed in 0..2000 {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let (degree, room) = (random.random_range(1..7), random.random_range(0..4));
        let point = random_point(random, degree + 1);
        let mut stars = DegreeSubsets::default();
        stars.add_star(degree, room, (0..degree).map(|column| vec![column]));
        let rows = stars.separate(&point).unwrap();
        let violation = |subset: Vec<f64>| {
            let surplus: f64 =
                subset.iter().zip(&point).map(|(s, x)| s * (x - point[degree])).sum();
            surplus - room as f64 * (1.0 - point[degree])
        };
        let worst = whole_points(degree).map(violation).fold(0.0, f64::max);
        let found = rows.first().map_or(0.0, |row| row.violation(&point));
        assert!((found - worst).abs() < 1e-9, "seed {seed}: {found} against {worst}");
        let is_feasible = |x: &Vec<f64>| x[degree] == 1.0 || x.iter().sum::<f64>() <= room as f64;
        assert_separates(&rows, &point, whole_points(degree + 1).filter(is_feasible));
    }
}

#[test]
fn zero_half_cuts_find_the_odd_cycle() {
    let rows: Vec<Row> =
        (0..5).map(|v| Row::at_least([(v, 1.0), ((v + 1) % 5, 1.0)], 1.0)).collect();
    let cuts = zero_half_cuts(&rows, &[Some((0.0, 1.0)); 5], &[0.5; 5], 1e-6, 10).unwrap();
    assert_eq!(cuts, [Row::at_most((0..5).map(|v| (v, -1.0)), -3.0)]);
}

#[test]
fn zero_half_cuts_cut_off_no_whole_solution() {
    let ranges = [(0, 1), (0, 1), (-1, 2), (1, 3), (0, 1)];
    let mut found = 0;
    for seed in 0..2000 {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let half = |&(lower, upper)| f64::from(random.random_range(2 * lower..=2 * upper)) / 2.0;
        let point: Vec<f64> = ranges.iter().map(half).collect();
        let row = |_| {
            let terms: Vec<_> =
                (0..5).map(|c| (c, f64::from(random.random_range(-2..3)))).collect();
            let activity = Row::equal(terms.clone(), 0.0).activity(&point);
            match random.random_range(0..3) {
                0 => Row::at_most(terms, activity.ceil()),
                1 => Row::at_least(terms, activity.floor()),
                _ => Row::between(terms, activity.floor(), activity.ceil()),
            }
        };
        let rows: Vec<Row> = (0..4).map(row).collect();
        let mut whole = ranges.map(|(lower, upper)| Some((f64::from(lower), f64::from(upper))));
        // In half of the cases the last column is continuous, and so is tried in halves too.
        let steps = if seed % 2 == 0 { 1 } else { 2 };
        whole[4] = whole[4].filter(|_| steps == 1);
        let cuts = zero_half_cuts(&rows, &whole, &point, 1e-6, 100).unwrap();
        let mut grid = vec![vec![]];
        for (column, (lower, upper)) in ranges.into_iter().enumerate() {
            let steps = if column == 4 { steps } else { 1 };
            let values = (steps * lower..=steps * upper).map(|v| f64::from(v) / f64::from(steps));
            grid = values.flat_map(|v| grid.iter().map(move |x| [&x[..], &[v]].concat())).collect();
        }
        let is_feasible = |x: &Vec<f64>| rows.iter().all(|row| row.violation(x) <= 0.0);
        assert_separates(&cuts, &point, grid.into_iter().filter(is_feasible));
        found += cuts.len();
    }
    assert!(found > 500, "only {found} cuts");
}

#[test]
fn max_flow_equals_the_least_cut_and_gives_both_sides() {
    let mut flow = MaxFlow::default();
    for seed in 0..1500 {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let (n, m) = (random.random_range(2..8), random.random_range(1..25));
        let (ends, capacities) = (random_links(random, n, m), random_point(random, m));
        flow.reset(n);
        for (&(u, v), &capacity) in ends.iter().zip(&capacities) {
            flow.link(u, v, capacity, 0.0).unwrap();
        }
        flow.add_source(0).unwrap();
        let value = flow.pull(1, f64::INFINITY).unwrap();
        let capacity = |set: u32| total(&ends, &capacities, set, false);
        let sets = || (0..1u32 << n).filter(|set| set & 3 == 2);
        assert!((value - sets().map(capacity).fold(f64::MAX, f64::min)).abs() < 1e-9);
        let least = || sets().filter(|&set| capacity(set) < value + 1e-9);
        let sink_side: u32 = flow.sink_side().iter().map(|v| 1 << v).sum();
        assert_eq!(sink_side, least().fold(!0, |a, b| a & b), "seed {seed}");
        let source_side = flow.source_side();
        let far_side: u32 = (0..n).filter(|&v| !source_side[v]).map(|v| 1 << v).sum();
        assert_eq!(far_side, least().fold(0, |a, b| a | b), "seed {seed}");
    }
}

#[test]
fn arguments_that_do_not_fit_are_errors() {
    assert_eq!(Subtours::new(2, [Link::new(0, 2, 0)]).unwrap_err(), Error::UnknownVertex(2));
    assert_eq!(DirectedCuts::spanning(2, 5, []).unwrap_err(), Error::UnknownVertex(5));
    let mut subtours = Subtours::new(2, [Link::new(0, 1, 3)]).unwrap();
    assert_eq!(subtours.separate(&[1.0]), Err(Error::MissingColumn(3)));
}

#[test]
fn directed_cuts_beyond_a_tolerance_pass_over_shallow_rows() {
    let mut cuts = DirectedCuts::spanning(3, 0, columns(&[(0, 1), (0, 2)])).unwrap();
    let point = [0.99, 0.9];
    assert_eq!(cuts.separate(&point).unwrap().len(), 2);
    let deep = cuts.separate_beyond(&point, 0.02).unwrap();
    assert_eq!(deep, [Row::at_least([(1, 1.0)], 1.0)]);
}
