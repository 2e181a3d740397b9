//! A response as an SVG picture: the network in grey, the solution on top, a title and a legend.

mod chart;
mod curves;
mod labels;
mod layout;
mod legend;
mod page;
mod places;
mod scene;
mod search_tree;
mod service;
mod svg;

use std::path::Path;

use serde_json::Value;

pub(crate) use self::curves::{Curve, bounds_over_time, performance_profile};
use self::legend::legend;
use self::page::{HEADER, MARGIN, WIDTH, short};
use self::scene::Scene;
pub(crate) use self::search_tree::{MOST_TREE_NODES, TreeNode, search_tree};
use self::svg::{INK, MUTED, Svg};
use super::Input;
use super::response::Response;
use crate::engine::Limits;
use crate::solve::description::Focus;
use crate::text::{counted, readable};
use crate::{Network, Status};

/// More vertices than this would be a blot, in a file that few viewers open.
const MOST_VERTICES: usize = 200_000;

pub(crate) fn check_size(network: &Network) -> Result<(), String> {
    match network.vertex_count() {
        ..=MOST_VERTICES => Ok(()),
        _ => Err(format!("a picture holds at most {MOST_VERTICES} vertices")),
    }
}

pub(crate) fn draw(input: &Input, response: &Response, limits: &Limits) -> String {
    let (title, mut svg) = (title(response), Svg::default());
    svg.text([MARGIN, 36.0], 19.0, INK, r#"font-weight="bold""#, &title);
    svg.text([MARGIN, 58.0], 13.0, MUTED, "", &subtitle(input, response));
    let places = places::find(&input.network, &response.description, HEADER, limits);
    let mut scene = Scene::draw(&input.network, response, &places, &mut svg);
    labels::draw(&mut scene, places.top..places.bottom);
    let symbols = scene.legend;
    let mut bottom = legend(symbols, places.bottom, &mut svg);
    if matches!(response.description.focus, Focus::Weights)
        && !response.description.edges.is_empty()
    {
        bottom = chart::draw(&response.description.edges, bottom, &mut svg);
    }
    svg.finish(&title, [WIDTH, bottom])
}

fn title(response: &Response) -> String {
    let parameter = |name| match response.parameter(name) {
        Some(Value::String(text)) => text.replace('-', " "),
        Some(value) => value.to_string(),
        None => "given coefficients".into(),
    };
    let goal = match response.problem() {
        "branch-vertices" if response.parameter("vertex_costs").is_some() => {
            "Cost of branch vertices".into()
        }
        "branch-vertices" => "Branch vertices".into(),
        "degree-sum" => "Degree sum of branch vertices".into(),
        "leaves" => "Leaves".into(),
        "tree" => "Tree weight".into(),
        "diameter" => format!("Diameter at most {}, tree weight", parameter("max_diameter")),
        "hops" => format!("Hops at most {}, tree weight", parameter("max_hops")),
        "ordered" => format!("Ordered tree, {}", parameter("objective")),
        "center" => format!("Radius of the {}-center", parameter("p")),
        "median" => format!("Cost of the {}-median", parameter("p")),
        other => {
            let numbers =
                ["p", "radius"].into_iter().filter(|name| response.parameter(name).is_some());
            let stated: String =
                numbers.map(|name| format!(", {name} {}", parameter(name))).collect();
            format!("Objective of {other}{stated}")
        }
    };
    match (response.status, response.objective) {
        (Status::Optimal, Some(value)) => format!("{goal}: {} (optimal)", short(value)),
        (_, Some(value)) => format!("{goal}: {} (not proven)", short(value)),
        (Status::Infeasible, _) => format!("{goal}: infeasible"),
        _ => format!("{goal}: no solution found"),
    }
}

fn subtitle(input: &Input, response: &Response) -> String {
    let file = Path::new(&input.name).file_name().unwrap_or_default().to_string_lossy();
    let vertices = counted(input.network.vertex_count() as u64, "vertex", "vertices");
    let edges = match input.network.is_complete() {
        true => "every pair joined".into(),
        false => counted(input.network.edge_count() as u64, "edge", "edges"),
    };
    let size = match input.network.table() {
        Some(_) => input.size(),
        None if input.network.has_places() => {
            let places = input.network.kinds.all.iter().filter(|kind| kind.is_place());
            format!("{}, {}", input.size(), counted(places.count(), "place", "places"))
        }
        None => format!("{vertices}, {edges}"),
    };
    let bound = response.bound.filter(|_| response.status != Status::Optimal);
    let bound = bound.map(|bound| format!("; lower bound {}", short(bound))).unwrap_or_default();
    format!("{}: {size}{}{bound}", readable(&file), limits_in_words(response))
}

/// The side constraints that the map does not show.
fn limits_in_words(response: &Response) -> String {
    let given = |name| response.parameter(name);
    let budgets = given("budget").and_then(Value::as_object).into_iter().flatten();
    let limits = [
        given("degree_limit").map(|limit| format!("degree ≤ {limit}")),
        given("degree_limits").map(|_| "degree limits by vertex".into()),
        given("max_branch_vertices").map(|limit| format!("branch vertices ≤ {limit}")),
    ];
    let budgets = budgets.map(|(name, most)| format!("{} ≤ {most}", readable(name)));
    limits.into_iter().flatten().chain(budgets).map(|limit| format!("; {limit}")).collect()
}
