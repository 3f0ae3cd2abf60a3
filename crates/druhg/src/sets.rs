/// Disjoint sets of numbers, joined by size with paths halved.
pub(crate) struct Sets {
    parents: Vec<u32>,
    sizes: Vec<u32>,
}

impl Sets {
    pub(crate) fn new(len: usize) -> Self {
        Self { parents: (0..len as u32).collect(), sizes: vec![1; len] }
    }

    /// The member that stands for the set of `member`.
    pub(crate) fn find(&mut self, mut member: usize) -> usize {
        while self.parents[member] as usize != member {
            self.parents[member] = self.parents[self.parents[member] as usize];
            member = self.parents[member] as usize;
        }
        member
    }

    /// Unites two sets, and returns who stands for the union unless they were one already.
    pub(crate) fn join(&mut self, a: usize, b: usize) -> Option<usize> {
        let (a, b) = (self.find(a), self.find(b));
        let (large, small) = if self.sizes[a] < self.sizes[b] { (b, a) } else { (a, b) };
        (a != b).then(|| {
            self.parents[small] = large as u32;
            self.sizes[large] += self.sizes[small];
            large
        })
    }

    /// Who stands for the set of each member.
    pub(crate) fn flatten(&mut self) -> &[u32] {
        for member in 0..self.parents.len() {
            self.parents[member] = self.find(member) as u32;
        }
        &self.parents
    }
}
