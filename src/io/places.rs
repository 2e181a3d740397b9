//! Joins the places of a model's side tables to the network, and puts the vertices that they have
//! become in the place of those tables.

use std::collections::HashMap;

use super::read::{Input, PlaceTable, SideTable, load_side_file, read_side_table};
use crate::graph::{Joined, Places, Point, Role, Surface};
use crate::message::option;
use crate::solve::side_data::{SideData, VertexSet, VertexValues};
use crate::text::{Number, counted, shown};
use crate::{Network, Result};

/// A table of places, with the field of the model that named it.
struct Listed<'m> {
    file: String,
    role: Role,
    table: Box<PlaceTable>,
    field: SideData<'m>,
}

/// Where a row of a table ends up.
#[derive(Clone, Copy)]
enum Slot {
    Vertex(usize),
    /// Its number among the places of a role.
    Place(Role, usize),
}

/// Returns the places, if there are any, as a result records them.
pub(crate) fn join(
    fields: Vec<(&'static str, SideData<'_>)>,
    walk_cost: Option<f64>,
    input: &mut Input,
) -> Result<Option<Places>> {
    let (mut listed, mut others) = (Vec::new(), Vec::new());
    for (_, field) in fields {
        match read(&field, input)? {
            Some((file, role, table)) => listed.push(Listed { file, role, table, field }),
            None => others.push(field),
        }
    }
    let mut places = Places { walk_cost, ..Places::default() };
    places.in_degrees = listed.iter().any(|own| own.table.in_degrees);
    let slots = gather(&mut listed, &mut places, &input.network);
    for Listed { file, table, .. } in &listed {
        let size = format!("{file} has {}", counted(table.list.len(), "place", "places"));
        input.note([&[size], &table.notes[..]].concat().join(", "));
    }
    let first = input.network.vertex_count();
    let has_places = !(places.clients.is_empty() && places.sites.is_empty());
    if has_places {
        // A list of numbers has one for each vertex as it was.
        others.into_iter().try_for_each(|field| field.name_vertices(&input.network))?;
        let joined = input.network.join(&places)?;
        describe_walks(&joined).into_iter().for_each(|note| input.note(note));
        places.walk_cost = joined.walk_cost;
        places.in_degrees = joined.network.is_geographic();
        input.take_joined(joined.network);
    } else if walk_cost.is_some() {
        input.note(format!("no table lists places, so {} is unused", option("walk_cost")));
    }
    let vertex = |slot: &Slot| match *slot {
        Slot::Vertex(vertex) => vertex,
        Slot::Place(Role::Client, place) => first + place,
        Slot::Place(Role::Site, place) => first + places.clients.len() + place,
    };
    for (Listed { table, field, .. }, slots) in listed.into_iter().zip(slots) {
        match field {
            SideData::Values { values, meaning } => {
                let mut all = vec![meaning.default; input.network.vertex_count()];
                slots.iter().zip(table.values).for_each(|(slot, value)| all[vertex(slot)] = value);
                *values = VertexValues::ByNumber(all);
            }
            SideData::Set { set, .. } => *set = slots.iter().map(vertex).collect(),
            _ => {}
        }
    }
    Ok(has_places.then_some(places))
}

/// The places in a field's file, if it lists any. The file's content is kept for the other readers.
fn read(field: &SideData, input: &mut Input) -> Result<Option<(String, Role, Box<PlaceTable>)>> {
    let (path, role, what) = match field {
        SideData::Values { values: VertexValues::File(path), meaning } => {
            (path, meaning.role, Some(meaning.noun))
        }
        SideData::Set { set: VertexSet::File(path), .. } => (path, Role::Site, None),
        _ => return Ok(None),
    };
    if !input.side_files.contains_key(path) {
        input.side_files.insert(path.clone(), load_side_file(path)?);
    }
    let (file, members) = (shown(path), input.network.members(role));
    match read_side_table(&file, &input.side_files[path], members, what)? {
        SideTable::Places(table) => return Ok(Some((file, role, table))),
        SideTable::Vertices { note: Some(note) } => input.note(format!("in {file} {note}")),
        SideTable::Vertices { note: None } => {}
    }
    Ok(None)
}

/// Fills `places`, and returns where each table's rows are. A row with the id and the coordinates
/// of a vertex or of an earlier row is that one. If another id is taken, all of the table's get
/// their role as a prefix.
fn gather(listed: &mut [Listed], places: &mut Places, network: &Network) -> Vec<Vec<Slot>> {
    let key = |point: Point| point.map(|coordinate| (coordinate + 0.0).to_bits());
    let mut known: HashMap<(&str, [u64; 2]), Slot> = HashMap::new();
    let mut taken = std::collections::HashSet::new();
    let (mut all, count) = (Vec::new(), listed.len());
    for (index, Listed { role, table, .. }) in listed.iter_mut().enumerate() {
        let PlaceTable { list, has_ids, notes, .. } = &mut **table;
        let same = |(id, point): (&str, Point)| {
            let vertex = network.vertex(id).filter(|&own| network.coordinates(own) == Some(point));
            let vertex = vertex.filter(|_| *has_ids).map(Slot::Vertex);
            vertex.or_else(|| known.get(&(id, key(point))).copied())
        };
        let found: Vec<Option<Slot>> = list.entries().map(same).collect();
        let new_ids = || list.ids.iter().zip(&found).filter(|(_, slot)| slot.is_none());
        let is_taken = |id: &str| {
            network.vertex(id).is_some() || network.was_dropped(id) || taken.contains(id)
        };
        let (word, mut prefix) =
            (if *role == Role::Client { "client:" } else { "site:" }, String::new());
        while new_ids()
            .any(|(id, _)| (!*has_ids && prefix.is_empty()) || is_taken(&format!("{prefix}{id}")))
        {
            prefix.push_str(word);
        }
        if let Some((id, _)) = new_ids().next().filter(|_| !prefix.is_empty()) {
            notes.push(format!("which get ids such as \"{prefix}{id}\""));
            notes.rotate_right(1);
        }
        let joining = if *role == Role::Client { &mut places.clients } else { &mut places.sites };
        let mut slots = Vec::new();
        for (row, ((id, point), found)) in list.entries().zip(found).enumerate() {
            let slot = found.unwrap_or(Slot::Place(*role, joining.len()));
            if found.is_none() {
                joining.push(format!("{prefix}{id}"), point, list.label(row));
            }
            // No later table looks at the last one.
            if found.is_none() && index + 1 < count {
                taken.insert(format!("{prefix}{id}"));
                known.insert((id, key(point)), slot);
            }
            slots.push(slot);
        }
        all.push(slots);
    }
    all
}

fn describe_walks(Joined { network, walk_cost, longest_walk }: &Joined) -> Option<String> {
    let (cost, (place, walk)) = walk_cost.zip(*longest_walk)?;
    let surface = if network.is_geographic() { Surface::Globe } else { Surface::Plane };
    let unit = if surface == Surface::Globe { "metre" } else { "unit of the coordinates" };
    let rate = match cost {
        1.0 if surface == Surface::Plane => String::new(),
        _ => format!(", at {} for each {unit} ({} sets that)", Number(cost), option("walk_cost")),
    };
    let (walk, id) = (Number(format!("{walk:.3e}").parse().unwrap_or(walk)), network.id(place)?);
    Some(format!("the longest walk to an edge is {walk}, from {id:?}{rate}"))
}
