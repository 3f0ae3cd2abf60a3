//! Where a project keeps each bird's files.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::{EmbeddingId, Error, Result, song_id};

const DEFAULT_RUN: &str = "default";
const SUMMARY: &str = "master_summary.csv";

/// A folder with a folder for each bird, and the name of the run to work on.
#[derive(Clone, Debug, PartialEq)]
pub struct Project {
    root: PathBuf,
    run: String,
}

/// How a bird's folder is arranged. Where a bird has several, the first of these is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// `stages` and `results` are in `<bird>/<run>`.
    Current,
    /// They are in `<bird>/runs/<run>`.
    Runs,
    /// They are in `<bird>` itself.
    Flat,
    /// `syllable_data`, `figures` and the summary are in `<bird>`.
    Legacy,
}

/// One run of one bird. Its paths begin with the project's root, as that was given.
#[derive(Clone, Debug, PartialEq)]
pub struct Bird {
    name: String,
    layout: Layout,
    folder: PathBuf,
}

impl Project {
    /// The run `default` of the project in `root`.
    pub fn new(root: impl Into<PathBuf>) -> Self {
        Self { root: root.into(), run: DEFAULT_RUN.to_owned() }
    }

    /// Chooses another run. The layouts without run folders have only the default one.
    #[must_use]
    pub fn run(self, run: impl Into<String>) -> Self {
        Self { run: run.into(), ..self }
    }

    /// The project's folder.
    pub fn root(&self) -> &Path {
        &self.root
    }

    /// Every bird that has this run, by name. It is an error if there is none.
    pub fn birds(&self) -> Result<Vec<Bird>> {
        self.check()?;
        let folders = entries(&self.root)?;
        let names = folders.iter().filter_map(|folder| folder.file_name()?.to_str());
        let birds: Vec<_> = names.filter_map(|name| self.find(name)).collect();
        if birds.is_empty() { Err(self.lacks("bird")) } else { Ok(birds) }
    }

    /// One bird, which must have this run.
    pub fn bird(&self, name: &str) -> Result<Bird> {
        self.check()?;
        let name = formats::check_file_name(name.trim_end_matches('/'))?;
        self.find(name).ok_or_else(|| self.lacks(&format!("bird `{name}`")))
    }

    /// A bird in the current layout, whose folder must not exist yet.
    pub(crate) fn new_bird(&self, name: &str) -> Result<Bird> {
        formats::check_file_name(&self.run)?;
        let folder = self.root.join(formats::check_file_name(name)?);
        if folder.exists() {
            return Err(Error::content(&folder, "this exists already; choose another --bird"));
        }
        Ok(self.arranged(name, Layout::Current))
    }

    fn check(&self) -> Result<()> {
        formats::check_file_name(&self.run)?;
        if !self.root.is_dir() {
            return Err(Error::content(&self.root, "this is no folder; name the project's folder"));
        }
        // Otherwise the run would be taken for a bird, and outputs named after it.
        if [Layout::Current, Layout::Runs].iter().any(|&at| self.arranged("", at).exists()) {
            let problem = "this is a bird's folder; name the one above it, and use --bird";
            return Err(Error::content(&self.root, problem));
        }
        Ok(())
    }

    fn find(&self, name: &str) -> Option<Bird> {
        let layouts = [Layout::Current, Layout::Runs, Layout::Flat, Layout::Legacy];
        let layouts = &layouts[..if self.run == DEFAULT_RUN { 4 } else { 2 }];
        let mut found = layouts.iter().map(|&at| self.arranged(name, at)).filter(Bird::exists);
        let bird = found.next()?;
        if found.next().is_some() {
            log::info!("{name} has files in several layouts; using {}", bird.folder.display());
        }
        Some(bird)
    }

    fn arranged(&self, name: &str, layout: Layout) -> Bird {
        let bird = self.root.join(name);
        let folder = match layout {
            Layout::Current => bird.join(&self.run),
            Layout::Runs => bird.join("runs").join(&self.run),
            Layout::Flat | Layout::Legacy => bird,
        };
        Bird { name: name.to_owned(), layout, folder }
    }

    fn lacks(&self, what: &str) -> Error {
        let run = &self.run;
        let remedy = format!(
            "songs belong in <bird>/{run}/stages/01_specs, and `song example` makes up some"
        );
        Error::missing(format_args!("{what} with the run `{run}`"), &self.root, remedy)
    }
}

impl Bird {
    /// The name of its folder.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How that folder is arranged. Outputs follow the same layout.
    pub fn layout(&self) -> Layout {
        self.layout
    }

    /// The stage A files, by name.
    pub fn syllable_files(&self) -> Result<Vec<PathBuf>> {
        hdf5_files(&self.syllables_folder(), "syllables")
    }

    /// The stage B files, by name.
    pub fn feature_files(&self) -> Result<Vec<PathBuf>> {
        hdf5_files(&self.features_folder(), "flattened")
    }

    /// The stage C files, by name.
    pub fn embedding_files(&self) -> Result<Vec<PathBuf>> {
        hdf5_files(&self.embeddings_folder(), "")
    }

    /// The stage B file that belongs to a stage A file.
    pub fn feature_file(&self, syllable_file: impl AsRef<Path>) -> Result<PathBuf> {
        Ok(self.features_folder().join(format!("flattened_{}.h5", song_id(syllable_file)?)))
    }

    /// Where `master_summary.csv` is, or will be.
    pub fn summary_file(&self) -> PathBuf {
        self.place("results", "").join(SUMMARY)
    }

    /// The label file that a summary's `label_path` stands for, even if the project has moved or
    /// the summary was written on another system.
    pub fn label_file(&self, label_path: &str) -> PathBuf {
        let is_name = |part: &&str| formats::check_file_name(part).is_ok();
        let parts: Vec<_> = label_path.split(['/', '\\']).filter(is_name).collect();
        let mut path = self.labels_folder();
        path.extend(&parts[parts.len().saturating_sub(3)..]);
        path
    }

    pub(crate) fn syllables_folder(&self) -> PathBuf {
        self.place("stages/01_specs", "syllable_data/specs")
    }

    pub(crate) fn features_folder(&self) -> PathBuf {
        self.place("stages/02_features", "syllable_data/flattened")
    }

    pub(crate) fn embeddings_folder(&self) -> PathBuf {
        self.place("stages/03_embeddings", "syllable_data/embeddings")
    }

    pub(crate) fn labels_folder(&self) -> PathBuf {
        self.place("stages/04_labels", "syllable_data/labelling")
    }

    pub(crate) fn plots_folder(&self) -> PathBuf {
        self.place("results/plots", "figures")
    }

    pub(crate) fn scatters_folder(&self) -> PathBuf {
        self.plots_folder().join("clusters")
    }

    pub(crate) fn heatmap_file(&self) -> PathBuf {
        self.plots_folder().join(format!("{}_score_heatmap.png", self.name))
    }

    pub(crate) fn report_file(&self) -> PathBuf {
        self.place("results/plots", "").join(format!("{}_cluster_summary.pdf", self.name))
    }

    /// The same folder, as the legacy layout would have it.
    pub(crate) fn as_legacy(&self) -> Self {
        Self { layout: Layout::Legacy, ..self.clone() }
    }

    /// The embedding of each setting, in order. Label files are named by the setting alone, so of
    /// several files for one setting only the newest counts.
    pub(crate) fn embeddings(&self) -> Result<Vec<(EmbeddingId, PathBuf)>> {
        let mut named = Vec::new();
        for path in self.embedding_files()? {
            let modified = fs::metadata(&path).and_then(|about| about.modified()).ok();
            named.extend(EmbeddingId::parse(&file_name(&path)).map(|id| (id, modified, path)));
        }
        named.sort_by(|a, b| (&a.0, b.1).partial_cmp(&(&b.0, a.1)).expect("min_dist is finite"));
        named.dedup_by(|a, b| a.0 == b.0);
        Ok(named.into_iter().map(|(id, _, path)| (id, path)).collect())
    }

    fn exists(&self) -> bool {
        self.place("stages", "syllable_data").is_dir() || self.summary_file().is_file()
    }

    fn place(&self, current: &str, legacy: &str) -> PathBuf {
        let parts = if self.layout == Layout::Legacy { legacy } else { current };
        let mut path = self.folder.clone();
        path.extend(parts.split_terminator('/'));
        path
    }
}

/// What a folder holds, by name, without hidden entries. A folder that is absent holds nothing.
pub(crate) fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let listed = fs::read_dir(folder).and_then(|all| all.map(|one| Ok(one?.path())).collect());
    let mut paths: Vec<PathBuf> = match listed {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
        listed => listed.map_err(Error::io(folder))?,
    };
    paths.retain(|path| !file_name(path).starts_with('.'));
    paths.sort();
    Ok(paths)
}

pub(crate) fn file_name(path: &Path) -> std::borrow::Cow<'_, str> {
    path.file_name().unwrap_or_default().to_string_lossy()
}

fn hdf5_files(folder: &Path, word: &str) -> Result<Vec<PathBuf>> {
    let mut paths = entries(folder)?;
    paths.retain(|path| file_name(path).ends_with(".h5") && file_name(path).contains(word));
    Ok(paths)
}
