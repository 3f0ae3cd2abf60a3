//! Finished work on disk.
//!
//! Files are only ever added, whole, under names that follow from what they hold. So any number of
//! processes can share a store without locks, and two stores merge by copying one into the other.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::{fs, io};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use types::Labels;

use crate::results::Outcome;
use crate::{Error, Key, Row, Setting};

const VERSION: u32 = 1;
const MARKER: &str = "store.json";
const ROWS: &str = ".rows.json";
const LABELS: &str = ".labels.json";

#[derive(Deserialize, Serialize)]
struct Marker {
    format: String,
    version: u32,
}

/// A folder that keeps a sweep's finished rows under a hash of their data, algorithm, setting and
/// scores, each at its revision. A sweep with a store does only the work that it does not find
/// there.
#[derive(Clone, Debug)]
pub struct Store {
    /// New work goes into the first; all are read.
    folders: Vec<PathBuf>,
}

impl Store {
    /// Opens the store in `folder`, making it if there is none.
    pub fn open(folder: impl Into<PathBuf>) -> Result<Self, Error> {
        let folder = folder.into();
        if !is_store(&folder)? {
            let marker = Marker { format: "clusterbench-store".to_owned(), version: VERSION };
            save(&folder.join(MARKER), &marker)?;
        }
        Ok(Self { folders: vec![folder] })
    }

    /// Also takes finished work from the store in `folder`, which is left as it is.
    pub fn merging(mut self, folder: impl Into<PathBuf>) -> Result<Self, Error> {
        let folder = folder.into();
        if !is_store(&folder)? {
            return Err(Error::NoStore { folder });
        }
        self.folders.push(folder);
        Ok(self)
    }

    /// Every outcome under `key`, by the text of its setting.
    pub(crate) fn outcomes(&self, key: Key) -> Result<HashMap<String, Outcome>, Error> {
        let mut outcomes = HashMap::new();
        for folder in self.folders.iter().map(|folder| folder.join(key.to_string())) {
            let entries = match fs::read_dir(&folder) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => continue,
                entries => entries.map_err(Error::at(&folder))?,
            };
            for entry in entries {
                let path = entry.map_err(Error::at(&folder))?.path();
                if path.to_string_lossy().ends_with(ROWS) {
                    outcomes.extend(load::<HashMap<_, _>>(&path)?.unwrap_or_default());
                }
            }
        }
        Ok(outcomes)
    }

    /// Adds rows of one algorithm on one data set, as one file.
    pub(crate) fn add_rows<'a>(&self, rows: impl Iterator<Item = &'a Row>) -> Result<(), Error> {
        let mut rows = rows.peekable();
        let Some(key) = rows.peek().map(|row| row.subject.key) else { return Ok(()) };
        let outcomes: BTreeMap<_, _> =
            rows.map(|row| (row.setting.to_string(), &row.outcome)).collect();
        let name = outcomes.keys().fold(key, |name, setting| name.and(setting));
        save(&self.folders[0].join(format!("{key}/{name}{ROWS}")), &outcomes)
    }

    pub(crate) fn labels(&self, key: Key, setting: &Setting) -> Result<Option<Labels>, Error> {
        let file = labels_file(key, setting);
        self.folders.iter().find_map(|folder| load(&folder.join(&file)).transpose()).transpose()
    }

    pub(crate) fn add_labels(
        &self,
        key: Key,
        setting: &Setting,
        labels: &Labels,
    ) -> Result<(), Error> {
        save(&self.folders[0].join(labels_file(key, setting)), labels)
    }
}

fn labels_file(key: Key, setting: &Setting) -> String {
    format!("{key}/{}{LABELS}", key.and(&setting.to_string()))
}

fn is_store(folder: &Path) -> Result<bool, Error> {
    let path = folder.join(MARKER);
    match load::<Marker>(&path)? {
        Some(Marker { version, .. }) if version > VERSION => {
            let what = format!("the store {}", folder.display());
            Err(Error::NewerVersion { what, found: version, supported: VERSION })
        }
        marker => Ok(marker.is_some()),
    }
}

/// A damaged file counts as absent, since its work can be done again.
fn load<T: DeserializeOwned>(path: &Path) -> Result<Option<T>, Error> {
    let bytes = match fs::read(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        bytes => bytes.map_err(Error::at(path))?,
    };
    let warn = |error: &_| log::warn!("ignoring the damaged file {}: {error}", path.display());
    Ok(serde_json::from_slice(&bytes).inspect_err(warn).ok())
}

fn save(path: &Path, value: &impl Serialize) -> Result<(), Error> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(Error::at(folder))?;
    }
    write_whole(path, &serde_json::to_vec(value).expect("plain records"))
}

/// `formats` also removes its unfinished files when the command is interrupted.
#[cfg(feature = "formats")]
fn write_whole(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    Ok(formats::write_file(path, |out| io::Write::write_all(out, bytes))?)
}

#[cfg(not(feature = "formats"))]
fn write_whole(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    use std::hash::{BuildHasher, RandomState};

    // The name is random, since other threads and machines may be writing the same file.
    let draft = path.with_extension(format!("{:016x}.part", RandomState::new().hash_one(path)));
    let written = fs::write(&draft, bytes).and_then(|()| fs::rename(&draft, path));
    written.inspect_err(|_| _ = fs::remove_file(&draft)).map_err(Error::at(path))
}
