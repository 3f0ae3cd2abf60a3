//! The scores that compare two labellings. All of them read one table.

use crate::expected_mi::expected_mutual_information;
use crate::groups::Groups;

/// How many rows each true class shares with each cluster.
pub(crate) struct Contingency {
    /// The cells that are not empty.
    cells: Vec<Cell>,
    class_sizes: Vec<u64>,
    cluster_sizes: Vec<u64>,
    rows: u64,
}

struct Cell {
    class: usize,
    cluster: usize,
    rows: u64,
}

impl Contingency {
    /// The table of the rows that the clustering keeps, if there are any.
    pub(crate) fn new(classes: &Groups, clusters: &Groups) -> Option<Self> {
        let cells = count_cells(classes, clusters);
        let mut class_sizes = vec![0; classes.len()];
        let mut cluster_sizes = vec![0; clusters.len()];
        for cell in &cells {
            class_sizes[cell.class] += cell.rows;
            cluster_sizes[cell.cluster] += cell.rows;
        }
        let rows = cluster_sizes.iter().sum();
        (rows > 0).then_some(Self { cells, class_sizes, cluster_sizes, rows })
    }

    pub(crate) fn adjusted_rand_index(&self) -> f64 {
        if self.agrees() {
            return 1.0;
        }
        let [both, classes, clusters] = self.pairs_together().map(i128::from);
        let all = i128::from(pairs(self.rows));
        let above_chance = 2 * (all * both - classes * clusters);
        let at_most = all * (classes + clusters) - 2 * classes * clusters;
        above_chance as f64 / at_most as f64
    }

    pub(crate) fn fowlkes_mallows(&self) -> f64 {
        let [both, classes, clusters] = self.pairs_together().map(|pairs| pairs as f64);
        if both == 0.0 { 0.0 } else { (both / classes).sqrt() * (both / clusters).sqrt() }
    }

    pub(crate) fn b_cubed_f(&self) -> f64 {
        let (mut precision, mut recall) = (0.0, 0.0);
        for cell in &self.cells {
            let square = (cell.rows * cell.rows) as f64;
            precision += square / self.cluster_sizes[cell.cluster] as f64;
            recall += square / self.class_sizes[cell.class] as f64;
        }
        2.0 * precision * recall / (precision + recall) / self.rows as f64
    }

    /// This is also the V-measure, whose harmonic mean works out to the same quotient.
    pub(crate) fn normalized_mutual_information(&self) -> f64 {
        if self.agrees() { 1.0 } else { self.mutual_information() / self.mean_entropy() }
    }

    pub(crate) fn adjusted_mutual_information(&self) -> f64 {
        if self.agrees() {
            return 1.0;
        }
        let chance = expected_mutual_information(&self.class_sizes, &self.cluster_sizes, self.rows);
        (self.mutual_information() - chance) / (self.mean_entropy() - chance)
    }

    /// Whether the two partitions are the same. No quotient above is 0/0 unless they are.
    fn agrees(&self) -> bool {
        let classes = self.class_sizes.iter().filter(|&&size| size > 0).count();
        self.cells.len() == classes && self.cells.len() == self.cluster_sizes.len()
    }

    /// The pairs of rows that share a cell, a class and a cluster.
    fn pairs_together(&self) -> [u64; 3] {
        let within = |sizes: &[u64]| sizes.iter().copied().map(pairs).sum();
        let both = self.cells.iter().map(|cell| pairs(cell.rows)).sum();
        [both, within(&self.class_sizes), within(&self.cluster_sizes)]
    }

    fn mutual_information(&self) -> f64 {
        let term = |cell: &Cell| {
            let by_chance = self.class_sizes[cell.class] * self.cluster_sizes[cell.cluster];
            cell.rows as f64 * libm::log((cell.rows * self.rows) as f64 / by_chance as f64)
        };
        let sum = self.cells.iter().map(term).sum::<f64>();
        if sum > 0.0 { sum / self.rows as f64 } else { 0.0 }
    }

    fn mean_entropy(&self) -> f64 {
        let sizes = self.class_sizes.iter().chain(&self.cluster_sizes).filter(|&&size| size > 0);
        let shares = sizes.map(|&size| size as f64 / self.rows as f64);
        shares.map(|share| -share * libm::log(share)).sum::<f64>() / 2.0
    }
}

fn pairs(rows: u64) -> u64 {
    rows * rows.saturating_sub(1) / 2
}

/// Counts in a full table where that is no larger than the labels, and by sorting otherwise.
fn count_cells(classes: &Groups, clusters: &Groups) -> Vec<Cell> {
    let width = clusters.len() as u64;
    let keys = (classes.of_row().iter().zip(clusters.of_row()))
        .filter(|&(_, &cluster)| cluster != Groups::DROPPED)
        .map(|(&class, &cluster)| u64::from(class) * width + u64::from(cluster));
    let cell = |key: u64, rows: u64| Cell {
        class: (key / width) as usize,
        cluster: (key % width) as usize,
        rows,
    };

    let area = classes.len() as u64 * width;
    if area <= 4 * classes.of_row().len() as u64 {
        let mut table = vec![0_u32; area as usize];
        keys.for_each(|key| table[key as usize] += 1);
        let filled = (0..).zip(table).filter(|&(_, rows)| rows > 0);
        filled.map(|(key, rows)| cell(key, rows.into())).collect()
    } else {
        let mut keys: Vec<u64> = keys.collect();
        keys.sort_unstable();
        keys.chunk_by(u64::eq).map(|run| cell(run[0], run.len() as u64)).collect()
    }
}
