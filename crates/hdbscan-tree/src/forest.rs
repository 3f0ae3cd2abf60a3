/// A union-find that numbers its sets as SciPy does: the points, then each join in turn.
pub(crate) struct Forest {
    slots: Vec<Slot>,
    next_name: u32,
}

#[derive(Clone, Copy)]
struct Slot {
    /// A point nearer the root or, at a root, minus the size of the set.
    link: i32,
    name: u32,
}

/// Two sets that became one.
pub(crate) struct Join {
    pub(crate) children: [u32; 2],
    pub(crate) size: u32,
}

impl Forest {
    pub(crate) fn new(len: usize) -> Self {
        let len = len as u32;
        Self { slots: (0..len).map(|name| Slot { link: -1, name }).collect(), next_name: len }
    }

    /// Joins the sets of two points, unless they are the same.
    pub(crate) fn join(&mut self, (a, b): (usize, usize)) -> Option<Join> {
        let (a, b) = (self.root(a), self.root(b));
        if a == b {
            return None;
        }
        let (slot_a, slot_b) = (self.slots[a], self.slots[b]);
        let (larger, smaller) = if slot_a.link <= slot_b.link { (a, b) } else { (b, a) };
        let link = slot_a.link + slot_b.link;
        self.slots[smaller].link = larger as i32;
        self.slots[larger] = Slot { link, name: self.next_name };
        self.next_name += 1;
        Some(Join { children: [slot_a.name, slot_b.name], size: link.unsigned_abs() })
    }

    fn root(&mut self, mut point: usize) -> usize {
        while let Ok(parent) = usize::try_from(self.slots[point].link) {
            let Ok(grandparent) = usize::try_from(self.slots[parent].link) else { return parent };
            self.slots[point].link = grandparent as i32;
            point = grandparent;
        }
        point
    }
}
