//! What an output was made from. It is an attribute, because the Python tool takes any further
//! node of a label file for a score.

use std::path::Path;

use formats::hdf5::{File, Writer};
use serde::{Deserialize, Serialize};
use sweep::Key;

use crate::{Error, Result};

const ATTRIBUTE: &str = "clusterbench";
const VERSION: u32 = 1;

/// An output is up to date if it has the stamp that a new one would get.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(crate) struct Stamp {
    version: u32,
    /// For people. It is the revision that says whether an output is out of date.
    release: String,
    /// Of the method that made the data from the input. A label file has its own in `settings`.
    #[serde(default = "first", skip_serializing_if = "is_first")]
    revision: u32,
    /// A hash of the data that went in.
    input: String,
    settings: String,
    /// What a label file's scores depend on, besides its labels.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    scoring: String,
}

fn first() -> u32 {
    1
}

fn is_first(revision: &u32) -> bool {
    *revision == first()
}

impl PartialEq for Stamp {
    fn eq(&self, other: &Self) -> bool {
        self.has_labels_of(other) && self.scoring == other.scoring
    }
}

impl Stamp {
    pub(crate) fn new(input: Key, settings: String) -> Self {
        let release = env!("CARGO_PKG_VERSION").to_owned();
        Self {
            version: VERSION,
            release,
            revision: first(),
            input: input.to_string(),
            settings,
            scoring: String::new(),
        }
    }

    pub(crate) fn revised(self, revision: u32) -> Self {
        Self { revision, ..self }
    }

    pub(crate) fn scored(&self, scoring: String) -> Self {
        Self { scoring, ..self.clone() }
    }

    /// Whether the two differ in their scoring at most.
    pub(crate) fn has_labels_of(&self, other: &Self) -> bool {
        (self.revision, &self.input, &self.settings)
            == (other.revision, &other.input, &other.settings)
    }

    /// Makes an existing output that cannot be read count as absent, so that it is made again. One
    /// from a newer release is not ours to replace.
    pub(crate) fn unless_damaged<T>(read: Result<T>) -> Result<Option<T>> {
        match read {
            Err(newer @ Error::Pipeline(sweep::Error::NewerVersion { .. })) => Err(newer),
            read => Ok(read.ok()),
        }
    }

    pub(super) fn of(file: &File, path: &Path) -> Result<Option<Self>> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        let Some(text) = file.attribute(ATTRIBUTE)? else { return Ok(None) };
        let damaged =
            |error| Error::content(path, format_args!("`{ATTRIBUTE}` is damaged: {error}"));
        let Versioned { version: found } = serde_json::from_str(&text).map_err(damaged)?;
        if found > VERSION {
            let what = path.display().to_string();
            return Err(sweep::Error::NewerVersion { what, found, supported: VERSION }.into());
        }
        serde_json::from_str(&text).map(Some).map_err(damaged)
    }

    pub(super) fn write(&self, out: &mut Writer) -> Result<()> {
        out.attribute(ATTRIBUTE, &serde_json::to_string(self).expect("only text and a number"))?;
        Ok(())
    }
}
