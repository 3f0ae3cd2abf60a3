//! What makes the clusters density-based, checked against every core of random skeletons.

use gen_core::{Densired, Edition, Group, PerGroup, Random, Skeleton, Source};

use crate::{distance, rows};

struct Case {
    densired: Densired,
    skeleton: Skeleton,
    min_dist: f64,
    clearance: f64,
}

fn cases() -> impl Iterator<Item = Case> {
    (0..60).map(|seed| {
        let mut random = Random::new(seed);
        let (min_dist, safety) = (0.8 + random.unit(), seed % 3 == 0);
        let densired = Densired::new()
            .edition([Edition::Current, Edition::Paper][random.index(2)])
            .seed(seed)
            .dim([1, 2, 2, 3, 8][random.index(5)])
            .clunum(3 + random.index(4))
            .core_num(20 + random.index(40))
            .domain_size(30.0)
            .dens_factors(PerGroup::Random)
            .branch(PerGroup::Random)
            .step_spread(0.3)
            .min_dist(min_dist)
            .safety(safety)
            .square(seed % 2 == 0)
            .ratio_noise(0.3)
            .connections(3)
            .ratio_con(0.1)
            .con_radius(0.4)
            .con_step(0.5)
            .n(300);
        let skeleton = densired.skeleton().unwrap();
        Case { densired, skeleton, min_dist, clearance: min_dist * if safety { 2.0 } else { 1.1 } }
    })
}

fn nearest(group: &Group, place: &[f64]) -> f64 {
    group.centres().map(|centre| distance(centre, place)).fold(f64::INFINITY, f64::min)
}

#[test]
fn cores_of_different_clusters_keep_their_distance() {
    for Case { skeleton, min_dist, .. } in cases() {
        for (at, a) in skeleton.clusters().iter().enumerate() {
            for b in &skeleton.clusters()[..at] {
                let least = min_dist * (a.radius() + b.radius());
                assert!(a.centres().all(|centre| nearest(b, centre) >= least));
            }
        }
    }
}

#[test]
fn each_core_is_one_step_from_an_earlier_one() {
    for Case { skeleton, .. } in cases() {
        for cluster in skeleton.clusters() {
            let steps = cluster.radius() * 0.666..cluster.radius() * 1.501;
            for (at, centre) in cluster.centres().enumerate().skip(1) {
                let mut earlier = cluster.centres().take(at);
                assert!(earlier.any(|earlier| steps.contains(&distance(earlier, centre))));
            }
        }
    }
}

#[test]
fn connections_land_on_their_ends_and_avoid_other_clusters() {
    let mut seen = 0;
    for Case { skeleton, .. } in cases() {
        for connection in skeleton.connections() {
            let (from, to) = connection.ends().unwrap();
            let last = connection.core_count() - 1;
            let gap = |core, cluster: &Group| {
                nearest(cluster, connection.centre(core)) / (connection.radius() + cluster.radius())
            };
            assert!((gap(0, &skeleton.clusters()[from]) - 0.9).abs() < 1e-9);
            assert!((gap(last, &skeleton.clusters()[to]) - 0.9).abs() < 1e-9);
            for cluster in skeleton.clusters() {
                assert!((1..last).all(|core| gap(core, cluster) > 0.9 - 1e-9));
            }
            seen += 1;
        }
    }
    assert!(seen > 60, "only {seen} connections");
}

#[test]
fn noise_keeps_clear_and_other_points_lie_in_their_own_cores() {
    for Case { densired, skeleton, clearance, .. } in cases() {
        let data = densired.sample(&skeleton).unwrap().to_dataset().unwrap();
        assert_eq!(data.points().len(), 300);
        assert!(data.labels().noise_count() >= 85);
        for (point, label) in rows(&data) {
            for group in skeleton.groups() {
                let radii = nearest(group, &point) / group.radius();
                assert!(label != -1 || radii >= clearance, "noise is {radii} radii from a core");
                assert!(label != group.label() || radii <= 1.0 + 1e-9);
            }
        }
    }
}

#[test]
fn many_small_clusters_on_one_spot_are_indexed() {
    let densired = Densired::new().clunum(60).core_num(vec![20; 60]).step(0.0).min_dist(0.0);
    let skeleton = densired.domain_size(0.0).skeleton().unwrap();
    assert!(skeleton.groups().iter().flat_map(Group::centres).all(|centre| centre == [0.0, 0.0]));
}
