use super::Constraint;
use crate::error::check_length;
use crate::select::Bounds;
use crate::{Clustering, CondensedTree, Error, Limits};

/// Which comes first, the constraint or [epsilon](Limits::epsilon). At epsilon 0 the two agree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Order {
    /// Select by the constraint, then lift the result by epsilon.
    #[default]
    #[cfg_attr(feature = "serde", serde(rename = "constraint+e"))]
    ConstraintFirst,
    /// Lift the leaves by epsilon and forget the splits below them, then select by the constraint.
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
        for (row, &home) in self.homes().iter().enumerate() {
            absorb(&mut summaries[home as usize], constraint.summarise(row));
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
        let bounds = Bounds::new(&self.tree, limits)?;
        let marks = match order {
            Order::ConstraintFirst => bounds.lift(&self.unblocked(&bounds, &bounds.leaves())),
            Order::EpsilonFirst => self.unblocked(&bounds, &bounds.lift(&bounds.leaves())),
        };
        Ok(bounds.label(&marks))
    }

    /// Marks the nodes with no violation between themselves and the `floor`.
    fn unblocked(&self, bounds: &Bounds, floor: &[bool]) -> Vec<bool> {
        let mut marks = floor.to_vec();
        for (id, node) in self.tree.nodes().iter().enumerate().rev() {
            let clear = !self.violated[id] && node.children().all(|child| marks[child]);
            marks[id] |= clear && bounds.admits(id);
        }
        marks
    }
}
