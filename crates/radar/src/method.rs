use std::fmt;
use std::str::FromStr;

use hdbscan_tree::constraint::Order;

use crate::Error;

/// A way to choose a frame's clusters, known by its name.
///
/// | name | clusters |
/// |---|---|
/// | `eom` | excess of mass |
/// | `dbscan_star` | a flat cut |
/// | `constraint`, `constraint+e`, `e+constraint` | by the constraints; with epsilon after or before |
/// | those three with `_best` | the result or whichever of its alternatives fits the truth best |
/// | `b3f_PERCENT` | by B-cubed F, from that share of the true labels |
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Method(pub(crate) Kind);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    ExcessOfMass,
    Cut,
    Constrained { epsilon: Option<Order>, best: bool },
    Prelabelled { percent: u8 },
}

impl Method {
    /// The twelve methods that Malzer and Baum compare.
    pub fn published() -> Vec<Self> {
        let orders = [None, Some(Order::ConstraintFirst), Some(Order::EpsilonFirst)];
        let constrained = |best| orders.map(|epsilon| Kind::Constrained { epsilon, best });
        let prelabelled = [5, 10, 15, 100].map(|percent| Kind::Prelabelled { percent });
        let kinds = [Kind::ExcessOfMass, Kind::Cut].into_iter();
        kinds.chain([false, true].map(constrained).concat()).chain(prelabelled).map(Self).collect()
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let name = text.trim().to_ascii_lowercase().replace('-', "_").replace('*', "_star");
        let kind = match name.strip_prefix("b3f_").map(str::parse) {
            Some(Ok(percent @ 0..=100)) => Some(Self(Kind::Prelabelled { percent })),
            _ => Self::published().into_iter().find(|method| method.to_string() == name),
        };
        kind.ok_or_else(|| Error::UnknownMethod(text.to_owned()))
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Kind::ExcessOfMass => f.write_str("eom"),
            Kind::Cut => f.write_str("dbscan_star"),
            Kind::Prelabelled { percent } => write!(f, "b3f_{percent}"),
            Kind::Constrained { epsilon, best } => {
                let method = hdbscan_tree::Method::Constraints(epsilon);
                let name = hdbscan_tree::Method::NAMED.iter().find(|(_, named)| *named == method);
                f.write_str(name.ok_or(fmt::Error)?.0)?;
                f.write_str(if best { "_best" } else { "" })
            }
        }
    }
}
