//! RON as a tree with no types, so that a mutation can reach every part of a certificate, and break its grammar too.

use std::fmt;

/// `field: word(children)`, in which every part is optional. A number or a string is a word.
#[derive(Clone, Default)]
pub struct Tree {
    pub field: String,
    pub word: String,
    pub brackets: Option<[char; 2]>,
    pub children: Vec<Tree>,
}

impl Tree {
    /// For text as the solver writes it, with no quote or slash inside a string.
    pub fn parse(text: &str) -> Tree {
        let lines: String = text.lines().flat_map(|line| line.split("//").next()).collect();
        let bare: String = lines.split("/*").flat_map(|part| part.split("*/").last()).collect();
        Tree::take(&mut bare.trim_start())
    }

    fn take(text: &mut &str) -> Tree {
        let mut tree = Tree { word: take_word(text), ..Tree::default() };
        if let Some(rest) = text.strip_prefix(':') {
            *text = rest.trim_start();
            (tree.field, tree.word) = (tree.word, take_word(text));
        }
        tree.brackets = [['(', ')'], ['[', ']']].into_iter().find(|pair| text.starts_with(pair[0]));
        if let Some([_, close]) = tree.brackets {
            *text = text[1..].trim_start();
            while !text.starts_with(close) {
                tree.children.push(Tree::take(text));
                *text = text.trim_start_matches([',', ' ']);
            }
            *text = &text[1..];
        }
        tree
    }

    pub fn number(&self) -> Option<i64> {
        self.word.parse().ok()
    }

    pub fn is_list(&self) -> bool {
        self.brackets == Some(['[', ']'])
    }

    /// This tree and all below it, parents first.
    pub fn all(&self) -> Vec<&Tree> {
        std::iter::once(self).chain(self.children.iter().flat_map(Tree::all)).collect()
    }

    pub fn visit(&mut self, action: &mut impl FnMut(&mut Tree)) {
        action(self);
        self.children.iter_mut().for_each(|child| child.visit(action));
    }

    pub fn get(&mut self, field: &str) -> &mut Tree {
        self.children.iter_mut().find(|child| child.field == field).expect(field)
    }

    /// Takes the other's value, and keeps its own field name.
    pub fn set(&mut self, other: Tree) {
        *self = Tree { field: std::mem::take(&mut self.field), ..other };
    }
}

fn take_word(text: &mut &str) -> String {
    let end = match text.strip_prefix('"') {
        Some(inside) => inside.find('"').unwrap() + 2,
        None => text.find(|c: char| !c.is_alphanumeric() && !"_-".contains(c)).unwrap_or(text.len()),
    };
    let word = text[..end].to_string();
    *text = &text[end..];
    word
}

impl fmt::Display for Tree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}{}{}", self.field, if self.field.is_empty() { "" } else { ": " }, self.word)?;
        let Some([open, close]) = self.brackets else { return Ok(()) };
        write!(out, "{open}")?;
        self.children.iter().try_for_each(|child| write!(out, "{child},"))?;
        write!(out, "{close}")
    }
}
