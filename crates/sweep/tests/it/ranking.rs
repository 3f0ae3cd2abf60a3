use sweep::{Criterion, Entry, Penalty, Ranking, Standings};

const ABSENT: f64 = f64::NAN;

fn rank<const N: usize>(ranking: &Ranking, rows: &[([f64; N], usize, f64)]) -> Standings {
    let scores: Vec<_> = rows.iter().map(|row| row.0.map(Some)).collect();
    let entries = rows.iter().zip(&scores).map(|(row, scores)| Entry::new(scores, row.1, row.2));
    ranking.rank(entries).unwrap()
}

fn each<T>(standings: &Standings, value: impl Fn(&Standings, usize) -> T) -> Vec<T> {
    (0..standings.order().len()).map(|row| value(standings, row)).collect()
}

#[test]
fn scores_are_normalised_weighted_and_ranked() {
    let ranking =
        Ranking::new([Criterion::higher("silhouette").weight(3.0), Criterion::lower("dbi")]);
    let rows = [[0.0, 1.0], [0.5, 5.0], [0.5, 2.0], [ABSENT, 3.0], [ABSENT, ABSENT]];
    let standings = rank(&ranking, &rows.map(|scores| (scores, 2, 0.0)));

    let dbi = each(&standings, |all, row| all.normalized(row, 1));
    assert_eq!(dbi, [Some(1.0), Some(0.0), Some(0.75), Some(0.5), None]);
    let composites = each(&standings, Standings::composite);
    assert_eq!(composites, [Some(0.25), Some(0.75), Some(0.9375), Some(0.125), None]);
    assert_eq!(each(&standings, |all, row| all.rank(row, 0)), [3.0, 1.5, 1.5, 4.5, 4.5]);
    assert_eq!(each(&standings, Standings::aggregate_rank), [4.0, 5.5, 3.5, 7.5, 9.5]);
    assert_eq!(each(&standings, Standings::composite_rank), [3.0, 2.0, 1.0, 4.0, 5.0]);
    assert_eq!((standings.best(2), standings.best(9).len()), (&[2, 1][..], 5));
    assert_eq!(standings.order_by(0), [1, 2, 0, 3, 4]);
    assert_eq!(standings.order_by(1), [0, 2, 3, 1, 4]);
}

#[test]
fn equal_scores_are_all_best_but_an_absent_one_is_not() {
    let ranking = Ranking::new([Criterion::higher("ch")]);
    let rows = [([ABSENT], 2, 0.0), ([7.0], 2, 0.0), ([7.0], 2, 0.0)];
    let composites = |ranking| each(&rank(ranking, &rows), Standings::composite);
    assert_eq!(composites(&ranking), [None, Some(1.0), Some(1.0)]);
    assert_eq!(composites(&ranking.clone().lenient_on_absent(true)), [Some(1.0); 3]);
}

#[test]
fn throwing_points_away_does_not_pay() {
    let rows = [([0.9], 2, 0.75), ([0.7], 2, 0.0), ([-0.4], 2, 0.5), ([-0.4], 2, 0.0)];
    let silhouette = || Criterion::higher("silhouette");
    assert_eq!(rank(&Ranking::new([silhouette()]), &rows).order()[0], 0);
    let paying = Ranking::new([silhouette().blind_to_noise()]);
    assert_eq!(rank(&paying, &rows).order()[0], 1);
    assert_eq!(rank(&paying, &rows).rank(1, 0), 1.0);
    assert_eq!(rank(&paying.normalize(false), &rows).order(), [1, 0, 3, 2]);
}

#[test]
fn penalties_start_above_the_target() {
    let rows = [([1.0], 20, 0.0), ([1.0], 21, 0.0), ([1.0], 30, 0.0)];
    let check = |penalty, expected: [f64; 3]| {
        let standings = rank(&Ranking::new([Criterion::higher("nmi")]).penalty(penalty), &rows);
        for (row, expected) in expected.into_iter().enumerate() {
            assert!((standings.composite(row).unwrap() / expected - 1.0).abs() < 1e-4);
        }
    };
    check(Penalty::Gentle { target: 20, rate: 0.1 }, [1.0, 0.90484, 0.36788]);
    check(Penalty::Steep { target: 20, decay: 0.1 }, [1.0, 3.632e-5, 2.976e-44]);
}

#[test]
fn raw_scores_rank_by_their_mean_and_the_earlier_wins_a_tie() {
    let ranking =
        Ranking::new([Criterion::higher("ari"), Criterion::higher("nmi")]).normalize(false);
    let rows = [[1.0, ABSENT], [0.25, 0.75], [0.5, 0.5], [-0.5, 0.0]].map(|all| (all, 2, 0.0));
    let standings = rank(&ranking, &rows);
    assert_eq!(each(&standings, Standings::composite), [None, Some(0.5), Some(0.5), Some(-0.25)]);
    assert_eq!(standings.order(), [1, 2, 3, 0]);
}

#[test]
fn a_score_without_weight_ranks_nothing() {
    let ranking = Ranking::new([Criterion::higher("dbcv"), Criterion::higher("ari").weight(0.0)]);
    let standings = rank(&ranking, &[([0.1, 1.0], 2, 0.0), ([0.2, 0.0], 2, 0.0)]);
    assert_eq!((standings.order(), standings.aggregate_rank(1)), (&[1, 0][..], 1.0));
}

#[test]
fn extreme_scores_stay_finite() {
    let rows = [([f64::MAX], 2, 0.0), ([f64::MIN], 2, 0.0), ([0.0], 2, 0.0)];
    let standings = rank(&Ranking::new([Criterion::lower("bic")]), &rows);
    assert_eq!(each(&standings, Standings::composite), [Some(0.0), Some(1.0), Some(0.5)]);
}

#[test]
fn weights_are_checked() {
    for weight in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(Ranking::new([Criterion::higher("ari").weight(weight)]).rank([]).is_err());
    }
    assert!(Ranking::new([Criterion::higher("ari")]).rank([]).unwrap().order().is_empty());
}
