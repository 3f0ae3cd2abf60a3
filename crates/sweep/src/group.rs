use std::collections::HashMap;
use std::hash::Hash;

/// Gathers the items that have equal keys, such as the rows of each algorithm. Groups, and the
/// items in them, keep their order.
///
/// ```
/// assert_eq!(sweep::group_by([3, 2, 5, 4], |number| number % 2), [[3, 5], [2, 4]]);
/// ```
pub fn group_by<T, K: Eq + Hash>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<Vec<T>> {
    let mut positions = HashMap::new();
    let mut groups: Vec<Vec<T>> = Vec::new();
    for item in items {
        let position = *positions.entry(key(&item)).or_insert(groups.len());
        if position == groups.len() {
            groups.push(Vec::new());
        }
        groups[position].push(item);
    }
    groups
}
