//! Names that come and go like a stack: bound variables, and the declarations between `push` and `pop`.

use std::iter::successors;

use rustc_hash::FxHashMap;

pub(super) struct Scope<'a, V> {
    entries: Vec<Entry<'a, V>>,
    newest: FxHashMap<&'a str, usize>,
}

struct Entry<'a, V> {
    name: &'a str,
    value: V,
    /// The entry of the same name before this one.
    older: Option<usize>,
}

impl<'a, V> Scope<'a, V> {
    pub fn new() -> Self {
        Scope { entries: Vec::new(), newest: FxHashMap::default() }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn push(&mut self, name: &'a str, value: V) {
        let older = self.newest.insert(name, self.entries.len());
        self.entries.push(Entry { name, value, older });
    }

    /// Forgets all entries but the first `len`.
    pub fn truncate(&mut self, len: usize) {
        for Entry { name, older, .. } in self.entries.drain(len..).rev() {
            match older {
                Some(older) => self.newest.insert(name, older),
                None => self.newest.remove(name),
            };
        }
    }

    /// What a name stands for, newest first.
    pub fn get(&self, name: &str) -> impl Iterator<Item = &V> + use<'_, 'a, V> {
        successors(self.newest.get(name).copied(), |&i| self.entries[i].older).map(|i| &self.entries[i].value)
    }

    /// Whether the name is in an entry past the first `len`.
    pub fn has_since(&self, name: &str, len: usize) -> bool {
        self.newest.get(name).is_some_and(|&i| i >= len)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|entry| entry.name)
    }
}
