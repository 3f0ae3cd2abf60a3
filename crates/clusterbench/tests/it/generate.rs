use std::io::{BufRead, BufReader};
use std::process::Stdio;

use clusgen::Clusgen;
use gen_core::{Densired, Distribution, PerGroup, Start};
use seed_spreader::{NoiseBox, SeedSpreader};
use types::Dataset;

use crate::sandbox::Sandbox;

fn rows(text: &str, separator: char) -> Vec<Vec<f64>> {
    let row = |line: &str| line.split(separator).map(|cell| cell.parse().unwrap()).collect();
    text.lines().filter(|line| !line.starts_with("x0")).map(row).collect()
}

fn labelled(data: &Dataset) -> Vec<Vec<f64>> {
    let rows = data.points().rows().zip(data.labels().iter());
    rows.map(|(point, &label)| point.iter().chain([label.into()]).collect()).collect()
}

fn labels(csv: &str) -> Vec<i32> {
    rows(csv, ',').iter().map(|row| row[row.len() - 1] as i32).collect()
}

#[test]
fn every_flag_of_densired_sets_its_parameter() {
    let csv = Sandbox::new().run(
        "generate densired -n 300 --edition paper --dim 3 --seed 4 --clunum 3 --core-num 5,6,7 \
         --clu-ratios 1,2,3 --radius 0.9 --step 1.1 --step-spread 0.2 --dens-factors random \
         --momentum 0.1,0.2,0.3 --branch 0.2 --star 0.4 --distribution uniform,gaussian,3 \
         --min-dist 1.2 --domain-size 30 --pos -9,0,0 --pos random;30,30,30 --random-start \
         --max-retry 7 --ratio-noise 0.1 --square --no-safety --connections 0;1,1;2 \
         --ratio-con 0.2 --con-radius 0.5 --con-step 0.6 --con-dens-factors 1,1.5 \
         --con-momentum 0.8 --con-min-dist 0.7 --con-distribution uniform --data-seed 9 --center \
         --non-zero --equal",
    );
    let expected = Densired::new()
        .n(300)
        .edition(gen_core::Edition::Paper)
        .dim(3)
        .seed(4)
        .clunum(3)
        .core_num([5, 6, 7])
        .clu_ratios([1.0, 2.0, 3.0])
        .radius(0.9)
        .step(1.1)
        .step_spread(0.2)
        .dens_factors(PerGroup::Random)
        .momentum([0.1, 0.2, 0.3])
        .branch(0.2)
        .star(0.4)
        .distribution(Some("uniform,gaussian,3".parse().unwrap()))
        .min_dist(1.2)
        .domain_size(30.0)
        .pos([Start::At(vec![-9.0, 0.0, 0.0]), Start::Random, Start::At(vec![30.0; 3])])
        .random_start(true)
        .max_retry(7)
        .ratio_noise(0.1)
        .square(true)
        .safety(false)
        .connections([(0, 1), (1, 2)])
        .ratio_con(0.2)
        .con_radius(0.5)
        .con_step(0.6)
        .con_dens_factors([1.0, 1.5])
        .con_momentum(0.8)
        .con_min_dist(0.7)
        .con_distribution(Distribution::Uniform)
        .data_seed(9)
        .center(true)
        .non_zero(true)
        .equal(true);
    assert!(csv.starts_with("x0,x1,x2,label\n"));
    assert_eq!(rows(&csv, ','), labelled(&expected.generate().unwrap()));
}

#[test]
fn flags_overrule_a_config_file() {
    let sandbox = Sandbox::new();
    sandbox.write("c.toml", "\u{feff}n = 50\nclunum = 4\nratio_noise = 0.2\nsquare = true\n");
    assert_eq!(
        sandbox.run("generate densired --config c.toml --clunum 3 --square no"),
        sandbox.run("generate densired -n 50 --clunum 3 --ratio-noise 0.2"),
    );
    sandbox.write("c.toml", "n = 50\nclusters = 4\n");
    let message = sandbox.refusal("generate seed-spreader --config c.toml");
    assert!(message.contains("c.toml") && message.contains("`clusters`"), "{message}");
}

#[test]
fn a_saved_skeleton_gives_the_same_points_and_other_ones() {
    let sandbox = Sandbox::new();
    let first = sandbox.run("generate densired -n 40 --edition paper --save-skeleton s.json");
    assert_eq!(sandbox.run("generate densired -n 40 --skeleton s.json"), first);
    assert_ne!(sandbox.run("generate densired -n 40 --skeleton s.json --data-seed 1"), first);
    assert!(sandbox.refusal("generate densired --skeleton s.json --dim 3").contains("--dim"));
    let overwriting = "generate densired --skeleton s.json --save-skeleton s.json";
    assert!(sandbox.refusal(overwriting).contains("also an input"));
}

#[test]
fn scaled_points_are_those_of_the_library() {
    let csv = Sandbox::new().run("generate densired -n 100 --dim 3 --scaled");
    let expected = gen_core::scale_to_unit(&Densired::new().n(100).dim(3).generate().unwrap());
    assert_eq!(rows(&csv, ','), labelled(&expected));
}

#[test]
fn every_flag_of_the_seed_spreader_sets_its_parameter() {
    let csv = Sandbox::new().run(
        "generate seed-spreader -n 200 --dim 3 --seed 2 --ratio-noise 0.1 --domain-size 500 \
         --reset-counter 7 --restart-chance-mult 4 --radius 3 --step 2 --var-density \
         --noise-adapt square --distribution paper",
    );
    let expected = SeedSpreader::new()
        .n(200)
        .dim(3)
        .seed(2)
        .ratio_noise(0.1)
        .domain_size(500.0)
        .reset_counter(7)
        .restart_chance_mult(4.0)
        .radius(3.0)
        .step(2.0)
        .var_density(true)
        .noise_adapt(NoiseBox::Square)
        .distribution(Distribution::Paper);
    assert_eq!(rows(&csv, ','), labelled(&expected.generate().unwrap()));
}

#[test]
fn every_short_and_long_flag_of_clusgen_sets_its_parameter() {
    let sandbox = Sandbox::new();
    let short = sandbox.run(
        "generate clusgen -C 3 -P 30 -D 2 -S 4 -N 1 -czluf -n 0.5 -o 0.2 -m 4 -e 0.3 -t 7 -d 3 \
         -O table",
    );
    let long = sandbox.run(
        "generate clusgen --number-of-clusters 3 --number-of-points 30 \
         --number-of-data-dimensions 2 --number-of-space-dimensions 4 \
         --number-of-noise-dimensions 1 --calvin-mode --standardize-dimensions \
         --randomize-vector-lengths --no-cluster-truncation --fast --random-noise 0.5 \
         --percentage-outliers 0.2 --multiply-variances-for-outliers-by 4 \
         --error-perturbation 0.3 --translate-clusters-by 7 --density-level 3 \
         --output-format table --threads 1",
    );
    let expected = Clusgen::new()
        .clusters(3)
        .n(30)
        .space_dim(4)
        .noise_dim(1)
        .standardize(true)
        .random_lengths(true)
        .truncate(false)
        .random_noise(0.5)
        .outliers(0.2)
        .outlier_variance(4.0)
        .error(0.3)
        .translate(7.0)
        .density_level(3);
    assert_eq!(short, long);
    assert_eq!(rows(&short, ','), labelled(&expected.generate().unwrap()));
}

#[test]
fn clusgen_writes_what_the_format_or_the_name_asks_for() {
    let sandbox = Sandbox::new();
    let run = |flags: &str| sandbox.run(&format!("generate clusgen -c {flags}"));
    let (raw, xml) = (run(""), run("-O xml"));
    let points = rows(&raw, ' ');
    assert_eq!((points.len(), points[0].len()), (10, 2));
    assert_eq!(rows(&run("--vertical-output-format"), ' ')[3], [1.0, 1.0, points[1][1]]);

    for flags in ["-O all --output v1.0", "--output a.xml", "--output a.dat", "--output a.csv"] {
        assert_eq!(run(flags), "");
    }
    assert_eq!([sandbox.read("v1.0.raw"), sandbox.read("a.dat")], [raw.as_str(); 2]);
    assert_eq!([sandbox.read("v1.0.xml"), sandbox.read("a.xml")], [xml.as_str(); 2]);
    assert_eq!(labels(&sandbox.read("a.csv")), [0, 0, 0, 0, 0, 1, 1, 1, 1, 1]);
}

#[test]
fn clusgen_names_the_seed_that_it_picks() {
    let sandbox = Sandbox::new();
    let note = sandbox.notes("generate clusgen --output a.raw");
    let seed = note.split(' ').nth(2).unwrap();
    assert_eq!(sandbox.run(&format!("generate clusgen --seed {seed}")), sandbox.read("a.raw"));
    assert_ne!(sandbox.run("generate clusgen"), sandbox.read("a.raw"));
}

#[test]
fn bad_parameters_are_refused_by_name_and_leave_no_file() {
    let sandbox = Sandbox::new();
    for (arguments, cause) in [
        ("generate densired --radius -1 -o a.csv", "radius is -1"),
        ("generate densired --min-ratio 0.6 -o a.csv", "min_ratio"),
        ("generate densired --momentum 0.1,0.2,0.3 -o a.csv", "one for each cluster"),
        ("generate densired --skeleton none.json -o a.csv", "none.json"),
        ("generate densired --save-skeleton a.csv -o ./a.csv", "two outputs"),
        ("generate densired --save-skeleton s.json -n 99999999999 -o a.csv", "n is"),
        ("generate seed-spreader --dim 0 -o a.csv", "dim is 0"),
        ("generate clusgen -o a.csv", "--output"),
        ("generate clusgen -C 5 -P 4 --output a.csv", "(-P)"),
        ("generate clusgen -O all", "--output NAME"),
        ("generate clusgen -O raw --output a.npy", "plain text"),
        ("generate clusgen -v --output a.npy", "vertical"),
        ("stream --schedule 0|7 -n 5 -o a.csv", "character 3"),
        ("stream --schedule 0 -o a.csv", "give -n"),
    ] {
        let message = sandbox.refusal(arguments);
        assert!(message.contains(cause), "{arguments}: {message}");
    }
    assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 0);
}

#[test]
fn a_stream_follows_its_schedule_and_its_seed() {
    let sandbox = Sandbox::new();
    let run = |flags: &str| {
        let stream = "stream --clunum 3 --schedule 0{3}|(1|2) --default-duration 2 -n 9";
        sandbox.run(&format!("{stream} {flags}"))
    };
    assert!(run("").starts_with("x0,x1,label\n"));
    assert_eq!(labels(&run("")), [0, 0, 0, 1, 1, 2, 2, 1, 1]);
    sandbox.write("c.toml", "data_seed = 5");
    assert_eq!(run("--config c.toml"), run("--data-seed 5"));
    assert_ne!(run(""), run("--data-seed 5"));
}

#[test]
fn an_endless_stream_ends_quietly_when_its_reader_leaves() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("stream --schedule (0|1)");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(lines.take(5000).count(), 5000);
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}
