use super::Constraint;
use crate::error::check_length;
use crate::select::TreeLimits;
use crate::{Clustering, CondensedTree, Error, Limits};

/// Which comes first, the constraint or [epsilon](Limits::epsilon). At epsilon 0 the two agree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Order {
    /// Select by the constraint, then merge the result by epsilon.
    #[default]
    #[cfg_attr(feature = "serde", serde(rename = "constraint+e"))]
    ConstraintFirst,
    /// Merge the leaves by epsilon and forget the splits below them, then select by the constraint.
    /// This can merge more.
    #[cfg_attr(feature = "serde", serde(rename = "e+constraint"))]
    EpsilonFirst,
}

/// The splits of a tree at which some children conflict.
#[derive(Clone, Debug)]
pub struct Violations {
    tree: CondensedTree,
    violated: Vec<bool>,
}

impl CondensedTree {
    /// Tests every split against `constraint`.
    pub fn violations<C: Constraint>(&self, constraint: &C) -> Result<Violations, Error> {
        check_length("attributes", constraint.rows(), self.len())?;
        let absorb = |slot: &mut Option<C::Summary>, other| match slot {
            Some(summary) => constraint.merge(summary, other),
            None => *slot = Some(other),
        };
        let mut summaries: Vec<_> = self.nodes().iter().map(|_| None).collect();
        for (row, &node) in self.homes().iter().enumerate() {
            absorb(&mut summaries[node as usize], constraint.summarise(row));
        }

        let mut violated = vec![false; summaries.len()];
        let mut siblings = Vec::new();
        for (id, node) in self.nodes().iter().enumerate().rev().filter(|(_, node)| !node.is_leaf())
        {
            siblings.extend(summaries[node.children()].iter_mut().filter_map(Option::take));
            violated[id] = constraint.any_conflict(&siblings);
            siblings.drain(..).for_each(|child| absorb(&mut summaries[id], child));
        }
        Ok(Violations { tree: self.clone(), violated })
    }
}

impl Violations {
    /// Whether some children of this [node](CondensedTree::nodes) conflict.
    pub fn contains(&self, node: usize) -> bool {
        self.violated.get(node) == Some(&true)
    }

    /// Adds the splits that violate a further constraint.
    pub fn and<C: Constraint>(mut self, constraint: &C) -> Result<Self, Error> {
        let further = self.tree.violations(constraint)?.violated;
        self.violated.iter_mut().zip(further).for_each(|(violated, also)| *violated |= also);
        Ok(self)
    }

    /// Chooses the largest clusters that hide no violated split. Stability plays no part.
    pub fn select(&self, order: Order, limits: Limits) -> Result<Clustering, Error> {
        let limits = TreeLimits::new(&self.tree, limits)?;
        let marks = match order {
            Order::ConstraintFirst => {
                limits.apply_epsilon(&self.unviolated(&limits, &limits.leaves()))
            }
            Order::EpsilonFirst => {
                self.unviolated(&limits, &limits.apply_epsilon(&limits.leaves()))
            }
        };
        Ok(limits.label(&marks))
    }

    /// Marks the nodes with no violation between themselves and the `lowest` ones.
    fn unviolated(&self, limits: &TreeLimits, lowest: &[bool]) -> Vec<bool> {
        let mut marks = lowest.to_vec();
        for (id, node) in self.tree.nodes().iter().enumerate().rev() {
            let clear = !self.violated[id] && node.children().all(|child| marks[child]);
            marks[id] |= clear && limits.admits(id);
        }
        marks
    }
}
