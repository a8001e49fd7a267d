//! Variable move-to-front: the variable of the latest conflict is decided first (Biere and Fröhlich, 2015).

use super::Var;
use super::trail::Trail;

#[derive(Clone, Copy)]
struct Link {
    older: Option<Var>,
    newer: Option<Var>,
}

#[derive(Default)]
pub(super) struct Queue {
    links: Vec<Link>,
    /// They rise towards the front.
    stamps: Vec<u64>,
    clock: u64,
    front: Option<Var>,
    /// Every newer variable is assigned.
    cursor: Option<Var>,
    cursor_stamp: u64,
}

impl Queue {
    pub(super) fn add_var(&mut self, var: Var) {
        self.links.push(Link { older: None, newer: None });
        self.stamps.push(0);
        self.push_front(var);
        self.release(var);
    }

    #[inline]
    pub(super) fn release(&mut self, var: Var) {
        if self.stamps[var.index()] > self.cursor_stamp {
            self.point_at(Some(var));
        }
    }

    /// Forgets which variables are assigned.
    pub(super) fn rewind(&mut self) {
        self.point_at(self.front);
    }

    /// Moves assigned variables to the front, and keeps their order.
    pub(super) fn bump(&mut self, vars: &mut [Var]) {
        vars.sort_unstable_by_key(|var| self.stamps[var.index()]);
        for &var in vars.iter() {
            let Link { older, newer: Some(newer) } = self.links[var.index()] else { continue };
            if self.cursor == Some(var) {
                self.point_at(older);
            }
            self.links[newer.index()].older = older;
            if let Some(older) = older {
                self.links[older.index()].newer = Some(newer);
            }
            self.push_front(var);
        }
    }

    /// The newest unassigned variable.
    pub(super) fn next(&mut self, trail: &Trail, work: &mut u64) -> Option<Var> {
        let mut cursor = self.cursor;
        while let Some(var) = cursor.filter(|&var| trail.is_assigned(var)) {
            cursor = self.links[var.index()].older;
            *work += 1;
        }
        self.point_at(cursor);
        cursor
    }

    #[inline]
    fn point_at(&mut self, cursor: Option<Var>) {
        self.cursor = cursor;
        self.cursor_stamp = cursor.map_or(0, |var| self.stamps[var.index()]);
    }

    fn push_front(&mut self, var: Var) {
        self.links[var.index()] = Link { older: self.front, newer: None };
        if let Some(front) = self.front.replace(var) {
            self.links[front.index()].newer = Some(var);
        }
        self.clock += 1;
        self.stamps[var.index()] = self.clock;
    }
}
