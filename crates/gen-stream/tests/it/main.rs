//! Tests of streams through their public interface.

mod errors;
mod fuzz;
mod order;
mod points;

use std::sync::LazyLock;

use gen_core::{Densired, Skeleton, Start};
use gen_stream::{Error, Schedule, Stream};

/// Thirteen clusters in a row, each of 12 cores and with a weight of its label plus 1. The
/// connections are -2 from 0 to 1, and -3 from 12 to 11.
static SKELETON: LazyLock<Skeleton> = LazyLock::new(|| {
    let numbers = (0..13).map(f64::from);
    Densired::new()
        .clunum(13)
        .core_num([12; 13])
        .clu_ratios(numbers.clone().map(|number| number + 1.0).collect::<Vec<_>>())
        .pos(numbers.map(|number| Start::At(vec![number * 40.0, 0.0])).collect::<Vec<_>>())
        .connections([(0, 1), (12, 11)])
        .ratio_con(0.09)
        .ratio_noise(0.2)
        .skeleton()
        .unwrap()
});

fn stream(text: &str) -> Result<Stream<&'static Skeleton>, Error> {
    Stream::new(&*SKELETON, &Schedule::parse(text)?.default_duration(1))
}
