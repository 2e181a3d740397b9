//! The keywords of the reading and search options, which all problems share.

use std::time::Duration;

use bytesize::ByteSize;
use serde_json::{Map, Value, json};

use crate::engine::Order;
use crate::io::ReadOptions;
use crate::solve::keywords::{Keywords, Parsed, count, from_text, named, one_of, switch, text};
use crate::solve::spec::keywords_of;
use crate::{Cancel, Error, Result, Settings};

/// The parameter by which a result says that plug-ins have kept the parallel edges.
pub(super) const PARALLEL_EDGES: &str = "keep_parallel_edges";

pub(crate) fn parse(json: &str) -> Result<Keywords> {
    let refuse = |cause| Error::Invalid(format!("the options are no JSON object: {cause}"));
    serde_json::from_str(json).map(Keywords).map_err(refuse)
}

pub(super) fn reading_from_json(json: &str) -> Result<ReadOptions> {
    let mut given = parse(json)?;
    let reading = take_reading(&mut given)?;
    given.finish("reading")?;
    Ok(reading)
}

pub(super) fn take_reading(given: &mut Keywords) -> Result<ReadOptions> {
    Ok(ReadOptions {
        format: given.take("format", named)?,
        weight: given.take("weight", text)?,
        distance: given.take("distance", named)?,
        direction: given.take("direction", named)?,
        columns: given.take("columns", pair)?,
        id: given.take("id", text)?,
        sheet: given.take("sheet", text)?,
        demand_column: given.take("demand_column", text)?,
        instance: given.take("instance", count)?,
        largest_component: given.take_or_default("largest_component", switch)?,
        fill_coordinates: given.take_or_default("fill_coordinates", switch)?,
        ..ReadOptions::default()
    })
}

/// The options that the caller has set, as a result's parameters record them.
pub(super) fn reading_keywords(reading: &ReadOptions) -> Map<String, Value> {
    let ReadOptions { needs_weights, keep_parallel_edges, .. } = *reading;
    let defaults =
        keywords_of(&ReadOptions { needs_weights, keep_parallel_edges, ..ReadOptions::default() });
    let mut keywords = keywords_of(reading);
    keywords.retain(|name, value| defaults.get(name) != Some(value));
    keywords
}

pub(super) fn take_settings(given: &mut Keywords) -> Result<Settings> {
    Ok(Settings {
        time_limit: given.take("time_limit", from_text(seconds))?,
        node_limit: given.take("node_limit", count)?,
        gap: given.take_or_default("gap", from_text(fraction))?,
        memory_limit: given.take("memory_limit", from_text(bytes))?,
        threads: given.take("threads", count)?,
        seed: given.take_or_default("seed", count)?,
        deterministic: given.take_or_default("deterministic", switch)?,
        node_order: given.take_or_default("node_order", one_of(Order::ALL))?,
        cancel: Cancel::default(),
    })
}

pub(super) fn settings_keywords(settings: &Settings) -> Map<String, Value> {
    let Settings {
        time_limit,
        node_limit,
        gap,
        memory_limit,
        threads,
        seed,
        deterministic,
        node_order,
        cancel: _,
    } = *settings;
    keywords_of(&json!({
        "time_limit": time_limit.map(|limit| limit.as_secs_f64()),
        "node_limit": node_limit,
        "gap": gap,
        "memory_limit": memory_limit.map(|bytes| format!("{bytes}B")),
        "threads": threads,
        "seed": seed,
        "deterministic": deterministic,
        "node_order": node_order,
    }))
}

pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds >= 0.0);
    let seconds = seconds.ok_or("expected a number of seconds, 0 or more")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

pub(super) fn number(text: &str) -> Result<f64, &'static str> {
    text.parse().map_err(|_| "expected a number")
}

/// A number, or a percentage.
pub(crate) fn fraction(text: &str) -> Result<f64, &'static str> {
    let (number, whole) = text.strip_suffix('%').map_or((text, 1.0), |number| (number, 100.0));
    let number: f64 = number.trim().parse().map_err(|_| "expected a number such as 0.05 or 5%")?;
    Ok(number / whole)
}

/// A size with its unit. A bare number is megabytes.
pub(crate) fn bytes(text: &str) -> Result<u64, &'static str> {
    let unit = if text.parse::<f64>().is_ok() { "MB" } else { "" };
    let size = format!("{text}{unit}").parse::<ByteSize>().ok().filter(|size| size.as_u64() > 0);
    Ok(size.ok_or("expected a size above 0, such as 300MB or 4GB")?.as_u64())
}

/// The two names in `FROM,TO`.
pub(crate) fn two_names(text: &str) -> Result<[String; 2], &'static str> {
    match text.split(',').collect::<Vec<_>>()[..] {
        [from, to] => Ok([from, to].map(|name| name.trim().to_owned())),
        _ => Err("give two columns with a comma between them, such as from,to or 1,3"),
    }
}

fn pair(value: &Value) -> Parsed<[String; 2]> {
    match value.as_array().map(Vec::as_slice) {
        Some([from, to]) => Ok([text(from)?, text(to)?]),
        Some(_) => Err("expected two columns".into()),
        None => from_text(two_names)(value),
    }
}
