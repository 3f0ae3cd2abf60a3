//! Malzer and Baum's labelled frames: our labels against an independent implementation that cuts
//! equal weights together, and our scene means against those of the authors' program.

use std::collections::BTreeMap;
use std::fs;
use std::num::NonZeroU32;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use radar::{Constraints, Evaluation, Method, Scene, Scores};
use serde::Deserialize;
use types::Labels;

const FRAMES: usize = 72;

/// How far the order of equal weights alone can move a scene's mean.
const TOLERANCE: f64 = 0.03;

type ByName<T> = BTreeMap<String, T>;

#[derive(Deserialize)]
struct Expected {
    scenes: ByName<ExpectedScene>,
}

#[derive(Deserialize)]
struct ExpectedScene {
    mean_ari: ByName<f64>,
    mean_ari_b3f_100_seeds: ByName<f64>,
    frames: ByName<ByName<Authors>>,
}

#[derive(Deserialize)]
struct Authors {
    labels: Vec<i32>,
    /// Whether every order of the ties gives these labels.
    stable: bool,
    spec_multiway: Multiway,
}

#[derive(Deserialize)]
struct Multiway {
    labels: Vec<i32>,
    ari: f64,
}

pub(super) fn check(reference: &Path) -> Result<String> {
    let folder = reference.join("radar");
    let scenes = Scene::read_all(&folder, &Constraints::radar())?;
    let expected: Expected = serde_json::from_slice(&fs::read(folder.join("expected.json"))?)?;
    let frames = scenes.iter().map(|scene| scene.frames().len()).sum::<usize>();
    ensure!(frames == FRAMES, "there are {frames} frames, not {FRAMES}");

    let methods = Method::published();
    let first_draw = Evaluation::new().draws(NonZeroU32::MIN).run(&scenes, &methods)?;
    let all_draws = Evaluation::new().run(&scenes, &methods)?;
    let mut widest: f64 = 0.0;
    for scene in &scenes {
        let name = scene.name();
        let expected = expected.scenes.get(name).with_context(|| format!("{name} is unknown"))?;
        check_labels(scene, &methods, expected)?;
        widest = widest.max(check_means(&first_draw, name, &expected.mean_ari)?);
        widest = widest.max(check_means(&all_draws, name, &expected.mean_ari_b3f_100_seeds)?);
    }
    Ok(format!(
        "equal labels on {frames} frames for {} methods; scene means within {widest:.3} of the \
         authors'",
        methods.len()
    ))
}

fn check_labels(scene: &Scene, methods: &[Method], expected: &ExpectedScene) -> Result<()> {
    let partition = |labels: &[i32]| Labels::from(labels.to_vec()).renumbered();
    for frame in scene.frames() {
        for &method in methods {
            let case = format!("{} by {method}", frame.name());
            let authors =
                expected.frames.get(frame.name()).and_then(|it| it.get(&method.to_string()));
            let Authors { labels, stable, spec_multiway: multiway } =
                authors.with_context(|| format!("{case} is unknown"))?;
            let found = Evaluation::new().label(frame, method)?;
            ensure!(*found.labels() == partition(&multiway.labels), "{case}: the labels differ");
            ensure!((found.ari() - multiway.ari).abs() < 1e-9, "{case}: the ARI differs");
            ensure!(!stable || *found.labels() == partition(labels), "{case}: the authors differ");
        }
    }
    Ok(())
}

/// Returns the widest gap.
fn check_means(scores: &Scores, scene: &str, expected: &ByName<f64>) -> Result<f64> {
    expected.iter().try_fold(0.0, |widest, (method, authors)| {
        let ours = scores.mean(scene, method.parse()?).context("a method was not evaluated")?;
        let gap = (ours - authors).abs();
        ensure!(gap <= TOLERANCE, "{scene} by {method}: {ours:.3} against {authors:.3}");
        Ok(gap.max(widest))
    })
}
