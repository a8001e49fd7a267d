//! Closing the E-graph under congruence, and undoing that.
//!
//! ```text
//!    s1 = t1  ...  sn = tn
//! ---------------------------
//! f(s1,...,sn) = f(t1,...,tn)
//! ```
//!
//! The class with fewer members and parents loses its root, so a node is relabelled only logarithmically often. Each merge also adds an
//! edge to a proof forest (Nieuwenhuis and Oliveras, 2005), from which `explain` reads the reasons.

use super::graph::{Clash, Edge, Graph, Merge, Node, Reason, Undo, hash, spread};

/// A class in a group of distinct terms wins a merge, unless the other is this many times larger.
const LABELLED_FACTOR: u64 = 16;
/// With fewer parents, visiting them all costs about as much as looking for a false equation first.
const MANY_USES: u32 = 16;

impl Graph {
    /// Lets the nodes that were added, or that a backjump took out, take part in the closure.
    pub(super) fn attach(&mut self) -> Result<(), Clash> {
        while self.attached < self.len() {
            let node = Node::new(self.attached);
            self.attached += 1;
            self.log.push(Undo::Attach);
            self.count_uses(node, 1);
            if let Some(member) = self.groups.fixed_member(node) {
                self.enrol(member)?;
            }
            if !self.args(node).is_empty() {
                self.revisit(node);
            }
            self.close()?;
        }
        Ok(())
    }

    fn count_uses(&mut self, parent: Node, change: i32) {
        for position in 0..self.args(parent).len() {
            let root = self.root(self.args(parent)[position]);
            let uses = &mut self.entries[root.index()].uses;
            *uses = uses.strict_add_signed(change);
        }
    }

    /// Makes the pending merges, and all that follow from them.
    pub(super) fn close(&mut self) -> Result<(), Clash> {
        let mut next = 0;
        loop {
            while let Some(&edge) = self.pending.get(next) {
                next += 1;
                self.merge(edge)?;
            }
            // This comes last, since it is dear and a clash makes it needless.
            let Some(labelled) = self.newly_labelled.pop() else { break };
            self.revisit_parents(labelled);
        }
        self.pending.clear();
        Ok(())
    }

    fn merge(&mut self, (mut from, mut to, reason): Edge) -> Result<(), Clash> {
        self.work += 1;
        if self.root(from) == self.root(to) {
            return Ok(());
        }
        if self.strength(self.root(from)) > self.strength(self.root(to)) {
            (from, to) = (to, from);
        }
        let (loser, winner) = (self.root(from), self.root(to));
        if self.groups.is_labelled(loser) && !self.groups.is_labelled(winner) {
            self.newly_labelled.push(winner);
        }
        self.move_seats(loser, winner).map_err(|members| Clash { members, edge: Some((from, to, reason)) })?;
        let denial = self.denial(loser, winner);
        self.link(from, to, reason);
        self.relabel(loser, winner);
        if winner.as_truth().is_some() {
            let mut decided = std::mem::take(&mut self.decided);
            decided.extend(self.class(loser));
            self.decided = decided;
        }
        // A denial clashes below, and the merge is then undone. So the parents need not hear of it.
        if denial.is_none() {
            self.revisit_parents(loser);
        }
        self.merges.push(Merge { loser, winner, first: self.entries[loser.index()].next, edge: [from, to] });
        self.splice(loser, winner);
        self.entries[winner.index()].size += self.entries[loser.index()].size;
        self.entries[winner.index()].uses += self.entries[loser.index()].uses;
        self.log.push(Undo::Merge);
        denial.map_or(Ok(()), |equation| self.merge((equation, Node::TRUE, Reason::EqualSides)))
    }

    /// A false equation between two classes. It is looked for only where that is cheaper than a visit to the parents.
    fn denial(&self, loser: Node, winner: Node) -> Option<Node> {
        let entry = &self.entries[loser.index()];
        let symbol = entry.equality.filter(|_| entry.uses >= MANY_USES)?;
        self.lookup(symbol, &[loser.min(winner), loser.max(winner)]).filter(|&it| self.root(it) == Node::FALSE)
    }

    /// If a class that is known to differ from others loses, the parents of both are looked at again. So it counts more.
    fn strength(&self, root: Node) -> impl Ord + use<> {
        let entry = &self.entries[root.index()];
        let factor = if self.groups.is_labelled(root) { LABELLED_FACTOR } else { 1 };
        (root.as_truth().is_some(), factor * u64::from(entry.size + entry.uses))
    }

    /// Makes `from` the root of its tree in the proof forest, and hangs that below `to`.
    fn link(&mut self, from: Node, to: Node, reason: Reason) {
        let (mut node, mut link) = (from, (to, reason));
        while let Some((parent, reason)) = self.entries[node.index()].link.replace(link) {
            (node, link) = (parent, (node, reason));
        }
    }

    fn relabel(&mut self, first: Node, root: Node) {
        let mut next = Some(first);
        while let Some(member) = next {
            self.roots[member.index()] = root;
            next = self.next_member(member, first);
        }
        self.work += 2 + u64::from(self.entries[first.index()].size);
    }

    /// Joins two cycles of members, or parts them again.
    fn splice(&mut self, a: Node, b: Node) {
        let after_a = self.entries[a.index()].next;
        self.entries[a.index()].next = std::mem::replace(&mut self.entries[b.index()].next, after_a);
    }

    pub(super) fn revisit_parents(&mut self, first: Node) {
        let mut next = Some(first);
        while let Some(member) = next {
            let mut position = 0;
            while let Some(&parent) = self.entries[member.index()].parents.get(position)
                && parent.index() < self.attached
            {
                position += 1;
                if !self.entries[parent.index()].is_redundant {
                    self.revisit(parent);
                }
            }
            self.work += position as u64;
            next = self.next_member(member, first);
        }
    }

    /// Files a node under its current signature, or merges it with the node that is filed there.
    fn revisit(&mut self, node: Node) {
        if self.is_equation(node) && self.decide_equation(node) {
            return;
        }
        let (symbol, roots) = (self.symbol(node), self.signature(node));
        let hash = hash(symbol, &roots);
        self.work += 4 + roots.len() as u64;
        match self.find(hash, symbol, &roots) {
            Some(twin) if twin == node => {}
            Some(twin) => {
                let is_straight = self.root(self.args(node)[0]) == self.root(self.args(twin)[0]);
                self.pending.push((node, twin, if is_straight { Reason::Congruent } else { Reason::Crossed }));
                self.entries[node.index()].is_redundant = true;
                self.log.push(Undo::Redundant(node));
            }
            None => {
                self.table.insert_unique(spread(hash), (node, hash), |entry| spread(entry.1));
                self.log.push(Undo::Signature(node, hash));
            }
        }
    }

    /// Says whether the classes of an equation's sides settle it. It then needs no signature.
    fn decide_equation(&mut self, equation: Node) -> bool {
        let [left, right] = [0, 1].map(|side| self.root(self.args(equation)[side]));
        let (value, reason) = match self.groups.separating(left, right) {
            _ if left == right => (Node::TRUE, Reason::EqualSides),
            Some([left, right]) => (Node::FALSE, Reason::ApartSides(left, right)),
            None => return false,
        };
        if self.root(equation) != value {
            self.pending.push((equation, value, reason));
        }
        true
    }

    /// Goes back to when the log had this length.
    pub(super) fn undo(&mut self, length: usize) {
        self.pending.clear();
        self.decided.clear();
        self.newly_labelled.clear();
        while self.log.len() > length
            && let Some(change) = self.log.pop()
        {
            self.work += 1;
            match change {
                Undo::Attach => {
                    self.attached -= 1;
                    self.count_uses(Node::new(self.attached), -1);
                }
                Undo::Signature(node, hash) => {
                    if let Ok(entry) = self.table.find_entry(spread(hash), |&entry| entry == (node, hash)) {
                        entry.remove();
                    }
                }
                Undo::Redundant(node) => self.entries[node.index()].is_redundant = false,
                Undo::Merge => self.unmerge(),
                Undo::Enrol(member) => self.groups.withdraw(member),
                Undo::Seat(member, root) => self.groups.unseat(member, root),
                Undo::Label(root) => self.groups.unlabel(root),
            }
        }
    }

    fn unmerge(&mut self) {
        let Merge { loser, winner, edge: [from, to], .. } = self.merges.pop().expect("each logged merge is listed");
        debug_assert_eq!(self.root(loser), winner, "merges are undone in reverse order");
        self.entries[winner.index()].uses -= self.entries[loser.index()].uses;
        self.entries[winner.index()].size -= self.entries[loser.index()].size;
        self.splice(loser, winner);
        self.relabel(loser, loser);
        // A later merge may have turned the edge round.
        let is_forward = self.entries[from.index()].link.is_some_and(|(parent, _)| parent == to);
        self.entries[if is_forward { from } else { to }.index()].link = None;
    }
}
