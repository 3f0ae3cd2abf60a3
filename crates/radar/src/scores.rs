use std::fmt;
use std::path::Path;

use formats::Sheet;
use views::TextTable;

use crate::{Error, Method, Scene};

/// The adjusted Rand index of each method on each frame. It prints as a table of scene means.
#[derive(Clone, Debug)]
pub struct Scores {
    methods: Vec<Method>,
    scenes: Vec<SceneScores>,
}

#[derive(Clone, Debug)]
struct SceneScores {
    name: String,
    /// Each frame's name, and its score under each method.
    frames: Vec<(String, Vec<f64>)>,
}

impl SceneScores {
    fn mean(&self, method: usize) -> f64 {
        self.frames.iter().map(|(_, aris)| aris[method]).sum::<f64>() / self.frames.len() as f64
    }
}

impl Scores {
    /// `aris` is by scene, then frame, then method.
    pub(crate) fn new(scenes: &[Scene], methods: &[Method], aris: Vec<Vec<Vec<f64>>>) -> Self {
        let named = |(scene, aris): (&Scene, _)| SceneScores {
            name: scene.name().to_owned(),
            frames: scene.frames().iter().map(|frame| frame.name().to_owned()).zip(aris).collect(),
        };
        Self { methods: methods.to_vec(), scenes: scenes.iter().zip(aris).map(named).collect() }
    }

    /// The mean over a scene's frames, if that scene and method were evaluated.
    pub fn mean(&self, scene: &str, method: Method) -> Option<f64> {
        let method = self.methods.iter().position(|&other| other == method)?;
        Some(self.scenes.iter().find(|other| other.name == scene)?.mean(method))
    }

    /// Writes a row for each frame and method: `scene`, `frame`, `method` and `ari`.
    pub fn write(&self, path: &Path) -> Result<(), Error> {
        let mut columns: (Vec<_>, Vec<_>, Vec<_>, Vec<_>) = Default::default();
        for scene in &self.scenes {
            for (frame, aris) in &scene.frames {
                columns.extend(self.methods.iter().zip(aris).map(|(method, &ari)| {
                    (scene.name.clone(), frame.clone(), method.to_string(), ari)
                }));
            }
        }
        let (scenes, frames, methods, aris) = &columns;
        let sheet = Sheet::new().texts("scene", scenes).texts("frame", frames);
        Ok(sheet.texts("method", methods).numbers("ari", aris).write(path)?)
    }
}

impl fmt::Display for Scores {
    /// Scenes run down the page, unless there are more methods than scenes.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scenes: Vec<_> = self.scenes.iter().map(|scene| scene.name.clone()).collect();
        let methods: Vec<_> = self.methods.iter().map(Method::to_string).collect();
        let is_turned = methods.len() > scenes.len();
        let (corner, down, across) =
            if is_turned { ("method", methods, scenes) } else { ("scene", scenes, methods) };

        let mut table = TextTable::new().left([corner]).right(&across);
        for (row, name) in down.into_iter().enumerate() {
            let means = (0..across.len()).map(|column| {
                let (scene, method) = if is_turned { (column, row) } else { (row, column) };
                format!("{:.3}", self.scenes[scene].mean(method))
            });
            table.push([name].into_iter().chain(means));
        }
        table.fmt(f)
    }
}
