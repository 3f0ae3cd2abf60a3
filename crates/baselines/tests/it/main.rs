//! Tests of the `baselines` crate through its public interface.

use baselines::{Error, GaussianMixture, KMeans, Optics};
use gen_core::Densired;
use types::{Dataset, DenseDistances, Labels, Monitor, Points};

fn winding(seed: u64, n: usize, dim: usize) -> Dataset {
    let recipe = Densired::default().seed(seed).n(n).dim(dim).clunum(3).min_ratio(0.2);
    recipe.ratio_noise(0.1).generate().unwrap()
}

/// Three tight groups of eight, their rows interleaved.
fn groups(scale: f64, offset: f64) -> (Vec<f64>, Labels) {
    let point = |row: usize| {
        let (group, member) = ((row % 3) as f64, (row / 3) as f64);
        [100.0 * group + member, 50.0 * group * group + (member * member) % 7.0]
    };
    let values = (0..24).flat_map(point).map(|value| value * scale + offset).collect();
    (values, (0..24).map(|row| row % 3).collect())
}

#[test]
fn separate_groups_are_found_in_any_unit() {
    for (scale, offset) in [(1.0, 0.0), (1e-200, 0.0), (1e300, 0.0), (1.0, 1.7e9)] {
        let (values, truth) = groups(scale, offset);
        let points = Points::new(&values, 2).unwrap();
        assert_eq!(KMeans::new(3).fit(points).unwrap(), truth, "{scale}");
        assert_eq!(GaussianMixture::new(3).fit(points).unwrap(), truth, "{scale}");
    }
}

#[test]
fn a_mixture_separates_what_k_means_cuts_across() {
    let point = |row: usize| match (row as f64, row < 40) {
        (step, true) => [step * 0.01, (step * 7.0) % 5.0 * 0.1],
        (step, false) => [(step - 38.0) * 0.5, (step * 7.0) % 5.0],
    };
    let values: Vec<_> = (0..80).flat_map(point).collect();
    let points = Points::new(&values, 2).unwrap();
    let truth: Labels = (0..80).map(|row| row / 40).collect();
    assert_eq!(GaussianMixture::new(2).fit(points).unwrap(), truth);
    assert_ne!(KMeans::new(2).fit(points).unwrap(), truth);
}

#[test]
fn a_seed_gives_the_same_labels_on_any_thread_count() {
    let data = winding(3, 150, 3);
    let fit = |threads, seed| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let kmeans = KMeans::new(9).n_init(2).seed(seed).fit(data.points()).unwrap();
            (kmeans, GaussianMixture::new(3).seed(seed).fit(data.points()).unwrap())
        })
    };
    assert_eq!(fit(1, 7), fit(4, 7));
    assert_ne!(fit(1, 7).0, fit(1, 8).0);
}

/// The example in scikit-learn's manual.
#[test]
fn optics_finds_the_textbook_clusters_from_points_or_distances() {
    let values = [1.0, 2.0, 2.0, 5.0, 3.0, 6.0, 8.0, 7.0, 8.0, 8.0, 7.0, 3.0_f64];
    let optics = Optics::new().min_samples(2);
    assert_eq!(*optics.fit(Points::new(&values, 2).unwrap()).unwrap(), [0, 0, 0, 1, 1, 1]);

    let rows = || values.chunks(2);
    let matrix: Vec<_> =
        rows().flat_map(|a| rows().map(|b| (a[0] - b[0]).hypot(a[1] - b[1]))).collect();
    assert_eq!(*optics.fit(DenseDistances::new(&matrix, 6).unwrap()).unwrap(), [0, 0, 0, 1, 1, 1]);
}

#[test]
fn duplicates_break_nothing() {
    let values: Vec<_> = (0..40).map(|row| f64::from(row / 20)).collect();
    let points = Points::new(&values, 1).unwrap();
    let truth: Labels = (0..40).map(|row| row / 20).collect();
    assert_eq!(Optics::new().fit(points).unwrap(), truth);
    assert_eq!(KMeans::new(5).fit(points).unwrap(), truth);
    assert!(matches!(GaussianMixture::new(5).fit(points), Err(Error::Degenerate(_))));
}

#[test]
fn bad_parameters_are_named() {
    let points = Points::new(&[0.0, 1.0, 2.0], 1).unwrap();
    let message = |result: Result<Labels, Error>| result.unwrap_err().to_string();
    assert_eq!(message(KMeans::new(0).fit(points)), "k is 0, but must be at least 1");
    assert!(message(KMeans::new(2).n_init(0).fit(points)).starts_with("n_init"));
    assert!(message(GaussianMixture::new(4).fit(points)).contains("only 3 points"));
    assert!(message(GaussianMixture::new(2).max_iter(1).fit(points)).contains("raise max_iter"));
    for min_samples in [0, 1] {
        assert!(message(Optics::new().min_samples(min_samples).fit(points)).starts_with("min_s"));
    }
    let reachability = Optics::new().min_samples(usize::MAX).reachability(points).unwrap();
    assert_eq!(*reachability.labels(0.05, None).unwrap(), [-1; 3]);
    assert!(message(reachability.labels(1.0, None)).starts_with("xi"));
    assert!(message(reachability.labels(0.1, Some(1))).starts_with("min_cluster_size"));
}

#[test]
fn each_can_be_cancelled() {
    let data = winding(1, 50, 2);
    let monitor = Monitor::new();
    monitor.cancel();
    let results = [
        KMeans::new(2).monitor(monitor.clone()).fit(data.points()),
        GaussianMixture::new(2).monitor(monitor.clone()).fit(data.points()),
        Optics::new().monitor(monitor).fit(data.points()),
    ];
    assert!(results.iter().all(|result| matches!(result, Err(Error::Cancelled(_)))));
}
