//! A JSON result read back, so that it can be drawn or written in another format.

use std::sync::Arc;

use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::content::{Response, Statement};
use super::json::SCHEMA;
use crate::engine::Statistics;
use crate::io::read::Input;
use crate::io::used_files::UsedFiles;
use crate::solve::description::{Description, Field, Focus, Service};
use crate::solve::{Alternative, Assignment, Facility};
use crate::{Edge, Error, Network, Result, Start};

#[derive(Deserialize)]
struct Stored {
    schema: u32,
    problem: String,
    parameters: Map<String, Value>,
    method: String,
    status: String,
    stopped_by: Option<String>,
    objective: Option<f64>,
    bound: Option<f64>,
    tree: Option<Vec<TreeEdge>>,
    input_indices: Option<Vec<usize>>,
    #[serde(default)]
    alternatives: Vec<NextBest>,
    branch_vertices: Option<Vec<String>>,
    leaves: Option<Vec<String>>,
    centre: Option<Vec<String>>,
    longest_path: Option<Vec<String>>,
    statistic: Option<String>,
    assignments: Option<Vec<Served>>,
    components: Option<Vec<Vec<String>>>,
    clients: Option<Vec<String>>,
    notes: Vec<String>,
    stats: Cost,
}

#[derive(Deserialize)]
struct NextBest {
    objective: f64,
    proven: bool,
    tree: Vec<TreeEdge>,
    input_indices: Option<Vec<usize>>,
}

#[derive(Deserialize)]
struct TreeEdge {
    u: String,
    v: String,
    weight: f64,
}

#[derive(Deserialize)]
struct Served {
    vertex: String,
    facility: usize,
    distance: f64,
}

#[derive(Deserialize)]
struct Cost {
    seconds: f64,
    nodes: u64,
    threads: usize,
}

impl Response {
    /// Opens a JSON result, with the input that it is about and the files not to be replaced.
    pub(crate) fn open(json: &str, input: Option<Input>, files: UsedFiles) -> Result<Self> {
        let refuse =
            |cause: String| Error::Invalid(format!("the result cannot be opened: {cause}"));
        let stored: Stored =
            serde_json::from_str(json).map_err(|cause| refuse(cause.to_string()))?;
        if stored.schema > SCHEMA {
            return Err(refuse(format!("schema {} needs a newer Spanwright", stored.schema)));
        }
        let description = input.as_ref().map(|input| stored.describe(json, &input.network));
        let description = description.transpose().map_err(refuse)?.unwrap_or_default();
        let alternatives = input
            .iter()
            .flat_map(|input| stored.alternatives.iter().map(|own| own.describe(&input.network)));
        let alternatives = alternatives.collect::<Result<_, _>>().map_err(refuse)?;
        let Stored { problem, parameters, stats: Cost { seconds, nodes, threads }, .. } = stored;
        Ok(Self {
            statement: Arc::new(Statement { problem, parameters, input, files }),
            method: stored.method,
            status: stored.status.parse()?,
            stopped_by: stored.stopped_by.map(|name| name.parse()).transpose()?,
            objective: stored.objective,
            bound: stored.bound,
            description,
            alternatives,
            notes: stored.notes,
            statistics: Statistics { seconds, nodes, threads, ..Statistics::default() },
            is_interim: false,
            output_errors: Vec::new(),
            checkpoint_error: None,
            stored: RawValue::from_string(json.trim().into()).ok(),
        })
    }
}

impl Stored {
    fn describe(&self, json: &str, network: &Network) -> Result<Description, String> {
        let focus = self.focus(json, network)?;
        let mut description = match (&self.tree, &focus) {
            (Some(tree), _) => spanning_tree(tree, &self.input_indices, network)?,
            (None, Focus::Service(service)) => {
                Description { edges: service.forest(network), ..Description::default() }
            }
            (None, _) => Description::default(),
        };
        description.focus = focus;
        if let Some(ids) = &self.clients {
            let clients = ids.iter().map(|id| vertex(network, id)).collect::<Result<_, _>>()?;
            description.fields.insert("clients", Field::Vertices(clients));
        }
        Ok(description)
    }

    fn focus(&self, json: &str, network: &Network) -> Result<Focus, String> {
        let list = |ids: &Vec<String>| -> Result<Vec<usize>, String> {
            ids.iter().map(|id| vertex(network, id)).collect()
        };
        Ok(match self {
            Self { branch_vertices: Some(branches), leaves: Some(leaves), .. } => {
                Focus::Degrees { branch_vertices: list(branches)?, leaves: list(leaves)? }
            }
            Self { centre: Some(centre), longest_path: Some(path), .. } => {
                Focus::Depth { centre: list(centre)?, longest_path: list(path)? }
            }
            Self { statistic: Some(_), .. } => Focus::Weights,
            Self { problem, tree: Some(_), .. } if problem == "tree" => Focus::Weights,
            Self { assignments: Some(served), .. } => {
                let facilities = Start::from_json(json, network)?.facilities_in(network)?;
                Focus::Service(service(facilities, served, network)?)
            }
            Self { components: Some(components), .. } => {
                Focus::Components(components.iter().map(list).collect::<Result<_, _>>()?)
            }
            _ => Focus::Nothing,
        })
    }
}

impl NextBest {
    fn describe(&self, network: &Network) -> Result<Alternative<Description>, String> {
        let solution = spanning_tree(&self.tree, &self.input_indices, network)?;
        Ok(Alternative { solution, objective: self.objective, is_proven: self.proven })
    }
}

fn spanning_tree(
    tree: &[TreeEdge],
    places: &Option<Vec<usize>>,
    network: &Network,
) -> Result<Description, String> {
    let edge = |edge: &TreeEdge| {
        Ok(Edge::new(vertex(network, &edge.u)?, vertex(network, &edge.v)?, edge.weight))
    };
    let edges = tree.iter().map(edge).collect::<Result<Vec<_>, String>>()?;
    let places = places.as_deref().filter(|own| own.len() == edges.len()).unwrap_or_default();
    let indices: Option<Vec<_>> = network.edges_at(places).into_iter().collect();
    Ok(Description::of_spanning_tree(&edges, &indices.unwrap_or_default(), Focus::Nothing))
}

fn service(
    facilities: Vec<Facility>,
    served: &[Served],
    network: &Network,
) -> Result<Service, String> {
    let mut assignments = vec![None; network.vertex_count()];
    for &Served { vertex: ref id, facility, distance } in served {
        if facility >= facilities.len() {
            return Err(format!("there is no facility {facility}"));
        }
        assignments[vertex(network, id)?] = Some(Assignment { facility, distance });
    }
    Ok(Service { facilities, assignments })
}

fn vertex(network: &Network, id: &str) -> Result<usize, String> {
    network.vertex(id).ok_or_else(|| format!("the network has no vertex {id:?}"))
}
