use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::project::{entries, file_name};
use crate::{Bird, EmbeddingId, Error, Result, distinct};

/// What stage D has made for some birds: label files, their pictures, the summary, the heat map and
/// the PDF. Other files in the same folders are not among them, and links are not followed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Clearing {
    files: Vec<PathBuf>,
    /// Each after those inside it.
    folders: Vec<PathBuf>,
}

impl Clearing {
    /// Looks for the files, and removes nothing yet.
    pub fn find(birds: &[Bird]) -> Result<Self> {
        let mut clearing = Self::default();
        for bird in birds {
            clearing.find_labels(bird.labels_folder())?;
            // Old versions of the Python tool drew into the legacy places under any layout.
            for places in distinct([bird.clone(), bird.as_legacy()]) {
                clearing.find_in(places.scatters_folder(), is_scatter)?;
                clearing.add(places.report_file());
            }
            clearing.add(bird.heatmap_file());
            clearing.add(bird.summary_file());
        }
        Ok(clearing)
    }

    /// The files that [`remove`](Self::remove) would remove.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Removes the files, and the folders that this empties. It gives the removals that failed.
    #[must_use]
    pub fn remove(self) -> Vec<Error> {
        let remove = |file: &PathBuf| unless_absent(fs::remove_file(file), file).err();
        let failures = self.files.iter().filter_map(remove).collect();
        // This fails, as it should, on a folder that still holds something.
        self.folders.iter().for_each(|folder| _ = fs::remove_dir(folder));
        failures
    }

    fn find_labels(&mut self, labels: PathBuf) -> Result<()> {
        for embedding in inside(&labels)? {
            if EmbeddingId::parse(&file_name(&embedding)).is_none() {
                continue;
            }
            for algorithm in inside(&embedding)? {
                let start = format!("{}_", file_name(&algorithm));
                self.find_in(algorithm, |name| {
                    name.starts_with(&start) && name.ends_with("_labels.h5")
                })?;
            }
            self.folders.push(embedding);
        }
        self.folders.push(labels);
        Ok(())
    }

    fn find_in(&mut self, folder: PathBuf, is_ours: impl Fn(&str) -> bool) -> Result<()> {
        let paths = inside(&folder)?.into_iter().filter(|path| is_ours(&file_name(path)));
        paths.for_each(|path| self.add(path));
        self.folders.push(folder);
        Ok(())
    }

    fn add(&mut self, path: PathBuf) {
        if path.is_file() {
            self.files.push(path);
        }
    }
}

/// Removes a folder with all that it holds, whoever made that. It may be absent.
pub fn remove_directory(folder: impl AsRef<Path>) -> Result<()> {
    unless_absent(fs::remove_dir_all(&folder), folder.as_ref())
}

fn inside(folder: &Path) -> Result<Vec<PathBuf>> {
    if folder.is_symlink() && folder.is_dir() {
        log::warn!("left {} alone, because it is a link", folder.display());
    }
    if folder.is_symlink() || !folder.is_dir() { Ok(Vec::new()) } else { entries(folder) }
}

fn is_scatter(name: &str) -> bool {
    let id = name.split_inclusive("dist_").next().and_then(|start| start.strip_suffix('_'));
    name.ends_with("_clusters.jpg") && id.and_then(EmbeddingId::parse).is_some()
}

fn unless_absent(removal: io::Result<()>, path: &Path) -> Result<()> {
    match removal {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        removal => removal.map_err(Error::io(path)),
    }
}
