//! Every way to choose clusters behind one call, for callers that learn the way at run time.

use crate::constraint::{Agreement, Order, Violations};
use crate::{Clustering, CondensedTree, Error, Limits, Selection};

/// A way to choose clusters from a [`CondensedTree`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Method {
    /// By the shape of the tree alone, as [`CondensedTree::select_within`] does.
    Shape(Selection),
    /// By constraints, as [`Violations::select`] does. Without an order, epsilon is ignored.
    Constraints(Option<Order>),
    /// By known classes, as [`CondensedTree::select_prelabelled`] does.
    Prelabels,
    /// By the flat [cut](CondensedTree::cut) at this distance, which heeds no limits.
    Cut(f64),
}

impl Method {
    /// The methods that a word alone names, in the command, in suites and in Python.
    pub const NAMED: &[(&str, Self)] = &[
        ("eom", Self::Shape(Selection::ExcessOfMass)),
        ("leaf", Self::Shape(Selection::Leaf)),
        ("constraint", Self::Constraints(None)),
        ("constraint+e", Self::Constraints(Some(Order::ConstraintFirst))),
        ("e+constraint", Self::Constraints(Some(Order::EpsilonFirst))),
        ("b3f", Self::Prelabels),
    ];

    /// The method of this name in [`Method::NAMED`].
    pub fn named(name: &str) -> Option<Self> {
        Self::NAMED.iter().find(|(known, _)| *known == name).map(|&(_, method)| method)
    }
}

impl Default for Method {
    fn default() -> Self {
        Self::Shape(Selection::default())
    }
}

/// A [`Method`] with all that it may need besides the tree. It ignores what it does not need.
///
/// ```
/// use hdbscan_tree::{Hdbscan, Method, Points, Selector};
///
/// let points = Points::new(&[0.0, 1.0, 4.0, 5.0, 20.0, 21.0], 1)?;
/// let tree = Hdbscan::new().min_samples(1).tree(points)?.condense(2)?;
///
/// let method = Method::named("b3f").ok_or("no such method")?;
/// let flat = Selector::new(method).prelabels(&[7, -1, -1, 7, 8, -1]).select(&tree)?;
/// assert_eq!(**flat.labels(), [0, 0, 0, 0, 1, 1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Selector<'a> {
    method: Method,
    limits: Limits,
    prelabels: Option<&'a [i32]>,
    violations: Option<&'a Violations>,
}

impl<'a> Selector<'a> {
    /// With the default limits, no known class and no violated split.
    pub fn new(method: Method) -> Self {
        Self { method, limits: Limits::new(), prelabels: None, violations: None }
    }

    /// Which clusters it may pick.
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Each row's class, or −1 where that is unknown.
    pub fn prelabels(self, prelabels: &'a [i32]) -> Self {
        Self { prelabels: Some(prelabels), ..self }
    }

    /// The violated splits, which must be those of the tree that it selects from.
    pub fn violations(self, violations: impl Into<Option<&'a Violations>>) -> Self {
        Self { violations: violations.into(), ..self }
    }

    /// Chooses the clusters.
    pub fn select(&self, tree: &CondensedTree) -> Result<Clustering, Error> {
        match self.method {
            Method::Shape(selection) => tree.select_within(selection, self.limits),
            Method::Constraints(Some(order)) => self.by_constraints(tree, order, self.limits),
            Method::Constraints(None) => {
                self.by_constraints(tree, Order::default(), self.limits.epsilon(0.0))
            }
            Method::Prelabels => match self.prelabels {
                Some(prelabels) => tree.select_prelabelled(prelabels, self.limits),
                None => tree.select_prelabelled(&vec![-1; tree.len()], self.limits),
            },
            Method::Cut(distance) => tree.cut(distance),
        }
    }

    fn by_constraints(
        &self,
        tree: &CondensedTree,
        order: Order,
        limits: Limits,
    ) -> Result<Clustering, Error> {
        match self.violations {
            Some(violations) => violations.select(order, limits),
            None => tree.violations(&Agreement::new(tree.len()))?.select(order, limits),
        }
    }
}
