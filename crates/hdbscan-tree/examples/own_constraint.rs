//! A constraint of one's own: two groups of sightings are one herd only if their times overlap.

use std::error::Error;

use hdbscan_tree::constraint::{Constraint, Order};
use hdbscan_tree::{Hdbscan, Labels, Limits, Points};

struct Contemporary<'a> {
    hours: &'a [f64],
}

/// The first and last hour of a set of sightings.
struct Span {
    first: f64,
    last: f64,
}

impl Constraint for Contemporary<'_> {
    type Summary = Span;

    fn rows(&self) -> usize {
        self.hours.len()
    }

    fn summarise(&self, row: usize) -> Span {
        Span { first: self.hours[row], last: self.hours[row] }
    }

    fn merge(&self, span: &mut Span, other: Span) {
        span.first = span.first.min(other.first);
        span.last = span.last.max(other.last);
    }

    fn conflict(&self, a: &Span, b: &Span) -> bool {
        a.last < b.first || b.last < a.first
    }
}

fn herds() -> Result<Labels, Box<dyn Error>> {
    let kilometres = [0.0, 0.1, 0.2, 1.0, 1.1, 1.2, 3.0, 3.1, 3.2];
    let hours = [6.0, 7.0, 8.0, 7.5, 8.5, 9.0, 17.0, 18.0, 18.5];

    let tree = Hdbscan::new().min_samples(1).tree(Points::new(&kilometres, 1)?)?.condense(3)?;
    let violations = tree.violations(&Contemporary { hours: &hours })?;
    let limits = Limits::new().allow_single_cluster(true);
    Ok(violations.select(Order::ConstraintFirst, limits)?.into_labels())
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("{:?}", herds()?.into_vec());
    Ok(())
}

#[test]
fn the_morning_groups_are_one_herd() {
    assert_eq!(*herds().unwrap(), [0, 0, 0, 0, 0, 0, 1, 1, 1]);
}
