//! Each score against a plain version written from its definition.

mod plain;
mod with_truth;
mod without_truth;

#[track_caller]
fn assert_close(actual: Option<f64>, expected: Option<f64>, what: impl std::fmt::Debug) {
    let close = match (actual, expected) {
        (Some(actual), Some(expected)) => {
            (actual - expected).abs() <= 1e-10 * expected.abs().max(1.0)
        }
        _ => actual == expected,
    };
    assert!(close, "{what:?}: got {actual:?}, expected {expected:?}");
}
