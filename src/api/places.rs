//! Places off the network in a request and in a result.

use std::collections::HashMap;
use std::path::PathBuf;

use serde::Deserialize;
use serde_json::{Map, Value, json};

use crate::io::Input;
use crate::solve::keywords::Keywords;
use crate::{Error, Places, Result};

/// The key of a side table that stands in a request as text: `{"demands": {"csv": "x,y\n1,2"}}`.
const TEXT: &str = "csv";

/// Side tables that come with a request, under the names by which its spec knows them as files.
#[derive(Clone, Debug, Default)]
pub(super) struct InlineTables(HashMap<PathBuf, String>);

impl InlineTables {
    /// Takes the texts out of the keywords, and leaves their names.
    pub(super) fn take(given: &mut Keywords) -> Self {
        let mut tables = HashMap::new();
        for (keyword, value) in &mut given.0 {
            if let Some(Value::String(text)) = value.get_mut(TEXT) {
                let name = format!("`{keyword}`");
                tables.insert(name.clone().into(), std::mem::take(text));
                *value = name.into();
            }
        }
        Self(tables)
    }

    /// The reverse of [`take`](Self::take).
    pub(super) fn put_back(&self, keywords: &mut Map<String, Value>) {
        for value in keywords.values_mut() {
            if let Some(text) = value.as_str().and_then(|name| self.0.get(&PathBuf::from(name))) {
                *value = json!({TEXT: text});
            }
        }
    }

    pub(super) fn hand_to(self, input: &mut Input) {
        input.side_files.extend(self.0.into_iter().map(|(name, text)| (name, text.into_bytes())));
    }
}

/// Joins the places that a JSON result records, unless the network has them already.
pub(super) fn rejoin(result: &str, mut input: Input) -> Result<Input> {
    #[derive(Default, Deserialize)]
    struct Parameters {
        places: Option<Places>,
    }
    #[derive(Deserialize)]
    struct Recorded {
        #[serde(default)]
        parameters: Parameters,
    }
    let recorded: Recorded = serde_json::from_str(result)
        .map_err(|cause| Error::Invalid(format!("the result's places are damaged: {cause}")))?;
    if let Some(places) = recorded.parameters.places.filter(|_| !input.network.has_places()) {
        input.take_joined(input.network.with_places(&places)?);
    }
    Ok(input)
}
