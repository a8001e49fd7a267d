//! Names that come and go like a stack: bound variables, and the declarations between `push` and `pop`.

use crate::prelude::*;

/// The memory that a bound name takes, here and in the list that binds it.
pub(super) const BYTES_PER_NAME: usize = 160;

pub(super) struct Scope<'a, V> {
    /// The name of each entry, oldest first.
    names: Vec<&'a str>,
    values: FxHashMap<&'a str, Vec<V>>,
}

impl<V> Default for Scope<'_, V> {
    fn default() -> Self {
        Scope { names: Vec::new(), values: FxHashMap::default() }
    }
}

impl<'a, V> Scope<'a, V> {
    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn push(&mut self, name: &'a str, value: V) {
        self.names.push(name);
        self.values.entry(name).or_insert_with(|| Vec::with_capacity(1)).push(value);
    }

    /// Removes all entries but the first `len`, and gives their values, oldest first.
    pub fn split_off(&mut self, len: usize) -> Vec<V> {
        let mut values = Vec::from_iter(self.names.drain(len..).rev().filter_map(|n| self.values.get_mut(n)?.pop()));
        values.reverse();
        values
    }

    /// All that a name stands for, oldest first.
    pub fn get(&self, name: &str) -> &[V] {
        self.values.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().copied()
    }
}
