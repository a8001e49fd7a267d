//! Names that come and go like a stack: bound variables, and the declarations between `push` and `pop`.

use rustc_hash::FxHashMap;

pub(super) struct Scope<'a, V> {
    /// The name of each entry, oldest first.
    names: Vec<&'a str>,
    values: FxHashMap<&'a str, Vec<V>>,
}

impl<'a, V> Scope<'a, V> {
    pub fn new() -> Self {
        Scope { names: Vec::new(), values: FxHashMap::default() }
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn push(&mut self, name: &'a str, value: V) {
        self.names.push(name);
        self.values.entry(name).or_insert_with(|| Vec::with_capacity(1)).push(value);
    }

    /// Forgets all entries but the first `len`.
    pub fn truncate(&mut self, len: usize) {
        self.names.drain(len..).for_each(|name| _ = self.values.get_mut(name).and_then(Vec::pop));
    }

    /// All that a name stands for, oldest first.
    pub fn get(&self, name: &str) -> &[V] {
        self.values.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().copied()
    }
}
