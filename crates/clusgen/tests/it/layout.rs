use std::collections::HashSet;

use clusgen::{Axis, Clusgen, Cluster};

use crate::{params, rows};

fn each_cluster<T>(toml: &str, of: fn(&Cluster) -> T) -> Vec<T> {
    params(toml).sample().unwrap().clusters().iter().map(of).collect()
}

#[test]
fn sizes_follow_the_density_level() {
    let cases: [(&str, &[usize]); _] = [
        ("n = 50; clusters = 4", &[12, 12, 13, 13]),
        ("n = 50; clusters = 4; density_level = 2", &[5, 15, 15, 15]),
        ("n = 50; clusters = 4; density_level = 3", &[30, 6, 7, 7]),
        ("n = 25; density_level = 2", &[3, 22]),
        ("n = 4; clusters = 4; density_level = 2", &[1, 1, 1, 1]),
        ("n = 5; clusters = 4; density_level = 3", &[2, 1, 1, 1]),
        ("n = 9; clusters = 1; density_level = 3", &[9]),
    ];
    for (toml, sizes) in cases {
        assert_eq!(each_cluster(toml, Cluster::size), sizes, "{toml}");
    }
}

#[test]
fn outliers_are_rounded_half_up_and_follow_their_cluster() {
    assert_eq!(each_cluster("n = 100; outliers = 0.29", Cluster::outliers), [15, 15]);
    let rows = rows(&params("n = 5; outliers = 0.25; space_dim = 4; noise_dim = 3"));
    assert_eq!(rows.iter().map(|row| row.1).collect::<Vec<_>>(), [0, 0, -1, 1, 1, 1, -1]);
    assert!(rows.iter().all(|(point, _)| point.len() == 7));
}

#[test]
fn boxes_have_their_lengths_and_gaps() {
    let mut leftmost = HashSet::new();
    for seed in 0..50 {
        let sample = Clusgen::new().clusters(5).dim(4).seed(seed).sample().unwrap();
        let clusters = sample.clusters();
        let mut first: Vec<Axis> = clusters.iter().map(|cluster| cluster.axes()[0]).collect();
        leftmost.insert(first.iter().position(|axis| axis.lower() == 0.0).unwrap());
        first.sort_by(|a, b| a.lower().total_cmp(&b.lower()));
        for pair in first.windows(2) {
            let gap = (pair[1].lower() - pair[0].upper()) / (pair[0].sigma() + pair[1].sigma());
            assert!((0.25..=0.75).contains(&gap));
        }
        for axis in clusters.iter().flat_map(Cluster::axes) {
            assert!((10.0..=40.0).contains(&(axis.upper() - axis.lower())));
            assert!(axis.index() == 0 || (0.0..=0.67 * first[4].upper()).contains(&axis.lower()));
        }
    }
    assert_eq!(leftmost.len(), 5);
}

#[test]
fn members_lie_in_their_box_and_subspace_even_in_a_thousand_dimensions() {
    for toml in ["n = 200; clusters = 5; dim = 3; space_dim = 9", "n = 50; dim = 1000"] {
        let sample = params(toml).sample().unwrap();
        for (point, label) in rows(&params(toml)) {
            let axes = sample.clusters()[label as usize].axes();
            assert_eq!(point.iter().filter(|&&x| x != 0.0).count(), axes.len());
            assert!(axes.iter().all(|a| (a.lower()..=a.upper()).contains(&point[a.index()])));
        }
    }
    let indices = |cluster: &Cluster| cluster.axes().iter().map(|axis| axis.index()).collect();
    let subspaces: Vec<Vec<usize>> = each_cluster("clusters = 5; dim = 3; space_dim = 9", indices);
    assert!(subspaces.iter().all(|axes| axes[0] == 0));
    assert!(subspaces.iter().collect::<HashSet<_>>().len() > 2);
}

#[test]
fn impossible_parameters_are_refused_by_their_flags() {
    let cases = [
        ("clusters = 0", "(-C) is 0"),
        ("n = 0", "(-P) is 0"),
        ("n = 3; clusters = 4", "(-P) is 3, but must be at least the 4 clusters"),
        ("dim = 0", "(-D) is 0"),
        ("dim = 3; space_dim = 2", "(-S) is 2"),
        ("outliers = 10", "(-o) is 10.0"),
        ("outlier_variance = 0", "(-m) is 0.0"),
        ("error = nan", "(-e) is NaN"),
        ("random_noise = -1", "(-n) is -1.0"),
        ("translate = -1", "(-t) is -1.0"),
        ("density_level = 4", "(-d) is 4"),
        ("n = 2000000000; outliers = 1", "with outliers is 4000000000"),
    ];
    for (toml, expected) in cases {
        let message = params(toml).generate().unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    assert!(toml::from_str::<Clusgen>("points = 3").is_err());
}
