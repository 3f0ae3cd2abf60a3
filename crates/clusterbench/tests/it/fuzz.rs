//! Seeded mutations of the files that set up a run. Each must be refused, or be fit for use.
//! `FUZZ_ROUNDS` makes a longer run. Tables are fuzzed in `formats`, schedules in `gen-stream`.

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc;
use std::time::Duration;
use std::{env, thread};

use gen_core::{Densired, Random, Skeleton, Source};
use hdbscan_tree::Model;
use pipeline::{Bench, Suite};
use types::Monitor;

use crate::sandbox::Sandbox;

const VALUES: &str = "0 1 2 3 -1 -2 0.5 0.999999999 1e-9 1e-99 5e-324 1e99 1e308 -1e308 nan inf \
    2147483647 9223372036854775807 18446744073709551615 true null [] [0] [[]] [1,1] {} \"\" \"é\" \
    \"random\" \"paper\" \"0;0\" {from=1,to=3} {from=1e-300,to=1e300,count=3,log=true}";

/// Tries mutants of `seed` on `accepts`, of which some must be accepted.
fn fuzz(seed: &[u8], mutate: fn(&mut Vec<u8>, &mut Random), accepts: impl Fn(&[u8]) -> bool) {
    assert!(accepts(seed));
    let rounds = env::var("FUZZ_ROUNDS").map_or(150, |rounds| rounds.parse().unwrap());
    let (mut random, mut accepted) = (Random::new(9), 0);
    for _ in 0..rounds {
        let mut mutant = seed.to_vec();
        (0..=random.index(3)).for_each(|_| mutate(&mut mutant, &mut random));
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| accepts(&mutant)));
        accepted += usize::from(outcome.unwrap_or_else(|_| panic!("{}", mutant.escape_ascii())));
    }
    assert!((rounds / 50..rounds).contains(&accepted), "{accepted} of {rounds} were accepted");
}

fn mutate_bytes(bytes: &mut Vec<u8>, random: &mut Random) {
    let start = random.index(bytes.len());
    let end = bytes.len().min(start + 1 + random.index(8));
    let replacement = match random.index(8) {
        0 => Vec::new(),
        1 => bytes[start..end].repeat(2),
        2 => vec![[0, 0xff][random.index(2)]; end - start],
        3 => bytes[random.index(start + 1)..][..end - start].to_vec(),
        _ => return bytes[start] ^= 1 << random.index(8),
    };
    bytes.splice(start..end, replacement);
}

/// Mostly swaps a number for an awkward value, since broken syntax gets no further than the syntax.
fn mutate_text(text: &mut Vec<u8>, random: &mut Random) {
    let is_start = |&at: &usize| text[at].is_ascii_digit() && b" [".contains(&text[at - 1]);
    let numbers: Vec<_> = (1..text.len()).filter(is_start).collect();
    if random.index(5) == 0 {
        return mutate_bytes(text, random);
    }
    let start = numbers[random.index(numbers.len())];
    let len = text[start..].iter().take_while(|byte| b"0123456789.e-".contains(byte)).count();
    let values: Vec<_> = VALUES.split(' ').collect();
    text.splice(start..start + len, values[random.index(values.len())].bytes());
}

/// A mutant may ask for hours of honest work, which must then heed its monitor.
fn briefly<T>(work: impl FnOnce(Monitor) -> T) -> T {
    let (monitor, (_running, ended)) = (Monitor::new(), mpsc::channel::<()>());
    let switch = monitor.clone();
    thread::spawn(move || {
        ended.recv_timeout(Duration::from_millis(50)).map_err(|_| switch.cancel())
    });
    work(monitor)
}

fn fuzz_suite(seed: &str) {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", "x,y,label\n0,0.5,a\n1,0,a\n0,1,a\n9,9,b\n8,9,b\n9,8,b\n");
    fuzz(seed.as_bytes(), mutate_text, |text| {
        let suite = Suite::parse(&String::from_utf8_lossy(text), sandbox.path("suite.toml"));
        let run = |suite| briefly(|monitor| Bench::new(suite).monitor(monitor).run());
        suite
            .map(run)
            .inspect(|ran| ran.iter().for_each(|it| assert_ne!(it.to_string(), "")))
            .is_ok()
    });
}

#[test]
fn suites_of_algorithms() {
    fuzz_suite(
        "version = 1\nseeds = [1]\nscores = ['ari', 'dbcv']\nsample = 5\n\
         ranking = { weights = { ari = 3 }, penalty = { target = 1, rate = 0.2 } }\n\
         dataset = [{ file = 'in.csv' }]\n\
         algorithm = [\n\
         { name = 'dbscan', eps = { from = 1, to = 2, step = 0.5 }, min_samples = [2, 3] },\n\
         { name = 'hdbscan', min_cluster_size = 2, min_samples = 1, epsilon = 1, alpha = 1 },\n\
         { name = 'druhg', max_ranking = 3, min_size = 2, max_size = 0.5 },\n\
         { name = 'optics', min_samples = 2, xi = 0.1 },\n\
         { name = 'kmeans', k = 2, n_init = 1 },\n\
         { name = 'gmm', k = 2 }]",
    );
}

#[test]
fn suites_of_generators() {
    fuzz_suite(
        "algorithm = [{ name = 'dbscan' }]\n\
         [[dataset]]\ngenerator = 'densired'\nn = 20\nclunum = 2\ncore_num = [2, 3]\nradius = 1\n\
         step = 1\nmomentum = 0.5\ndens_factors = [1, 2]\nratio_noise = 0.1\nconnections = 1\n\
         ratio_con = 0.1\ncon_step = 2\ndomain_size = 20\nscaled = true\nvary = { dim = [2] }\n\
         [[dataset]]\ngenerator = 'seed-spreader'\nn = 20\ndim = 2\nradius = 9\nstep = 9\n\
         reset_counter = 5\nrestart_chance_mult = 2\ndistribution = 3\n\
         [[dataset]]\ngenerator = 'clusgen'\nn = 20\nclusters = 2\ndim = 2\nnoise_dim = 1\n\
         outliers = 0.1\noutlier_variance = 9\nerror = 1\ntranslate = 1\n",
    );
}

#[test]
fn skeletons() {
    let sandbox = Sandbox::new();
    sandbox.run(
        "generate densired --core-num 4 --connections 1 --ratio-con 0.1 --ratio-noise 0.1 \
         --distribution gaussian,5 --save-skeleton skeleton",
    );
    fuzz(sandbox.read("skeleton").as_bytes(), mutate_text, |json| {
        let Ok(skeleton) = Skeleton::from_json(&String::from_utf8_lossy(json)) else {
            return false;
        };
        let sampled = Densired::new().n(30).sample(&skeleton).and_then(|it| it.to_dataset());
        sampled.inspect(|data| assert_eq!(data.points().len(), 30)).is_ok()
    });
}

#[test]
fn models_whose_checksum_is_right() {
    let golden = include_bytes!("../golden/posts-v1.model");
    fuzz(&golden[..golden.len() - 4], mutate_bytes, |body| {
        let mut checksum = flate2::Crc::new();
        checksum.update(body);
        let bytes = [body, &checksum.sum().to_le_bytes()].concat();
        let Ok(model) = Model::read(&bytes[..]) else { return false };
        let (points, monitor) = (model.points(), Monitor::new());
        assert_eq!(model.predict(points, &monitor).unwrap().labels().len(), points.len());
        for shares in model.membership(points, &monitor).unwrap().rows() {
            assert!((shares.iter().sum::<f64>() - 1.0).abs() < 1e-9, "{shares:?}");
        }
        true
    });
}
