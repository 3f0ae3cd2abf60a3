use gen_core::{Densired, Edition, Error, Skeleton, Source};

use crate::params;

const GOLDEN: &str = include_str!("../golden/skeleton-v1.json");

fn golden_params() -> Densired {
    params(
        "edition = 'paper'; seed = 4; core_num = [2, 2]; pos = [[0, 0], [7, 0]]; n = 200; \
         connections = ['0;1']; ratio_con = 0.2; con_radius = 0.5; con_step = 1.5; \
         ratio_noise = 0.1; distribution = ['paper', 5]",
    )
}

fn json(skeleton: &Skeleton) -> String {
    let mut bytes = Vec::new();
    skeleton.write_json(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn the_golden_file_is_written_and_read() {
    let densired = golden_params();
    assert_eq!(json(&densired.skeleton().unwrap()), GOLDEN);
    let loaded = Skeleton::from_json(GOLDEN).unwrap();
    assert_eq!(densired.sample(&loaded).unwrap().to_dataset(), densired.generate());
}

#[test]
fn a_loaded_skeleton_samples_exactly_as_the_original() {
    for seed in 0..12 {
        let densired = params("dim = 3; clunum = 4; connections = 3; ratio_con = 0.1; n = 100")
            .edition([Edition::Paper, Edition::Current][seed % 2])
            .seed(seed as u64)
            .core_num(20 + seed)
            .square(seed % 3 == 0)
            .ratio_noise(0.2);
        let text = json(&densired.skeleton().unwrap());
        let loaded = Skeleton::from_json(&text).unwrap();
        assert_eq!(json(&loaded), text);
        let sampled = Densired::new().n(100).sample(&loaded).unwrap().to_dataset().unwrap();
        assert_eq!(sampled, densired.generate().unwrap());
    }
}

#[test]
fn a_newer_version_is_refused_by_name_whatever_it_holds() {
    let newer = r#"{"format": "clusterbench-skeleton", "version": 2, "blobs": []}"#;
    let refusal = Skeleton::from_json(newer).unwrap_err();
    assert_eq!(refusal, Error::NewerSkeleton { found: 2, supported: 1 });
}

#[test]
fn a_damaged_skeleton_is_refused() {
    let damage = [
        ("clusterbench-skeleton", "model", "format is \"model\""),
        ("\"dim\": 2", "\"dim\": 3", "low has 2 values, but needs 3"),
        ("\"edition\": \"paper\"", "\"edition\": \"current\"", "resume is present"),
        ("\"words\": ", "\"words\": 99999999999", "words is"),
        ("\"label\": 1", "\"label\": 5", "a cluster's label is 5"),
        ("\"label\": -2", "\"label\": -1", "a connection's label is -1"),
        ("\"radius\": 0.5", "\"radius\": 0", "radius is 0.0"),
        ("\"ratio_noise\": 0.1", "\"ratio_noise\": 0.3", "total weight"),
        ("\"clearance\": 2.2", "\"clearance\": 500", "no room"),
        ("\"square\"", "\"cube\"", "unknown field `cube`"),
        ("\"distribution\": 5.0", "\"distribution\": -1", "degrees of freedom"),
    ];
    for (good, bad, expected) in damage {
        let message = Skeleton::from_json(&GOLDEN.replace(good, bad)).unwrap_err().to_string();
        assert!(message.contains(expected), "{bad}: {message}");
    }
    assert!(Skeleton::from_json(&GOLDEN[..GOLDEN.len() / 2]).is_err());
}
