//! Resolves a model's side data: files are read, and ids become the network's vertex numbers.

use std::collections::BTreeMap;

use super::read::{Input, read_edge_ends, read_list_of, read_numbers, read_values_of};
use crate::graph::{Members, Role, VertexKind};
use crate::message::option;
use crate::solve::side_data::{EdgeSet, Meaning, SideData, Vertex, VertexSet, VertexValues};
use crate::text::shown;
use crate::{Error, Network, Result};

/// Resolves the field with the keyword `name`. Notes go into `input`.
pub(crate) fn resolve(name: &str, data: SideData<'_>, input: &mut Input) -> Result<()> {
    let network = &input.network;
    match data {
        SideData::Values { values, meaning } => {
            let members = network.members(meaning.role);
            let (source, given) = match values {
                VertexValues::ByNumber(_) => return Ok(()),
                VertexValues::ById(by_id) => {
                    (option(name), numbered(name, by_id, meaning, members)?)
                }
                VertexValues::File(path) => {
                    let file = (path.as_path(), input.side_files.get(path));
                    (shown(path), read_values_of(file, members, meaning.noun)?)
                }
            };
            let Meaning { noun, default, default_in_words, .. } = *meaning;
            let (given, [_, owners]) = (&given[members.range()], members.nouns());
            let is_listed = |vertex: usize| network.kind(vertex) == VertexKind::Own;
            let missing =
                (0..given.len()).filter(|&at| given[at].is_none() && is_listed(at)).count();
            if missing > 0 {
                input.note(format!(
                    "{source} gives no {noun} for {missing} of the {owners}, so {default_in_words}"
                ));
            }
            *values = VertexValues::ByNumber(given.iter().map(|x| x.unwrap_or(default)).collect());
        }
        SideData::Set { set, may_be_dropped } => {
            *set = VertexSet::ByNumber(match set {
                VertexSet::ByNumber(_) => return Ok(()),
                VertexSet::File(path) => read_list_of((path, input.side_files.get(path)), network)?,
                VertexSet::ById(ids) => {
                    let ids = rejoined(ids, network);
                    let kept = ids.iter().filter(|id| !(may_be_dropped && network.was_dropped(id)));
                    kept.map(|id| vertex(name, id, network.members(Role::Site)))
                        .collect::<Result<_>>()?
                }
            });
        }
        SideData::Vertex(given) => {
            if let Vertex::ById(id) = given {
                *given = Vertex::ByNumber(vertex(name, id, network.members(Role::Client))?);
            }
        }
        SideData::Edges(set) => {
            let end = |id: &String| vertex(name, id, network.members(Role::Client));
            *set = EdgeSet::ByNumber(match set {
                EdgeSet::ByNumber(_) => return Ok(()),
                EdgeSet::File(path) => read_edge_ends(path, network)?,
                EdgeSet::ById(pairs) => {
                    let is_kept = |(u, v): &&(String, String)| {
                        !network.was_dropped(u) && !network.was_dropped(v)
                    };
                    let ends = pairs.iter().filter(is_kept).map(|(u, v)| Ok((end(u)?, end(v)?)));
                    ends.collect::<Result<_>>()?
                }
            });
        }
        SideData::Numbers { file, numbers } => {
            if let Some(path) = file.take() {
                *numbers = read_numbers(path)?;
            }
        }
    }
    Ok(())
}

fn numbered(
    name: &str,
    by_id: &BTreeMap<String, f64>,
    Meaning { noun, .. }: &Meaning,
    members: Members<'_>,
) -> Result<Vec<Option<f64>>> {
    let (network, [owner, _]) = (members.network, members.nouns());
    let mut values = vec![None; network.vertex_count()];
    for (id, &value) in by_id.iter().filter(|(id, _)| !network.was_dropped(id)) {
        if value < 0.0 {
            return Err(Error::Invalid(format!(
                "the {noun} of the {owner} {id:?} is {value}; give a finite number that is not \
                 negative"
            )));
        }
        // Adding 0 turns -0 into 0.
        if values[vertex(name, id, members)?].replace(value + 0.0).is_some() {
            let name = option(name);
            return Err(Error::option(format!(
                "{name} has the {owner} {id:?} twice; give it once"
            )));
        }
    }
    Ok(values)
}

/// Puts ids with a comma in them, such as `Troy, NY`, together again after a list of them was split
/// at its commas. A list of ids that all exist stays as it is.
fn rejoined(mut parts: &[String], network: &Network) -> Vec<String> {
    const MOST_PARTS: usize = 8;
    let is_id = |id: &str| network.site(id).or_else(|| network.site(id.trim())).is_some();
    if parts.iter().all(|part| is_id(part)) {
        return parts.to_vec();
    }
    let mut ids = Vec::new();
    while !parts.is_empty() {
        let mut counts = 2..=parts.len().min(MOST_PARTS);
        let count = counts.rfind(|&count| is_id(&parts[..count].join(","))).unwrap_or(1);
        ids.push(parts[..count].join(","));
        parts = &parts[count..];
    }
    ids
}

/// The vertex with this id, which may have been typed with spaces around it.
fn vertex(name: &str, id: &str, members: Members<'_>) -> Result<usize> {
    members.find(id).or_else(|| members.find(id.trim())).ok_or_else(|| {
        let (name, example) = (option(name), members.first_id());
        let (input, [noun, _]) = (members.owner(), members.nouns());
        Error::option(match members.network.was_dropped(id) {
            true => format!("{name} names {id:?}, which is outside the largest component"),
            false => format!(
                "{name} names {id:?}, but {input} has no such {noun}; use its ids, such as \
                 {example:?}"
            ),
        })
    })
}
