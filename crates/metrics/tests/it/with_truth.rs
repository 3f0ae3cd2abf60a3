use metrics::{Error, Noise, Score, Scorer};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use crate::assert_close;

fn score(truth: &[i32], labels: &[i32], noise: Noise, score: Score) -> Option<f64> {
    Scorer::new().truth(truth).noise(noise).score(labels, &[score]).unwrap().get(score)
}

/// For each row, the number of rows that are `alike`, itself included.
fn company(rows: usize, alike: impl Fn(usize, usize) -> bool) -> Vec<f64> {
    (0..rows).map(|a| (0..rows).filter(|&b| alike(a, b)).count() as f64).collect()
}

/// The definitions, row by row and with no table. AMI is checked against shuffles instead.
fn plain(truth: &[i32], labels: &[i32], score: Score) -> f64 {
    let n = truth.len() as f64;
    let class = company(truth.len(), |a, b| truth[a] == truth[b]);
    let cluster = company(truth.len(), |a, b| labels[a] == labels[b]);
    let both = company(truth.len(), |a, b| truth[a] == truth[b] && labels[a] == labels[b]);
    let pairs = |sizes: &[f64]| (sizes.iter().sum::<f64>() - n) / 2.0;
    let entropy = |sizes: &[f64]| sizes.iter().map(|size| (n / size).ln()).sum::<f64>() / n;
    let share = |sizes: &[f64]| both.iter().zip(sizes).map(|(a, b)| a / b).sum::<f64>() / n;
    let harmonic = |a: f64, b: f64| 2.0 * a * b / (a + b);
    let information = entropy(&class) + entropy(&cluster) - entropy(&both);
    match score {
        Score::Ari => {
            let chance = pairs(&class) * pairs(&cluster) / (n * (n - 1.0) / 2.0);
            (pairs(&both) - chance) / ((pairs(&class) + pairs(&cluster)) / 2.0 - chance)
        }
        Score::Nmi => 2.0 * information / (entropy(&class) + entropy(&cluster)),
        Score::VMeasure => harmonic(information / entropy(&class), information / entropy(&cluster)),
        Score::Fmi => pairs(&both) / (pairs(&class) * pairs(&cluster)).sqrt(),
        Score::B3f => harmonic(share(&cluster), share(&class)),
        _ => unreachable!(),
    }
}

#[test]
fn scores_follow_their_definitions_under_each_policy() {
    let mut rng = Pcg64::seed_from_u64(1);
    for groups in [2, 3, 8, 40] {
        let mut draw = |scale: i32| -> Vec<i32> {
            let labels = (0..120).map(|_| rng.random_range(-1..groups));
            labels.map(|label| if label < 0 { label } else { label * scale }).collect()
        };
        let (truth, labels) = (draw(-70_000), draw(1));
        let alone = |labels: &[i32]| -> Vec<i32> {
            labels.iter().zip(1000..).map(|(&l, own)| if l == -1 { own } else { l }).collect()
        };
        let kept = truth.iter().copied().zip(labels.clone()).filter(|&(_, l)| l != -1).unzip();
        for (noise, (plain_truth, plain_labels)) in [
            (Noise::Label, (truth.clone(), labels.clone())),
            (Noise::Drop, kept),
            (Noise::Singletons, (alone(&truth), alone(&labels))),
        ] {
            for which in [Score::Ari, Score::Nmi, Score::VMeasure, Score::Fmi, Score::B3f] {
                let expected = plain(&plain_truth, &plain_labels, which);
                let actual = score(&truth, &labels, noise, which);
                assert_close(actual, Some(expected), (which, noise, groups));
            }
        }
    }
}

#[test]
fn ami_subtracts_the_mean_over_all_shuffles() {
    fn shuffles(labels: &mut [i32], from: usize, visit: &mut impl FnMut(&[i32])) {
        if from == labels.len() {
            visit(labels);
        }
        for other in from..labels.len() {
            labels.swap(from, other);
            shuffles(labels, from + 1, visit);
            labels.swap(from, other);
        }
    }
    let (truth, mut labels) = ([0, 0, 0, 0, 0, 1, 2], [0, 0, 0, 0, 1, 1, 1]);
    let mut chance = 0.0;
    shuffles(&mut labels, 0, &mut |labels| chance += plain(&truth, labels, Score::Nmi) / 5040.0);
    let expected = (plain(&truth, &labels, Score::Nmi) - chance) / (1.0 - chance);
    assert_close(score(&truth, &labels, Noise::Label, Score::Ami), Some(expected), "ami");
}

#[test]
fn degenerate_labellings_score_as_in_scikit_learn() {
    let (one, apart) = ([5; 4], [0, 1, 2, 3]);
    let scores = [Score::Ari, Score::Nmi, Score::Ami, Score::VMeasure, Score::Fmi];
    for (truth, labels, expected) in [
        (&one[..], &one[..], [1.0; 5]),
        (&apart, &apart, [1.0, 1.0, 1.0, 1.0, 0.0]),
        (&one, &apart, [0.0; 5]),
        (&apart, &one, [0.0; 5]),
        (&[7], &[-1], [1.0, 1.0, 1.0, 1.0, 0.0]),
    ] {
        let actual = scores.map(|which| score(truth, labels, Noise::Label, which));
        assert_eq!(actual, expected.map(Some), "{truth:?} and {labels:?}");
    }
}

#[test]
fn no_rows_have_no_score() {
    assert_eq!(score(&[], &[], Noise::Label, Score::Ari), None);
    assert_eq!(score(&[0, 1], &[-1, -1], Noise::Drop, Score::Nmi), None);
}

#[test]
fn many_singletons_need_no_square_table() {
    let truth: Vec<i32> = (0..200_000).map(|row| row / 2).collect();
    let ami = score(&truth, &vec![-1; truth.len()], Noise::Singletons, Score::Ami).unwrap();
    assert!(ami.abs() < 1e-9, "{ami}");
}

#[test]
fn mistakes_are_named() {
    let error = Scorer::new().truth(&[0]).score(&[0, 1], &[Score::Ari]);
    assert_eq!(error, Err(Error::TruthCount { labels: 2, truth: 1 }));
    assert_eq!(Scorer::new().score(&[0], &[Score::Nmi]), Err(Error::NeedsTruth(Score::Nmi)));
    assert!("rand".parse::<Score>().unwrap_err().to_string().contains("v-measure, fmi"));
    for &score in Score::ALL {
        assert_eq!(score.to_string().parse(), Ok(score));
    }
}
