use std::fs;
use std::path::{Path, PathBuf};

use formats::Reader;
use gen_core::Random;
use types::{Labels, PointBuf};

use crate::{Attributes, Constraints, Error};

const TRUTH: &str = "label";
const FEWEST_PRELABELS: usize = 2;

/// The labelled detections of one moment.
#[derive(Clone, Debug)]
pub struct Frame {
    name: String,
    /// x, y and velocity.
    pub(crate) points: PointBuf,
    pub(crate) truth: Labels,
    pub(crate) attributes: Attributes,
}

impl Frame {
    fn read(path: &Path, constraints: &Constraints) -> Result<Self, Error> {
        let reader = Reader::new().columns(constraints.radar_coordinates()).set_aside(TRUTH);
        let data = constraints.set_aside_all(reader).read(path)?;
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let (truth, attributes) = (data.labels(TRUTH)?, constraints.attributes(&data)?);
        match data.into_points() {
            Some(points) if !truth.is_empty() => Ok(Self { name, points, truth, attributes }),
            _ => Err(Error::EmptyFrame(name)),
        }
    }

    /// The name of its file, without the extension.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The true labels of `percent` of the detections that are not noise, and of two at least.
    /// The draw is NumPy's `RandomState(seed).choice`, as in the authors' experiments.
    pub(crate) fn prelabels(&self, percent: u8, seed: u32) -> Vec<i32> {
        let objects: Vec<_> =
            (0..self.truth.len()).filter(|&row| self.truth[row] != Labels::NOISE).collect();
        let share = (objects.len() * usize::from(percent)) as f64 / 100.0;
        let fewest = if percent == 0 { 0 } else { FEWEST_PRELABELS };
        let count = (share.round_ties_even() as usize).max(fewest).min(objects.len());
        let mut prelabels = vec![Labels::NOISE; self.truth.len()];
        for drawn in Random::legacy(seed).distinct(objects.len(), count) {
            prelabels[objects[drawn]] = self.truth[objects[drawn]];
        }
        prelabels
    }
}

/// The frames of one folder, in the order of their names.
#[derive(Clone, Debug)]
pub struct Scene {
    name: String,
    frames: Vec<Frame>,
}

impl Scene {
    /// Reads a scene from each of `folder` and the folders directly in it that holds CSV files.
    pub fn read_all(folder: &Path, constraints: &Constraints) -> Result<Vec<Self>, Error> {
        let inner = visible_entries(folder)?.into_iter().filter(|path| path.is_dir());
        let folders = [folder.to_owned()].into_iter().chain(inner);
        let mut scenes: Vec<_> =
            folders.map(|folder| Self::read(&folder, constraints)).collect::<Result<_, _>>()?;
        scenes.retain(|scene| !scene.frames.is_empty());
        if scenes.is_empty() { Err(Error::NoFrames(folder.to_owned())) } else { Ok(scenes) }
    }

    fn read(folder: &Path, constraints: &Constraints) -> Result<Self, Error> {
        let is_csv =
            |path: &PathBuf| path.extension().is_some_and(|e| e.eq_ignore_ascii_case("csv"));
        let files = visible_entries(folder)?.into_iter().filter(is_csv);
        let frames = files.map(|path| Frame::read(&path, constraints)).collect::<Result<_, _>>()?;
        // `.` and `..` have no name of their own.
        let full = fs::canonicalize(folder).unwrap_or_default();
        let name = folder.file_name().or(full.file_name()).unwrap_or(folder.as_os_str());
        let name = name.to_string_lossy().into_owned();
        Ok(Self { name, frames })
    }

    /// The name of its folder.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its frames. There is at least one.
    pub fn frames(&self) -> &[Frame] {
        &self.frames
    }

    /// The frame among `scenes` that is named `FRAME` or `SCENE/FRAME`.
    pub fn find_frame<'a>(scenes: &'a [Self], name: &str) -> Result<&'a Frame, Error> {
        let wanted = name.strip_suffix(".csv").unwrap_or(name);
        let all = scenes.iter().flat_map(|scene| scene.frames.iter().map(move |it| (scene, it)));
        let mut found = all.clone().filter(|(scene, frame)| {
            frame.name == wanted || wanted.split_once('/') == Some((&scene.name, &frame.name))
        });
        match (found.next(), found.next()) {
            (Some((_, frame)), None) => Ok(frame),
            (Some(_), Some(_)) => Err(Error::AmbiguousFrame(wanted.to_owned())),
            (None, _) => Err(Error::UnknownFrame {
                name: name.to_owned(),
                example: all.take(1).map(|(_, frame)| frame.name()).collect(),
            }),
        }
    }
}

fn visible_entries(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<Result<Vec<_>, _>>);
    let entries = entries.map_err(|cause| Error::Io { path: folder.to_owned(), cause })?;
    let visible = entries.iter().filter(|it| !it.file_name().to_string_lossy().starts_with('.'));
    let mut paths: Vec<_> = visible.map(fs::DirEntry::path).collect();
    paths.sort();
    Ok(paths)
}
