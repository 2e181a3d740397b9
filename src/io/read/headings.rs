//! What the name of a column or an attribute says about its content.
//!
//! Each role has a few standard names. Beyond those a name is taken apart, so that `length_m`,
//! `StartNode` and `POINT_X` need no entry of their own.

use std::collections::HashMap;

/// The standard names of the weight, in any letter case.
pub(super) const WEIGHT_NAMES: [&str; 5] = ["weight", "length", "distance", "dist", "cost"];

/// The headings of a column of vertex ids, the likeliest first.
pub(super) const ID_NAMES: [&str; 8] =
    ["id", "vertex", "node", "vertexid", "nodeid", "point", "site", "osmid"];

pub(super) const LABEL_NAMES: [&str; 2] = ["name", "label"];
pub(super) const LONGITUDE_NAMES: [&str; 4] = ["longitude", "lon", "lng", "long"];
pub(super) const LATITUDE_NAMES: [&str; 2] = ["latitude", "lat"];

/// The standard headings of an edge's two ends.
pub(super) const ENDS: [[&str; 2]; 14] = [
    ["source", "target"],
    ["from", "to"],
    ["u", "v"],
    ["src", "dst"],
    ["source", "destination"],
    ["origin", "destination"],
    ["tail", "head"],
    ["node1", "node2"],
    ["vertex1", "vertex2"],
    ["sourceid", "targetid"],
    ["fromid", "toid"],
    ["fromnode", "tonode"],
    ["fromnodeid", "tonodeid"],
    ["initnode", "termnode"],
];

/// Whether a heading is one of some lower-case names, whatever its case, spaces and punctuation.
pub(super) fn is_one_of(heading: &str, names: &[&str]) -> bool {
    names.iter().any(|name| letters(heading).eq(name.chars()))
}

/// The letters and digits of a heading, in lower case.
pub(super) fn letters(heading: &str) -> impl Iterator<Item = char> {
    let kept = heading.chars().filter(|character| character.is_alphanumeric());
    kept.map(|character| character.to_ascii_lowercase())
}

/// Whether an option's value names this column or attribute. Letter case does not count.
pub(super) fn is_called(name: &str, requested: &str) -> bool {
    let [name, requested] = [name, requested.trim()].map(str::chars);
    name.flat_map(char::to_lowercase).eq(requested.flat_map(char::to_lowercase))
}

/// The lower-case words of a name in snake case, camel case or plain text.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut previous = ' ';
    for character in name.chars() {
        if previous.is_lowercase() && character.is_uppercase() {
            spaced.push(' ');
        }
        spaced.extend(character.to_lowercase());
        previous = character;
    }
    let words = spaced.split(|character: char| !character.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(String::from).collect()
}

/// Whether a word is in a list with spaces between its entries.
fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|entry| entry == word)
}

/// Whether a name is that of a key, whose numbers measure nothing.
pub(super) fn is_key(name: &str) -> bool {
    let ends_as_key = |word: &String| is_among(word, "id fid objectid osmid key index no nr");
    is_row_index(name) || words(name).last().is_some_and(ends_as_key)
}

/// Whether a heading is what pandas and R write above the rows' own numbers.
pub(super) fn is_row_index(heading: &str) -> bool {
    heading.is_empty() || heading.starts_with("Unnamed: ")
}

/// Whether a name speaks of a length or a cost: `length_m`, `Total Cost`, `km`. Rates and limits,
/// such as `cost_per_km` and `max_weight`, do not. `value` is the weight in much GML and in D3.
pub(super) fn suggests_weight(name: &str) -> bool {
    const UNITS: &str = "km kms kilometres kilometers metres meters mi miles";
    // A GIS computes `Shape_Length` in the units of the map, which may be degrees.
    const OTHER_MEANINGS: &str = "per max limit speed h unit rate rank class type shape from to";
    let words = words(name);
    let is_measure = |word: &String| {
        let word = word.strip_suffix('s').unwrap_or(word);
        WEIGHT_NAMES.contains(&word) || word == "len"
    };
    let is_alone = |word: &String| is_among(word, UNITS) || word == "value";
    (words.iter().any(is_measure) || matches!(&words[..], [word] if is_alone(word)))
        && !words.iter().any(|word| is_among(word, OTHER_MEANINGS))
        && !is_key(name)
}

/// Two columns whose headings differ only by a pair of opposite words, as `from_bus` and `to_bus`.
#[derive(Clone, Copy)]
pub(super) struct Opposites {
    pub(super) columns: [usize; 2],
    /// Whether the rest of the headings says that the columns hold vertices.
    pub(super) name_vertices: bool,
}

/// The pair of headings that is likeliest to be an edge's ends.
pub(super) fn opposites<'a>(headings: impl Iterator<Item = &'a str>) -> Option<Opposites> {
    const WORDS: &str = "source/target from/to start/end begin/end origin/destination origin/dest \
        orig/dest src/dst src/dest src/tgt source/sink tail/head init/term parent/child";
    /// Marks that make ends only beside a word for a vertex, and if no third follows in the series.
    const MARKS: [[&str; 3]; 6] = [
        ["0", "1", "2"],
        ["1", "2", "3"],
        ["a", "b", "c"],
        ["i", "j", "k"],
        ["u", "v", "w"],
        ["f", "t", "g"],
    ];
    let headings: Vec<String> = headings.map(|heading| letters(heading).collect()).collect();
    let columns: HashMap<&str, usize> = headings.iter().map(String::as_str).zip(0..).collect();
    let words = WORDS.split(' ').filter_map(|pair| pair.split_once('/'));
    let pairs = words.map(|(first, second)| (first, second, None));
    let pairs = pairs.chain(MARKS.map(|[first, second, third]| (first, second, Some(third))));
    let mut found = Vec::new();
    for (first, second, third) in pairs {
        for (column, heading) in headings.iter().enumerate() {
            let splits = [
                heading.strip_prefix(first).map(|rest| ("", rest)),
                heading.strip_suffix(first).map(|rest| (rest, "")),
            ];
            for (before, after) in splits.into_iter().flatten() {
                let column_with = |mark| columns.get(&*format!("{before}{mark}{after}")).copied();
                let Some(other) = column_with(second) else { continue };
                let rest = [before, after].concat();
                let name_vertices = names_a_vertex(&rest);
                let is_pair = match third {
                    Some(third) => name_vertices && column_with(third).is_none(),
                    None => name_vertices || !names_a_measure(&rest),
                };
                if is_pair {
                    let rank = (!name_vertices, !rest.ends_with("id"), column);
                    found.push((rank, Opposites { columns: [column, other], name_vertices }));
                }
            }
        }
    }
    found.into_iter().min_by_key(|&(rank, _)| rank).map(|(_, pair)| pair)
}

fn names_a_vertex(letters: &str) -> bool {
    const NOUNS: &str = "node vertex point bus junction station stop city town site place";
    let noun = ["id", "name", "no"].iter().find_map(|ending| letters.strip_suffix(ending));
    noun == Some("") || is_among(noun.unwrap_or(letters), NOUNS)
}

fn names_a_measure(letters: &str) -> bool {
    const MEASURES: &str = "x y z m km lat latitude lon lng long longitude day year hour valid";
    is_among(letters, MEASURES) || letters.contains("time") || letters.contains("date")
}

/// Whether two headings speak of trips or of service, as those of a table of costs do.
pub(super) fn name_trips(headings: [&str; 2]) -> bool {
    const STARTS: &str = "orig dest fromid client customer demand site facilit depot input near";
    let headings = headings.map(|heading| letters(heading).collect::<String>());
    let speaks = |heading: &String| STARTS.split(' ').any(|start| heading.starts_with(start));
    headings.iter().any(speaks) && !headings[0].starts_with("source")
}

/// Whether two headings are the ones that always mean the ends of edges.
pub(super) fn are_source_and_target(headings: [&str; 2]) -> bool {
    is_one_of(headings[0], &["source"]) && is_one_of(headings[1], &["target"])
}

/// Whether a name speaks of the time that a trip takes.
pub(super) fn suggests_time(name: &str) -> bool {
    words(name).iter().any(|word| is_among(word, "time traveltime duration minutes seconds hours"))
}

/// Whether a heading is one of some `nouns`, perhaps with an ending such as `id`, or one of some
/// `others` with such an ending.
fn names_one_of(heading: &str, nouns: &str, others: &str) -> bool {
    let heading: String = letters(heading).collect();
    let stems = ["id", "oid", "fid", "name"].iter().filter_map(|end| heading.strip_suffix(end));
    is_among(&heading, nouns) || { stems }
        .any(|stem| is_among(stem, nouns) || is_among(stem, others))
}

pub(super) fn names_clients(heading: &str) -> bool {
    names_one_of(heading, "client customer demandpoint incident origin", "demand input in")
}

/// The columns of the clients and of the sites, if the headings call them that.
pub(super) fn client_and_site<'a>(
    headings: impl Iterator<Item = &'a str> + Clone,
) -> Option<[usize; 2]> {
    let is_site = |heading| names_one_of(heading, "site facility depot warehouse", "target near");
    Some([headings.clone().position(names_clients)?, { headings }.position(is_site)?])
}

/// Whether a heading speaks of one coordinate, as `x1` and `start_lat` do.
pub(super) fn is_axis(heading: &str) -> bool {
    words(heading).iter().any(|word| {
        let word = word.trim_end_matches(|character: char| character.is_ascii_digit());
        is_among(word, "x y") || LONGITUDE_NAMES.contains(&word) || LATITUDE_NAMES.contains(&word)
    })
}

/// Whether three headings are those of a weight and two ends, with the weight not last.
pub(super) fn puts_weight_early<'a>(headings: impl Iterator<Item = &'a str> + Clone) -> bool {
    let has = |name: &&str| headings.clone().any(|heading| is_one_of(heading, &[name]));
    let has_ends =
        ENDS.iter().any(|pair| pair.iter().all(has)) || opposites(headings.clone()).is_some();
    has_ends && headings.clone().take(2).any(suggests_weight)
}

/// The columns of x and y, and whether they are longitude and latitude, which win.
pub(super) fn axes<'a>(
    headings: impl Iterator<Item = &'a str> + Clone,
) -> Option<([usize; 2], bool)> {
    let kinds: [([&[&str]; 2], bool); 2] = [
        ([&LONGITUDE_NAMES, &LATITUDE_NAMES], true),
        ([&["x", "xcoord", "easting"], &["y", "ycoord", "northing"]], false),
    ];
    let exactly = |names: &[&str]| {
        names.iter().find_map(|name| headings.clone().position(|cell| is_one_of(cell, &[name])))
    };
    // The only heading with such a word, and its other words.
    let in_part = |names: &[&str]| {
        let mut found = headings.clone().enumerate().filter_map(|(column, heading)| {
            let mut rest = words(heading);
            rest.remove(rest.iter().position(|word| names.contains(&word.as_str()))?);
            rest.retain(|word| !is_among(word, "n e"));
            Some((column, rest))
        });
        found.next().filter(|_| found.next().is_none())
    };
    let standard =
        |&([x, y], on_globe): &([&[&str]; 2], bool)| Some(([exactly(x)?, exactly(y)?], on_globe));
    let compound = |&([x, y], on_globe): &([&[&str]; 2], bool)| {
        let ((x, rest_of_x), (y, rest_of_y)) = (in_part(x)?, in_part(y)?);
        (rest_of_x == rest_of_y).then_some(([x, y], on_globe))
    };
    kinds.iter().find_map(standard).or_else(|| kinds.iter().find_map(compound))
}
