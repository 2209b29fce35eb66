//! Union-find: which of many things hang together.

/// Sets of the numbers from 0. Each set goes by the name of one of its members.
#[derive(Default)]
pub(super) struct DisjointSets {
    /// A member that is closer to the one that names the set, or that member itself.
    parents: Vec<usize>,
}

impl DisjointSets {
    /// Each number starts in a set of its own.
    pub fn new(count: usize) -> Self {
        Self { parents: (0..count).collect() }
    }

    /// Adds the next number, in a set of its own, and returns it.
    pub fn add(&mut self) -> usize {
        let member = self.parents.len();
        self.parents.push(member);
        member
    }

    /// The name of the member's set. Shortens the way there for the next time.
    pub fn find(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }

    /// The joined set goes by the name of `into`'s.
    pub fn join(&mut self, member: usize, into: usize) {
        let absorbed = self.find(member);
        self.parents[absorbed] = self.find(into);
    }
}
