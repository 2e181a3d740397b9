//! The solution of a JSON result, as a start for another run.

use std::path::Path;

use serde::Deserialize;
use serde_json::Value;

use super::read::read_text;
use crate::graph::Role;
use crate::problems::location::Facility;
use crate::{Edge, Error, Network, Result, Start};

#[derive(Deserialize)]
struct Solution {
    tree: Option<Vec<Link>>,
    #[serde(default)]
    input_indices: Vec<usize>,
    facilities: Option<Vec<Place>>,
}

#[derive(Deserialize)]
struct Link {
    u: Value,
    v: Value,
    weight: Option<f64>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a facility needs a vertex, or u, v and an offset")]
enum Place {
    At { vertex: Value },
    Inside { u: Value, v: Value, offset: f64 },
}

impl Start {
    /// Reads the `facilities` of a JSON result, or its `tree` if it has none. Other fields are
    /// passed over, so the result may be of another problem or other weights.
    pub fn load(path: impl AsRef<Path>, network: &Network) -> Result<Self> {
        let path = path.as_ref();
        parse(&read_text(path)?, network).map_err(|cause| {
            let cause = format!("this is no solution to start from: {cause}");
            Error::input(&path.to_string_lossy(), None, &cause)
        })
    }

    pub(crate) fn from_json(text: &str, network: &Network) -> Result<Self, String> {
        parse(text, network)
    }
}

fn parse(text: &str, network: &Network) -> Result<Start, String> {
    let vertex = |id: &Value| {
        let id = id.as_str().map_or_else(|| id.to_string(), str::to_owned);
        let sites = network.members(Role::Site);
        sites.find(&id).ok_or_else(|| sites.unknown(&id))
    };
    let edge = |u, v, weight| Ok::<_, String>(Edge::new(vertex(u)?, vertex(v)?, weight));
    match &serde_json::from_str(text).map_err(|error| error.to_string())? {
        Solution { facilities: Some(places), .. } => {
            let mut facilities = Vec::new();
            for place in places {
                facilities.push(match place {
                    Place::At { vertex: id } => Facility::Vertex(vertex(id)?),
                    Place::Inside { u, v, offset } => {
                        Facility::OnEdge { edge: edge(u, v, 0.0)?, offset: *offset }
                    }
                });
            }
            Ok(Start::facilities(facilities))
        }
        Solution { tree: Some(links), input_indices, .. } => {
            let edges = links.iter().map(|link| edge(&link.u, &link.v, link.weight.unwrap_or(0.0)));
            let edges = edges.collect::<Result<Vec<_>, _>>()?;
            Ok(if links.iter().all(|link| link.weight.is_some()) {
                let indices = network.edges_at(input_indices).into_iter().map_while(|own| own);
                Start::indexed(&edges, &Vec::from_iter(indices))
            } else {
                Start::tree(edges.iter().map(|edge| (edge.u, edge.v)))
            })
        }
        _ => Err("it has no tree and no facilities".into()),
    }
}
