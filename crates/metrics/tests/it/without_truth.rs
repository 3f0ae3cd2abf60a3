use metrics::{Error, Noise, Score, Scorer};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use types::{DenseDistances, Metric, Monitor, Points};

use crate::assert_close;
use crate::plain::{self, Point};

const SCORES: &[Score] = Score::ALL.split_at(6).1;
const BY_DISTANCE: &[Score] = &[Score::Silhouette, Score::Dunn, Score::Dbcv];

/// Shuffled squares of the given sizes that nearly touch. The first is the noise.
fn squares(sizes: &[usize], seed: u64) -> (Vec<Point>, Vec<i32>) {
    let mut rng = Pcg64::seed_from_u64(seed);
    let mut rows = Vec::new();
    for (label, &size) in (-1..).zip(sizes) {
        let left = 1.1 * f64::from(label);
        rows.extend((0..size).map(|_| ([left + rng.random::<f64>(), rng.random()], label)));
    }
    rows.shuffle(&mut rng);
    rows.into_iter().unzip()
}

fn scorer(points: &[Point]) -> Scorer<'_> {
    Scorer::new().input(Points::new(points.as_flattened(), 2).unwrap())
}

fn on_a_line(points: &[f64], labels: &[i32], score: Score) -> Option<f64> {
    Scorer::new().input(Points::new(points, 1).unwrap()).score(labels, &[score]).unwrap().get(score)
}

#[test]
fn scores_follow_their_definitions_under_each_policy() {
    for (seed, sizes) in (0..).zip([&[20, 600, 33, 90][..], &[5, 1, 2, 3, 4, 5, 30], &[9; 20]]) {
        let (points, labels) = squares(sizes, seed);
        for noise in [Noise::Label, Noise::Drop, Noise::Singletons] {
            let relabel = |((&point, &label), own)| match (label, noise) {
                (-1, Noise::Drop) => None,
                (-1, Noise::Singletons) => Some((point, own)),
                _ => Some((point, label)),
            };
            let rows: Vec<_> = points.iter().zip(&labels).zip(100..).filter_map(relabel).collect();
            let scores = scorer(&points).noise(noise).score(&labels, SCORES).unwrap();
            for (score, actual) in scores.iter() {
                let expected = plain::score(&rows, points.len(), score);
                assert_close(actual, Some(expected), (score, noise, sizes));
            }
        }
    }
}

#[test]
fn the_silhouette_leaves_noise_out() {
    let scorer = Scorer::new().input(Points::new(&[0.0, 1.0, 10.0, 500.0], 1).unwrap());
    let expected = vec![Some(0.9), Some(8.0 / 9.0), Some(0.0), None];
    assert_eq!(scorer.silhouettes(&[0, 0, 7, -1]), Ok(expected));
}

#[test]
fn dbcv_is_the_same_at_any_scale() {
    let mut rng = Pcg64::seed_from_u64(7);
    let values: Vec<f64> = (0..8000).map(|at| f64::from(at / 4000) + rng.random::<f64>()).collect();
    let labels: Vec<i32> = (0..20).map(|row| row / 10).collect();
    let [small, plain, large] = [-20, 0, 20].map(|power| {
        let values: Vec<f64> = values.iter().map(|value| value * 2_f64.powi(power)).collect();
        let scorer = Scorer::new().input(Points::new(&values, 400).unwrap());
        scorer.score(&labels, &[Score::Dbcv]).unwrap().get(Score::Dbcv).unwrap()
    });
    assert_eq!((small, large), (plain, plain));
    assert!((0.5..0.7).contains(&plain), "{plain}");
}

#[test]
fn undefined_scores_are_absent() {
    let points = [0.0, 1.0, 3.0, 7.0];
    for score in [Score::Silhouette, Score::Dbi, Score::Ch, Score::Dunn, Score::Dbcv] {
        for labels in [[0; 4], [-1; 4], [0, 1, 2, 3], [0, 0, 0, -1]] {
            assert_eq!(on_a_line(&points, &labels, score), None, "{score} of {labels:?}");
        }
    }
    for &score in SCORES {
        assert_eq!(on_a_line(&[], &[], score), None, "{score}");
    }
    assert_eq!(on_a_line(&[2.0; 4], &[0, 0, 1, 1], Score::Bic), None);
}

#[test]
fn clusters_of_duplicates_are_scored() {
    let scores = [Score::Silhouette, Score::Dbi, Score::Ch, Score::Dunn, Score::Dbcv];
    let of = |points| scores.map(|score| on_a_line(points, &[0, 0, 0, 1, 1, 1], score));
    assert_eq!(
        of(&[0.1, 0.1, 0.1, 5.0, 5.0, 5.0]),
        [Some(1.0), Some(0.0), Some(1.0), None, Some(1.0)]
    );
    assert_eq!(of(&[0.1; 6]), [Some(0.0), Some(0.0), Some(1.0), None, Some(0.0)]);
}

#[test]
fn overflow_gives_no_infinite_score() {
    for &score in SCORES {
        let value = on_a_line(&[-1e308, -1e300, 1.0, 1e300, 1e308], &[0, 0, 0, 1, 1], score);
        assert!(value.is_none_or(f64::is_finite), "{score}");
    }
}

#[test]
fn a_matrix_scores_like_its_points() {
    let (points, labels) = squares(&[5, 40, 30, 20], 3);
    let taxi = |a: &Point, b: &Point| (a[0] - b[0]).abs() + (a[1] - b[1]).abs();
    let matrix: Vec<f64> = points.iter().flat_map(|a| points.iter().map(|b| taxi(a, b))).collect();
    let by_matrix = Scorer::new().input(DenseDistances::new(&matrix, points.len()).unwrap());
    assert_eq!(by_matrix.check(Score::Ch), Err(Error::NeedsCoordinates(Score::Ch)));
    assert_eq!(by_matrix.check(Score::Dbcv), Err(Error::NeedsDimension));

    // Nothing that was remembered under one metric may be used under another.
    let euclidean = scorer(&points);
    euclidean.score(&labels, BY_DISTANCE).unwrap();
    let expected = euclidean.metric(Metric::Manhattan).score(&labels, BY_DISTANCE).unwrap();
    assert_eq!(by_matrix.dimension(2).score(&labels, BY_DISTANCE), Ok(expected));
}

#[test]
fn threads_label_numbers_and_earlier_calls_change_no_bit() {
    let (points, labels) = squares(&[50, 700, 300, 200], 4);
    let on = |threads, scorer: &Scorer, labels: &[i32]| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| scorer.score(labels, SCORES).unwrap())
    };
    let used = scorer(&points);
    on(2, &used, &labels.iter().map(|&label| label.min(1)).collect::<Vec<_>>());
    let renamed: Vec<i32> = labels.iter().map(|&l| if l < 0 { l } else { 9000 - l }).collect();
    assert_eq!(on(5, &used, &renamed), on(1, &scorer(&points), &labels));
}

#[test]
fn a_sample_is_seeded_and_scored_as_a_data_set_of_its_own() {
    let (points, labels) = squares(&[0, 200, 200], 5);
    let sampled = |rows, seed| scorer(&points).sample(rows, seed);
    let drawn = sampled(90, 1).silhouettes(&labels).unwrap();
    let kept = |row: usize| drawn[row].map(|_| (points[row], labels[row]));
    let rows: Vec<_> = (0..points.len()).filter_map(kept).collect();
    assert_eq!(rows.len(), 90);
    for (score, actual) in sampled(90, 1).score(&labels, BY_DISTANCE).unwrap().iter() {
        assert_close(actual, Some(plain::score(&rows, 90, score)), score);
    }
    assert_ne!(sampled(90, 2).silhouettes(&labels).unwrap(), drawn);
    assert_eq!(sampled(999, 1).score(&labels, SCORES), scorer(&points).score(&labels, SCORES));
}

#[test]
fn long_scores_can_be_cancelled() {
    let (points, labels) = squares(&[0, 100, 100], 6);
    for &score in SCORES.iter().filter(|&&score| score != Score::Ch) {
        let monitor = Monitor::new();
        let handle = monitor.clone();
        let scorer = scorer(&points).monitor(monitor.on_progress(move |_| handle.cancel()));
        assert!(matches!(scorer.score(&labels, &[score]), Err(Error::Cancelled(_))), "{score}");
    }
}
