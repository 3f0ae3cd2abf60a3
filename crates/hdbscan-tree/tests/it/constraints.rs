//! Selection by constraints and prelabels, and alternatives.

use std::collections::BTreeSet;

use hdbscan_tree::constraint::{Agreement, Constraint, Order, Radar};
use hdbscan_tree::{CondensedTree, Error, Limits, Selection};
use rand::RngExt;
use spatial::Space;
use types::{Labels, Metric};

use crate::data::{blobs, hdbscan, line_tree, reorder, rng, shuffled, single};
use crate::plain::{self, Chooser, Cluster, Options};

fn select(tree: &CondensedTree, rule: &impl Constraint, order: Order, limits: Limits) -> Vec<i32> {
    tree.violations(rule).unwrap().select(order, limits).unwrap().into_labels().into_vec()
}

fn by_speed(values: &[f64], speeds: &[f64], order: Order, limits: Limits) -> Vec<i32> {
    let rule = Agreement::new(speeds.len()).max_gap(speeds, 4.0).unwrap();
    select(&line_tree(values, 2), &rule, order, limits)
}

fn both_trees(seed: u64) -> (CondensedTree, Cluster) {
    let points = blobs(seed, 80, 2);
    let links = plain::spanning_tree(&Space::new(&points, Metric::Euclidean).unwrap(), 1, 1.0);
    let tree = hdbscan(2, 1).tree(&points).unwrap().condense(2).unwrap();
    (tree, Cluster::grow((0..80).collect(), &links, f64::INFINITY, 2))
}

#[test]
fn the_radar_constraint_matches_its_definition() {
    for seed in 0..12 {
        let ((tree, root), mut rng) = (both_trees(seed), rng(seed));
        let mut column = |top: u32| (0..80).map(|_| f64::from(rng.random_range(0..top))).collect();
        let [x, y, velocity, draws]: [Vec<f64>; 4] = [30, 7, 9, 8].map(&mut column);
        let motion: Vec<i64> =
            draws.iter().map(|&d| 6 * i64::from((d == 0.0) == (seed < 8))).collect();
        let conflict = |a: &[usize], b: &[usize]| {
            let mean = |of: &[f64], rows: &[usize]| {
                rows.iter().map(|&r| of[r]).sum::<f64>() / rows.len() as f64
            };
            let gap = |of: &[f64]| (mean(of, a) - mean(of, b)).abs();
            let crossing =
                |rows: &[usize]| 2 * rows.iter().filter(|&&r| motion[r] == 6).count() > rows.len();
            let (along, across) = if crossing(a) { (&y, &x) } else { (&x, &y) };
            crossing(a) != crossing(b)
                || gap(along) > 15.0
                || gap(across) > 3.0
                || gap(&velocity) > 4.0
        };
        let frame = Radar::new().frame(&x, &y, &velocity, &motion).unwrap();
        for options in Options::all(&root, 2) {
            let chooser = Chooser::new(&root, options, false);
            let after = chooser.lift(&chooser.unblocked(&root, &[], &conflict));
            let before = chooser.unblocked(&root, &chooser.lift(&chooser.leaves()), &conflict);
            for (order, chosen) in [(Order::ConstraintFirst, after), (Order::EpsilonFirst, before)]
            {
                let found = select(&tree, &frame, order, options.limits());
                assert_eq!(found, *chooser.label(&chosen).0, "seed {seed}, {order:?}, {options:?}");
            }
        }
    }
}

#[test]
fn b3f_matches_its_definition() {
    for seed in 0..12 {
        let ((tree, root), mut rng) = (both_trees(seed), rng(seed));
        let share = [0.0, 0.05, 0.3, 1.0][seed as usize / 3];
        let class = |x: f64| if rng.random_bool(share) { (x / 5.0) as i32 } else { -1 };
        let prelabels: Vec<i32> =
            blobs(seed, 80, 2).view().rows().map(|p| p.get(0)).map(class).collect();
        let classes: BTreeSet<i32> = prelabels.iter().copied().filter(|&c| c >= 0).collect();
        let f_measure = |cluster: &Cluster| {
            let count =
                |rows: &[usize], c| rows.iter().filter(|&&r| prelabels[r] == c).count() as f64;
            let known = |rows: &[usize]| classes.iter().map(|&c| count(rows, c)).sum::<f64>();
            let (rows, all) = (&cluster.members, &root.members);
            let squares = classes.iter().map(|&c| (count(rows, c).powi(2), count(all, c)));
            let precision =
                squares.clone().map(|(square, _)| square / known(rows)).sum::<f64>() / known(all);
            let recall = squares.map(|(square, size)| square / size).sum::<f64>() / known(all);
            if known(rows) == 0.0 { 0.0 } else { 2.0 * precision * recall / (precision + recall) }
        };
        for options in Options::all(&root, 2) {
            let chooser = Chooser::new(&root, options, false);
            let expected = chooser.label(&chooser.lift(&chooser.best(&f_measure))).0;
            let found = tree.select_prelabelled(&prelabels, options.limits()).unwrap();
            assert_eq!(found.labels(), &expected, "seed {seed}, {options:?}");
        }
        let unknown = tree.select_prelabelled(&[-1; 80], Limits::new()).unwrap();
        assert_eq!(unknown.labels(), tree.select(Selection::ExcessOfMass).labels());
    }
}

const THREE_PAIRS: [f64; 6] = [0.0, 1.0, 4.0, 5.0, 8.0, 9.0];

#[test]
fn any_pair_of_three_children_violates_their_split() {
    let labels = |speeds: &[f64]| by_speed(&THREE_PAIRS, speeds, Order::default(), single());
    assert_eq!(labels(&[0.0, 0.0, 3.0, 3.0, 6.0, 6.0]), [0, 0, 1, 1, 2, 2]);
    assert_eq!(labels(&[0.0, 0.0, 3.0, 3.0, 4.0, 4.0]), [0; 6]);
}

#[test]
fn a_forbidden_root_counts_as_blocked() {
    for order in [Order::ConstraintFirst, Order::EpsilonFirst] {
        for limits in [Limits::new(), Limits::new().epsilon(50.0)] {
            assert_eq!(by_speed(&THREE_PAIRS, &[0.0; 6], order, limits), [0, 0, 1, 1, 2, 2]);
        }
    }
}

#[test]
fn a_root_that_never_splits_labels_its_last_points_whatever_epsilon() {
    for order in [Order::ConstraintFirst, Order::EpsilonFirst] {
        let labels = |limits| by_speed(&[0.0, 1.0, 3.0], &[0.0, 50.0, 0.0], order, limits);
        assert_eq!(labels(single().epsilon(10.0)), [0, 0, -1]);
        assert_eq!(labels(Limits::new()), [-1; 3]);
    }
}

#[test]
fn duplicates_at_weight_zero_are_never_parted() {
    let labels =
        |speeds: &[f64]| by_speed(&[0.0, 0.0, 7.0, 7.0], speeds, Order::default(), single());
    assert_eq!(labels(&[0.0, 20.0, 20.0, 0.0]), [0; 4]);
    assert_eq!(labels(&[0.0, 20.0, 0.0, 0.0]), [0, 0, 1, 1]);
    let tree = line_tree(&[0.0, 0.0, 7.0, 7.0], 2);
    assert_eq!(
        **tree.select_prelabelled(&[3, -1, -1, -1], single()).unwrap().labels(),
        [0, 0, 1, 1]
    );
    assert_eq!(**tree.select_prelabelled(&[3, -1, 3, -1], single()).unwrap().labels(), [0; 4]);
}

#[test]
fn epsilon_first_can_merge_more() {
    // The first two pairs conflict, but part below epsilon; together they agree with the third.
    let (values, speeds) = ([0.0, 1.0, 3.0, 4.0, 10.0, 11.0], [0.0, 0.0, 10.0, 10.0, 5.0, 5.0]);
    let labels = |order, epsilon| by_speed(&values, &speeds, order, single().epsilon(epsilon));
    assert_eq!(labels(Order::ConstraintFirst, 0.0), [0, 0, 1, 1, 2, 2]);
    assert_eq!(labels(Order::ConstraintFirst, 3.0), [0, 0, 0, 0, 1, 1]);
    assert_eq!(labels(Order::EpsilonFirst, 3.0), [0; 6]);
}

#[test]
fn every_radar_threshold_is_a_parameter() {
    let tree = line_tree(&[0.0, 1.0, 5.0, 6.0], 2);
    let apart = |radar: Radar, gaps: [f64; 3], code| {
        let [x, y, velocity] = gaps.map(|gap| [0.0, 0.0, gap, gap]);
        tree.violations(&radar.frame(&x, &y, &velocity, &[code; 4]).unwrap()).unwrap().contains(0)
    };
    let (radar, limit) = (Radar::new(), [15.0, 3.0, 4.0]);
    assert!(!apart(radar, limit, 0) && apart(radar, limit, 6));
    assert!(!apart(radar.forward_motion(6), limit, 6));
    for tighter in [radar.max_along(14.9), radar.max_across(2.9), radar.max_velocity_gap(3.9)] {
        assert!(apart(tighter, limit, 0));
    }
}

#[test]
fn the_most_frequent_category_decides_and_the_smallest_wins_a_tie() {
    let tree = line_tree(&[0.0, 1.0, 2.0, 9.0, 10.0], 2);
    let apart = |codes: &[i64]| {
        tree.violations(&Agreement::new(5).same_mode(codes).unwrap()).unwrap().contains(0)
    };
    assert!(!apart(&[1, 7, 7, 7, 9]));
    assert!(apart(&[1, 7, 7, 7, 1]));
}

#[test]
fn a_split_is_violated_if_any_constraint_says_so() {
    let tree = line_tree(&[0.0, 1.0, 9.0, 10.0], 2);
    let (level, step) = ([0.0; 4], [0.0, 0.0, 5.0, 5.0]);
    let rule = |values| Agreement::new(4).max_gap(values, 4.0).unwrap();
    let either = |a, b| tree.violations(&rule(a)).unwrap().and(&rule(b)).unwrap().contains(0);
    assert!(either(&level, &step) && either(&step, &level) && !either(&level, &level));

    let frame = Radar::new().frame(&step, &level, &level, &[0; 4]).unwrap();
    assert!(!tree.violations(&frame).unwrap().contains(0));
    assert!(tree.violations(&frame.same_mode(&[1, 1, 2, 2]).unwrap()).unwrap().contains(0));
}

#[test]
fn means_do_not_depend_on_the_order_of_the_rows() {
    // Added as floats, the ones would vanish in some orders, and the means seem to agree.
    let (values, sizes) = ([0.0, 1.0, 2.0, 3.0, 9.0, 10.0], [1e17, 9.0, -1e17, 9.0, 0.0, 0.0]);
    for order in (0..30).map(|seed| shuffled(seed, 6)) {
        let found = by_speed(
            &reorder(&values, &order),
            &reorder(&sizes, &order),
            Order::default(),
            single(),
        );
        assert_eq!(found, *Labels::from(reorder(&[0, 0, 0, 0, 1, 1], &order)).renumbered());
    }
}

#[test]
fn a_very_wide_split_takes_linear_time() {
    let values: Vec<f64> = (0..50_000).flat_map(|i| [3 * i, 3 * i + 1]).map(f64::from).collect();
    assert_eq!(
        by_speed(&values, &vec![1.0; 100_000], Order::default(), single()),
        vec![0; 100_000]
    );
}

#[test]
fn alternatives_come_one_at_a_time_with_the_fewest_changes_first() {
    let groups = |count| {
        let starts = (0..count).map(|i| f64::from(i) * 100.0);
        let values: Vec<f64> = starts.flat_map(|x| [x, x + 2.0, x + 5.0, x + 7.0]).collect();
        line_tree(&values, 2).select(Selection::ExcessOfMass)
    };
    let flat = groups(3);
    let all: Vec<_> = flat.alternatives().collect();
    assert_eq!(all.iter().map(|a| a.cluster_count()).collect::<Vec<_>>(), [4, 4, 4, 5, 5, 5, 6]);
    assert_eq!(all.iter().map(|a| a.labels().to_vec()).collect::<BTreeSet<_>>().len(), 7);
    assert_eq!(**all[1].labels(), [0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 3, 3]);
    assert_eq!(flat.divide(&[1]).unwrap().labels(), all[1].labels());
    assert_eq!(flat.divide(&[3]).unwrap_err(), Error::NotDivisible { label: 3 });
    assert_eq!(all[6].alternatives().count(), 0);
    assert_eq!(groups(100).alternatives().nth(100).unwrap().cluster_count(), 102);
}

#[test]
fn bad_attributes_are_named() {
    let tree = line_tree(&THREE_PAIRS, 2);
    let length = |error: Error| assert!(matches!(error, Error::Length { len: 5, rows: 6, .. }));
    length(tree.select_prelabelled(&[0; 5], Limits::new()).unwrap_err());
    length(tree.violations(&Agreement::new(5)).unwrap_err());
    length(Agreement::new(6).same_mode(&[0; 5]).unwrap_err());
    length(Radar::new().frame(&[0.0; 6], &[0.0; 6], &[0.0; 5], &[0; 6]).unwrap_err());
    let gap = |values, gap| Agreement::new(2).max_gap(values, gap).unwrap_err();
    assert!(matches!(gap(&[0.0, f64::NAN], 1.0), Error::Attribute { row: 1, .. }));
    assert!(matches!(gap(&[0.0, 0.0], -1.0), Error::Threshold { .. }));
}
