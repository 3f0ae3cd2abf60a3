use gen_core::{Connections, Densired, Distribution, Distributions, PerGroup, Start};

use crate::params;

#[test]
fn impossible_parameters_are_refused_by_name() {
    let cases = [
        ("dim = 0", "dim is 0"),
        ("clunum = 0", "clunum is 0"),
        ("core_num = 0", "core_num is 0"),
        ("core_num = [3]", "core_num has 1 values, but needs 2: one for each cluster"),
        ("core_num = 1000000; dim = 1000000", "the number of cores is 1000000"),
        ("radius = -1", "radius is -1.0, but must be above 0"),
        ("radius = 1e300", "radius is 1e300"),
        ("step = nan", "step is NaN"),
        ("momentum = [0.5, 1.5]", "momentum is 1.5"),
        ("clu_ratios = [0, 0]", "the sum of clu_ratios is 0.0"),
        (
            "clunum = 5; min_ratio = 0.2; ratio_noise = 0.5",
            "min_ratio is 0.2, but must be at most 0.1",
        ),
        ("ratio_noise = 0.7; ratio_con = 0.3", "ratio_noise + ratio_con is 1.0"),
        ("clunum = 1; connections = 1", "connections is 1"),
        ("connections = ['1;1']", "a connection is 1;1"),
        ("connections = ['0;2']", "a connection is 0;2"),
        ("connections = 1; con_momentum = [1, 1]", "con_momentum has 2 values, but needs 1"),
        ("pos = [[0, 0], [1]]", "a position in pos has 1 values, but needs 2"),
        ("distribution = ['paper', 0]", "the number of degrees of freedom is 0.0"),
        ("edition = 'paper'; seed = 4294967296", "seed is 4294967296"),
        ("edition = 'paper'; data_seed = 4294967296", "data_seed is 4294967296"),
        ("n = 3000000000", "n is 3000000000"),
        ("clunum = 1; step = 0.1; ratio_noise = 0.1", "there is no room for noise"),
        ("pos = [[0, 0], [0, 0]]; max_retry = 0", "there is no room for cluster 1"),
        (
            "dim = 1000; connections = ['0;1']; con_momentum = 0",
            "the connection from cluster 0 did not reach cluster 1",
        ),
    ];
    for (toml, expected) in cases {
        let message = params(toml).generate().unwrap_err().to_string();
        assert!(message.starts_with(expected), "{toml}: {message}");
    }
}

#[test]
fn unknown_keys_and_spellings_are_refused() {
    let refusal = |toml| toml::from_str::<Densired>(toml).unwrap_err().to_string();
    assert!(refusal("clusters = 3").contains("unknown field `clusters`"));
    assert!(refusal("star = 'rand'").contains("a list of numbers or random, but found `rand`"));
    assert!(refusal("core_num = 2.5").contains("expected a whole number"));
    assert!(refusal("momentum = true").contains("expected a number, a string or a list"));
}

#[test]
fn text_spells_what_files_spell() {
    assert_eq!("random".parse(), Ok(PerGroup::Random));
    assert_eq!("1, 0.5".parse(), Ok(PerGroup::Each(vec![1.0, 0.5])));
    assert_eq!("10;2".parse(), Ok(Connections::Pairs(vec![(10, 2)])));
    assert_eq!("-3".parse(), Ok(Start::At(vec![-3.0])));
    let mixed = Distributions::from([Distribution::Gaussian, Distribution::StudentT(2.5)]);
    assert_eq!(mixed.to_string().parse(), Ok(mixed));
    assert!("1,,2".parse::<PerGroup>().is_err());
}

#[test]
fn parameters_survive_being_written_out() {
    let densired = params(
        "clunum = 3; core_num = [4, 5, 6]; star = 'random'; connections = ['0;2']; \
         ratio_con = 0.1; distribution = ['paper', 3, 'gaussian']; data_seed = 5; \
         pos = ['random', [1, 2], [30, 30]]; edition = 'paper'; n = 50",
    );
    let again: Densired = toml::from_str(&toml::to_string(&densired).unwrap()).unwrap();
    assert_eq!(again.generate().unwrap(), densired.generate().unwrap());
}
