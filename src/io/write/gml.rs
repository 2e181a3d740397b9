//! GML, laid out as NetworkX expects it.
//!
//! A GML `id` is a 32-bit number, and NetworkX keys vertices by `label`, which must not repeat. So
//! the input's id goes into `label`, and the input's label into `name`.

use std::io::{self, Write};

use super::annotated::{Annotated, Field, Fields};
use crate::io::escape;

pub(super) fn write(graph: &Annotated, out: &mut dyn Write) -> io::Result<()> {
    let vertices = 0..graph.network.vertex_count();
    let own_number = |vertex| {
        let id = graph.key(vertex);
        id.parse::<i32>().ok().filter(|number| number.to_string() == id)
    };
    let own_numbers: Option<Vec<i32>> = vertices.clone().map(own_number).collect();
    let numbers = own_numbers.unwrap_or_else(|| vertices.map(|vertex| vertex as i32).collect());
    writeln!(out, "graph [\n  directed 0")?;
    write_fields(&graph.summary, "  ", out)?;
    for (vertex, mut fields) in graph.vertices() {
        fields.iter_mut().filter(|field| field.0 == "label").for_each(|field| field.0 = "name");
        let key = graph.key(vertex);
        let (number, id) = (numbers[vertex], escape::gml(&key));
        writeln!(out, "  node [\n    id {number}\n    label \"{id}\"")?;
        write_fields(&fields, "    ", out)?;
        writeln!(out, "  ]")?;
    }
    for (edge, fields) in graph.edges() {
        writeln!(out, "  edge [\n    source {}\n    target {}", numbers[edge.u], numbers[edge.v])?;
        write_fields(&fields, "    ", out)?;
        writeln!(out, "  ]")?;
    }
    writeln!(out, "]")
}

fn write_fields(fields: &Fields, indent: &str, out: &mut dyn Write) -> io::Result<()> {
    for &(name, field) in fields {
        let value = match field {
            Field::Text(text) => format!("\"{}\"", escape::gml(text)),
            Field::Count(count) => count.to_string(),
            Field::Flag(flag) => u8::from(flag).to_string(),
            // A real needs its decimal point, before an exponent too.
            Field::Real(number) => match format!("{:?}", number.0) {
                text if text.contains('.') => text,
                text => text.replace('e', ".0e"),
            },
        };
        writeln!(out, "{indent}{} {value}", key(name))?;
    }
    Ok(())
}

/// A key starts with a letter, and goes on with letters, digits and underscores.
fn key(name: &str) -> String {
    let plain = name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
    match plain.starts_with(|letter: char| letter.is_ascii_alphabetic()) {
        true => plain,
        false => format!("input_{plain}"),
    }
}
