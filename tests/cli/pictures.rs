//! `--plot`: what each kind of picture shows, and where.

use quick_xml::events::Event;

use crate::Folder;

const SQUARE: &str = "u,v,length\na,b,1\nb,c,6\nc,d,2\nd,a,8\nb,e,1\nb,f,1\n";

/// The picture, which must be sound XML.
fn plot(problem: &str, network: &str) -> String {
    let folder = Folder::new().with("n", network);
    let run = folder.run(&format!("solve {problem} n --threads 1 --plot p.svg"));
    assert!(matches!(run.status, 0 | 3), "{}", run.err);
    let svg = folder.read("p.svg");
    let mut reader = quick_xml::Reader::from_str(&svg);
    while reader.read_event().unwrap() != Event::Eof {}
    assert!(!svg.contains("NaN") && !svg.contains("\"inf"), "{svg}");
    svg
}

/// The centres of the first circles, which are the vertices in their order.
fn circles(svg: &str, count: usize) -> Vec<[f64; 2]> {
    let centre = |line: &str| [1, 3].map(|at| line.split('"').nth(at).unwrap().parse().unwrap());
    svg.lines().filter(|line| line.starts_with("<circle")).take(count).map(centre).collect()
}

#[test]
fn each_problem_has_its_title_and_legend() {
    for (problem, texts) in [
        ("mbv", ["Branch vertices: 1 (optimal)", "branch vertex", "network"]),
        ("leaves", ["Leaves: 3 (optimal)", "leaf", "tree"]),
        ("diameter --max-diameter 3", ["centre", "a longest path (3 edges)", "tree"]),
        ("hops --root a --max-hops 2", ["root", "centre", "tree"]),
        ("ordered --objective range", ["Sorted weights", "lightest (1)", "heaviest (6)"]),
        ("center -p 1", ["facility inside an edge", "service areas, by colour", "network"]),
        ("median -p 2", ["facility", "farthest client (distance 2)", "network"]),
        ("max-cover --radius 1 -p 1", ["client beyond the radius", "facility", "network"]),
        ("cover --radius 1", ["Objective of cover, radius 1: 2 (optimal)", "facility", "network"]),
        ("diameter --max-diameter 1", ["network", "a", "f"]),
    ] {
        let svg = plot(problem, SQUARE);
        assert!(
            texts.iter().all(|text| svg.contains(&format!(">{text}</text>"))),
            "{problem}: {svg}"
        );
    }
}

#[test]
fn a_degree_of_longitude_is_half_as_wide_at_latitude_60_and_north_is_up() {
    for [west, east] in [[10, 12], [179, -179]] {
        let table = format!("id,lon,lat\na,{west},59.5\nb,{east},59.5\nc,{west},60.5\n");
        let [a, b, c] = circles(&plot("mbv", &table), 3)[..] else { panic!() };
        assert!(b[0] > a[0] && ((b[0] - a[0]) - (a[1] - c[1])).abs() < 0.5, "{a:?} {b:?} {c:?}");
    }
}

#[test]
fn the_layout_unfolds_a_long_path_and_is_the_same_each_time() {
    let path: String = (0..2000).map(|vertex| format!("v{vertex} v{}\n", vertex + 1)).collect();
    let svg = plot("mbv", &path);
    let points = circles(&svg, 2001);
    assert!((points[0][0] - points[2000][0]).abs() > 700.0, "{:?}", [points[0], points[2000]]);
    assert_eq!(svg, plot("mbv", &path));
}

#[test]
fn degenerate_networks_are_drawn_on_the_page() {
    for network in
        ["id,x,y\na,1,1\n", "id,x,y\na,1,1\nb,1,1\n", "u,v,weight\na,b,0\n", "u,v\na,b\nx,y\n"]
    {
        for problem in
            ["mbv", "diameter --max-diameter 2", "ordered --objective sum", "center -p 2"]
        {
            let points = circles(&plot(problem, network), 1);
            assert!(points[0].iter().all(|at| (0.0..=900.0).contains(at)), "{problem}: {network}");
        }
    }
}
