//! Places off the network, held against a snap that tries every segment and a solver that tries
//! every choice.

use rand::RngExt;
use serde_json::{Value, json};
use spanwright::api::{self, Data, Request};
use spanwright::io::{ReadOptions, read_bytes};
use spanwright::problems::location::CenterMethod;
use spanwright::{Center, Cover, Direction, MaxCover, Median, Network, Places};

use crate::support::{Random, connected_ends, is_close, on_threads, seeded};

type Point = [f64; 2];

struct Road {
    ends: [usize; 2],
    course: Vec<Point>,
    length: f64,
    is_two_way: bool,
}

/// Roads with bends, loops and parallel edges, and places beside them.
struct Town {
    junctions: Vec<Point>,
    roads: Vec<Road>,
    homes: Vec<Point>,
    depots: Vec<Point>,
}

/// A point of a road: its number, and the length up to there.
type Spot = (usize, f64);

fn straight(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

fn drawn_length(course: &[Point]) -> f64 {
    course.windows(2).map(|ends| straight(ends[0], ends[1])).sum()
}

fn points(random: &mut Random, count: usize) -> Vec<Point> {
    (0..count).map(|_| [0; 2].map(|_| random.random_range(400.0..500.0))).collect()
}

fn named<'p>(prefix: &'p str, all: &'p [Point]) -> impl Iterator<Item = (String, Point)> + 'p {
    all.iter().enumerate().map(move |(index, &point)| (format!("{prefix}{index}"), point))
}

impl Town {
    fn random(seed: u64) -> Self {
        let random = &mut seeded(seed);
        let (size, extra) = (random.random_range(2..6), random.random_range(0..3));
        let (junctions, mut ends) = (points(random, size), connected_ends(random, size, extra));
        ends.extend(seed.is_multiple_of(4).then_some((0, 0)));
        let mut roads = Vec::<Road>::new();
        for (u, v) in ends {
            let is_repeat = roads.iter().any(|road| road.ends == [u, v] || road.ends == [v, u]);
            let bends = random.random_range(if u == v { 2 } else { usize::from(is_repeat) }..3);
            let course = [vec![junctions[u]], points(random, bends), vec![junctions[v]]].concat();
            let length = drawn_length(&course) * random.random_range(1.0..1.5);
            roads.push(Road { ends: [u, v], course, length, is_two_way: random.random_bool(0.7) });
        }
        let homes = random.random_range(2..6);
        Self { junctions, roads, homes: points(random, homes), depots: points(random, 3) }
    }

    /// As OSMnx has it, with two arcs for a two-way road.
    fn file(&self) -> String {
        let nodes = self.junctions.iter().enumerate();
        let nodes: Vec<_> = nodes.map(|(id, [x, y])| json!({"id": id, "x": x, "y": y})).collect();
        let mut links = Vec::new();
        for Road { ends: [u, v], course, length, is_two_way } in &self.roads {
            let mut course: Vec<_> = course.iter().map(|[x, y]| format!("{x} {y}")).collect();
            for (u, v) in [(u, v), (v, u)].into_iter().take(1 + usize::from(*is_two_way)) {
                let geometry = format!("LINESTRING ({})", course.join(", "));
                links.push(
                    json!({"source": u, "target": v, "length": length, "geometry": geometry}),
                );
                course.reverse();
            }
        }
        json!({"directed": true, "multigraph": true, "nodes": nodes, "links": links}).to_string()
    }

    fn network(&self, direction: Option<Direction>) -> Network {
        let mut options = ReadOptions::default();
        options.direction = direction;
        let roads = read_bytes("town", self.file().as_bytes(), &options).unwrap().network;
        let places = Places::new().clients(named("h", &self.homes)).sites(named("d", &self.depots));
        roads.with_places(&places).unwrap()
    }

    /// The nearest spot and the walk to it, by bisection on every segment.
    fn snap(&self, place: Point) -> (Spot, f64) {
        let mut best = ((0, 0.0), f64::INFINITY);
        for (index, Road { course, length, .. }) in self.roads.iter().enumerate() {
            for segment in 0..course.len() - 1 {
                let (a, b) = (course[segment], course[segment + 1]);
                let at = |share: f64| [0, 1].map(|axis| a[axis] + share * (b[axis] - a[axis]));
                let rises = |share| {
                    (0..2)
                        .map(|axis| (at(share)[axis] - place[axis]) * (b[axis] - a[axis]))
                        .sum::<f64>()
                        > 0.0
                };
                let (mut low, mut high) = (0.0_f64, 1.0);
                for _ in 0..60 {
                    let middle = low.midpoint(high);
                    *(if rises(middle) { &mut high } else { &mut low }) = middle;
                }
                let drawn = drawn_length(&course[..=segment]) + low * straight(a, b);
                if straight(at(low), place) < best.1 {
                    let spot = (index, length * drawn / drawn_length(course));
                    best = (spot, straight(at(low), place));
                }
            }
        }
        best
    }

    fn junction_spots(&self) -> Vec<Spot> {
        let roads = self.roads.iter().enumerate();
        roads.flat_map(|(index, road)| [(index, 0.0), (index, road.length)]).collect()
    }

    /// The length of a trip between any two spots, by Floyd and Warshall's method.
    fn trips(&self, has_arcs: bool) -> impl Fn(Spot, Spot) -> f64 {
        let size = self.junctions.len();
        let mut far = vec![vec![f64::INFINITY; size]; size];
        (0..size).for_each(|at| far[at][at] = 0.0);
        for &Road { ends: [u, v], length, is_two_way, .. } in &self.roads {
            far[u][v] = far[u][v].min(length);
            if is_two_way || !has_arcs {
                far[v][u] = far[v][u].min(length);
            }
        }
        for (via, u, v) in (0..size.pow(3)).map(|n| (n / size / size, n / size % size, n % size)) {
            far[u][v] = far[u][v].min(far[u][via] + far[via][v]);
        }
        move |(from, start): Spot, (to, end): Spot| {
            let (first, last) = (&self.roads[from], &self.roads[to]);
            let back = |road: &Road, length: f64| {
                if road.is_two_way || !has_arcs || length < 1e-9 { length } else { f64::INFINITY }
            };
            let exits =
                [(first.ends[0], back(first, start)), (first.ends[1], first.length - start)];
            let entries = [(last.ends[0], end), (last.ends[1], back(last, last.length - end))];
            let direct = if start <= end { end - start } else { back(first, start - end) };
            let ways = exits.iter().flat_map(|&(u, a)| entries.map(|(v, b)| a + far[u][v] + b));
            ways.fold(if from == to { direct } else { f64::INFINITY }, f64::min)
        }
    }

    /// For each site, which is a spot and a walk, the cost of each home's trip.
    fn costs(&self, sites: &[(Spot, f64)], direction: Option<Direction>) -> Vec<Vec<f64>> {
        let (trip, homes) = (self.trips(direction.is_some()), self.snapped(&self.homes));
        let cost = |(home, walk): (Spot, f64), (site, other): (Spot, f64)| match direction {
            Some(Direction::FromFacility) => walk + trip(site, home) + other,
            _ => walk + trip(home, site) + other,
        };
        sites.iter().map(|&site| homes.iter().map(|&home| cost(home, site)).collect()).collect()
    }

    fn snapped(&self, places: &[Point]) -> Vec<(Spot, f64)> {
        places.iter().map(|&place| self.snap(place)).collect()
    }

    /// The junctions and the access points.
    fn vertices(&self) -> Vec<(Spot, f64)> {
        let feet = self.homes.iter().chain(&self.depots).map(|&place| self.snap(place).0);
        feet.chain(self.junction_spots()).map(|spot| (spot, 0.0)).collect()
    }

    /// The vertices, and each point between two that is equally far from a home on either side.
    fn center_candidates(&self) -> Vec<(Spot, f64)> {
        let mut all = self.vertices();
        all.sort_by(|a, b| a.partial_cmp(b).unwrap());
        let (vertices, costs) = (all.clone(), self.costs(&all, None));
        for (ends, costs) in vertices.windows(2).zip(costs.windows(2)) {
            let [((road, start), _), ((other, end), _)] = [ends[0], ends[1]];
            for (near, far) in costs[0].iter().flat_map(|a| costs[1].iter().map(move |b| (a, b))) {
                let middle = (start + end + far - near) / 2.0;
                all.extend(
                    (road == other && start < middle && middle < end)
                        .then_some(((road, middle), 0.0)),
                );
            }
        }
        all
    }
}

/// The least value of the homes' costs over all choices of one site, or of two.
fn best(costs: &[Vec<f64>], p: usize, value: impl Fn(Vec<f64>) -> f64) -> f64 {
    let pairs =
        costs.iter().flat_map(|a| costs.iter().map(move |b| (a, if p == 1 { a } else { b })));
    let served = pairs.map(|(a, b)| a.iter().zip(b).map(|(a, b)| a.min(*b)).collect());
    served.map(value).fold(f64::INFINITY, f64::min)
}

fn sum(costs: Vec<f64>) -> f64 {
    costs.iter().sum()
}

fn largest(costs: Vec<f64>) -> f64 {
    costs.into_iter().fold(0.0, f64::max)
}

#[track_caller]
fn assert_optimum(found: Option<f64>, right: f64, seed: u64) {
    let is_right = found.map_or(right.is_infinite(), |found| is_close(found, right));
    assert!(is_right, "seed {seed}: found {found:?}, and not {right}");
}

#[test]
fn medians_and_maximal_covers_lie_on_the_roads_or_at_the_named_places() {
    let directions = [None, Some(Direction::ToFacility), Some(Direction::FromFacility)];
    for seed in 0..150 {
        let (town, direction) = (Town::random(seed), directions[seed as usize % 3]);
        let (network, p, settings) =
            (town.network(direction), 1 + seed as usize % 2, on_threads(1));
        let on_roads = town.costs(&town.vertices(), direction);
        let found = Median::new(&network, p).solve(&settings).unwrap();
        assert_optimum(found.objective, best(&on_roads, p, sum), seed);

        let missed = |costs: Vec<f64>| costs.iter().filter(|&&cost| cost > 40.0).count() as f64;
        let found = MaxCover::new(&network, 40.0, p).solve(&settings).unwrap();
        assert_optimum(found.objective, best(&on_roads, p, missed), seed);

        let depots = ["d0", "d1", "d2"].map(|id| network.vertex(id).unwrap());
        let at_depots = town.costs(&town.snapped(&town.depots), direction);
        let found = Median::new(&network, p).sites(depots).solve(&settings).unwrap();
        assert_optimum(found.objective, best(&at_depots, p, sum), seed);
        let found = Center::new(&network, p).sites(depots).solve(&settings).unwrap();
        assert_optimum(found.objective, best(&at_depots, p, largest), seed);
    }
}

#[test]
fn centers_and_covers_lie_anywhere_on_the_roads_and_never_on_a_walk() {
    let mut methods = std::collections::BTreeSet::new();
    for seed in 0..150 {
        let (town, p, settings) = (Town::random(seed), 1 + seed as usize % 2, on_threads(1));
        let network = town.network(None);
        let radius = best(&town.costs(&town.center_candidates(), None), p, largest);
        let by_cover = Center::new(&network, p).method(CenterMethod::Cover).solve(&settings);
        assert_optimum(by_cover.unwrap().objective, radius, seed);

        let mut request =
            Request::new(Center::new(&network, p).try_into().unwrap(), network.clone().into());
        (request.shuffle, request.settings) = (Some(seed), settings.clone());
        let shuffled = api::solve(request).unwrap();
        assert_optimum(shuffled.objective(), radius, seed);
        assert!(shuffled.verify().unwrap().is_valid(), "seed {seed}");
        methods.insert(shuffled.method().to_owned());

        let needed = |radius| Cover::new(&network, radius).solve(&settings).unwrap().objective;
        assert!(needed(radius * 1.000_001).is_some_and(|count| count <= p as f64), "seed {seed}");
        assert!(needed(radius * 0.999_999).is_none_or(|count| count > p as f64), "seed {seed}");

        let junctions: Vec<_> = town.junction_spots().into_iter().map(|spot| (spot, 0.0)).collect();
        let found = Center::new(&network, p).vertex_only(true).solve(&settings).unwrap();
        assert_optimum(found.objective, best(&town.costs(&junctions, None), p, largest), seed);
    }
    assert_eq!(methods.len(), 2, "{methods:?}");
}

#[test]
fn a_facility_on_a_walk_or_at_a_home_fails_as_a_start_and_as_a_result() {
    let network = Town::random(1).network(None);
    let home = network.vertex("h0").unwrap();
    let walk = network.edges().find(|edge| edge.u == home).unwrap();
    let spec = Center::new(&network, 1).try_into().unwrap();
    let response = api::solve(Request::new(spec, network.clone().into())).unwrap();
    let mut result: Value = serde_json::from_str(&response.to_json()).unwrap();
    let on_walk = json!({"u": "h0", "v": network.id(walk.v), "offset": walk.weight / 4.0});
    for (facility, cause) in [(on_walk, "walk"), (json!({"vertex": "h0"}), "no site")] {
        result["facilities"] = json!([facility]);
        let (text, data) = (result.to_string(), Data::from(network.clone()));
        let verdict = api::verify(&text, data, &ReadOptions::default()).unwrap();
        assert!(verdict.reason().contains(cause), "{verdict}");
        let request = json!({"problem": "center", "p": 1, "start": result}).to_string();
        let request = Request::from_json(&request, network.clone().into()).unwrap();
        let refusal = api::solve(request).unwrap_err();
        assert!(refusal.to_string().contains("h0"), "{refusal}");
    }
}

#[test]
fn on_the_globe_the_walk_is_the_least_great_circle_distance_to_any_road() {
    let unit = |[x, y]: Point| {
        let (x, y) = (x.to_radians(), y.to_radians());
        [y.cos() * x.cos(), y.cos() * x.sin(), y.sin()]
    };
    let kilometres = |a: [f64; 3], b: [f64; 3]| {
        let norm = b.iter().map(|own| own * own).sum::<f64>().sqrt();
        let chord = (0..3).map(|axis| (a[axis] - b[axis] / norm).powi(2)).sum::<f64>().sqrt();
        2.0 * 6371.0088 * (chord / 2.0).asin()
    };
    // A town, a country, the far north, and both sides of the 180th meridian.
    for (seed, [x, y], size) in [
        (0, [8.5, 47.3], 0.02),
        (1, [0.0, 40.0], 20.0),
        (2, [20.0, 84.0], 5.0),
        (3, [179.9, -17.0], 0.2),
    ] {
        let random = &mut seeded(seed);
        let mut point = || -> Point {
            let east: f64 = x + random.random_range(0.0..size);
            [if east > 180.0 { east - 360.0 } else { east }, y + random.random_range(0.0..size)]
        };
        let roads: Vec<[Point; 2]> = (0..12).map(|_| [point(), point()]).collect();
        let homes: Vec<Point> = (0..40).map(|_| point()).collect();
        let file = json!({"type": "MultiLineString", "coordinates": roads}).to_string();
        let read = read_bytes("roads", file.as_bytes(), &ReadOptions::default()).unwrap().network;
        let network = read.with_places(&Places::new().clients(named("h", &homes))).unwrap();
        let total = |network: &Network| network.edges().map(|edge| edge.weight).sum::<f64>();
        let mut walks = 0.0;
        for (id, home) in named("h", &homes) {
            let to_road = |road: &[Point; 2]| {
                let [a, b] = road.map(unit);
                let at =
                    |t: f64| kilometres(unit(home), [0, 1, 2].map(|i| a[i] + t * (b[i] - a[i])));
                let (mut low, mut high) = (0.0, 1.0);
                for _ in 0..80 {
                    let third = (high - low) / 3.0;
                    if at(low + third) < at(high - third) { high -= third } else { low += third }
                }
                at(low)
            };
            let right = roads.iter().map(to_road).fold(f64::INFINITY, f64::min);
            let walk = network.edges().find(|edge| network.id(edge.u) == Some(&id)).unwrap().weight;
            assert!((walk - right).abs() < 1e-7, "seed {seed}: {id} walks {walk}, not {right}");
            walks += walk;
        }
        assert!(is_close(total(&network), total(&read) + walks));
    }
}
