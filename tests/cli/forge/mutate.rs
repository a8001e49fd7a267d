//! Changes to a certificate.

use super::tree::Tree;
use crate::random::Random;

/// Words that can stand in each other's place.
const RIVALS: [&[&str]; 14] = [
    &["Input", "Case", "Component"],
    &["Propagation", "Congruence"],
    &["KnuthBendix", "Path", "Subterm"],
    &["Absent", "Axioms"],
    &["Declared", "Fresh"],
    &["And", "Or", "Iff"],
    &["True", "False", "Not", "Holds", "Forall", "Exists"],
    &["Complete", "HaltsByMaximum", "HaltsByFiniteOrder", "HaltsByBoundedArguments", "HornTime", "BinaryTime"],
    &["PolynomialByOrder", "PolynomialByLocality"],
    &["Add", "Subtract", "Multiply", "Divide", "Div", "Mod"],
    &["Less", "LessEqual"],
    &["Given", "Definition"],
    &["Formulas", "Clauses"],
    &["Finite", "Numbers"],
];

/// Answers that claim much and show little. `@` is the steps of the answer that they replace.
const ANSWERS: [&str; 11] = [
    "Unsat([@])",
    "Unsat([@([], Propagation([0, 1]))])",
    "Unsat([@([], Case)])",
    "Congruence([])",
    "Finite((sizes: [(1, 1)], tables: []))",
    "Saturated((equality: Absent, steps: [@], order: (kind: Path, variable_weight: 1, symbols: []), theory: [],
        route: Classical))",
    "Saturated((equality: Identity([]), steps: [@], order: (kind: Path, variable_weight: 1, symbols: []), theory: [],
        route: Triggers(ground: [], instances: [], model: [])))",
    "Values((sizes: [], tables: []))",
    "Lemmas([(1, Given)])",
    "Superposition((order: (kind: Path, variable_weight: 1, symbols: []), theory: [], lemmas: [], witnesses: [],
        consequences: []))",
    "Definitions((subject: Formulas, domains: [], symbols: [],
        refutation: (quantified: (named: [], fresh: []), ground: (named: [], fresh: []), steps: [@])))",
];

/// What a string may become: the name of a symbol, or a number or a coefficient.
const STRINGS: [&str; 8] = ["a", "p", "f", "0", "1", "-1", "2", "1/2"];

/// The certificates in which one number of the claim has the other sign.
pub fn each_sign_flipped(mut certificate: Tree) -> impl Iterator<Item = Tree> {
    let is_signed = |part: &Tree| part.number().is_some_and(|number| number != 0);
    let count = certificate.get("claim").all().into_iter().filter(|part| is_signed(part)).count();
    (1..=count).map(move |chosen| {
        let (mut mutant, mut seen) = (certificate.clone(), 0);
        mutant.get("claim").visit(&mut |part| {
            seen += usize::from(is_signed(part));
            if let Some(number) = part.number().filter(|_| seen == chosen) {
                part.word = (-number).to_string();
            }
        });
        mutant
    })
}

/// Makes random changes.
pub struct Mutator {
    pub random: Random,
    /// Other certificates, which lend their parts.
    pub donors: Vec<Tree>,
}

impl Mutator {
    fn pick<'t, T>(&mut self, choices: &'t [T]) -> &'t T {
        &choices[self.random.below(choices.len())]
    }

    /// Most changes go to the claim, since most changes to the tables only make it speak of another problem.
    pub fn mutate(&mut self, certificate: &mut Tree) {
        let terms = certificate.get("terms").children.len();
        let mut part = if self.random.below(8) == 0 { certificate } else { certificate.get("claim") };
        while !part.children.is_empty() && !self.stops_at(part) {
            let at = self.random.below(part.children.len());
            let answer = part.children.iter().position(|child| child.field == "answer");
            part = &mut part.children[answer.filter(|_| self.random.below(6) > 0).unwrap_or(at)];
        }
        match part.number() {
            Some(number) => part.word = self.renumber(number, terms).to_string(),
            None if part.field == "answer" => self.flip_answer(part),
            None if part.is_list() => self.rearrange(part, terms),
            None if !part.field.is_empty() && self.random.below(2) == 0 => self.transplant(part),
            None => self.rename(part),
        }
    }

    fn stops_at(&mut self, part: &Tree) -> bool {
        let odds = if part.is_list() && (part.children.len() > 1 || !part.field.is_empty()) { 3 } else { 20 };
        self.random.below(odds) == 0
    }

    /// A number may be a literal, a term of a substitution, a step, a position, a weight or a size.
    fn renumber(&mut self, number: i64, terms: usize) -> i64 {
        let any = self.random.below(terms + 1) as i64;
        let extreme = *self.pick(&[0, 0, i32::MIN.into(), i32::MAX.into(), u32::MAX.into()]);
        *self.pick(&[-number, -number, number + 1, number + 1, number - 1, number - 1, any, -any, extreme])
    }

    /// Drops, duplicates, swaps or adds entries.
    fn rearrange(&mut self, list: &mut Tree, terms: usize) {
        let length = list.children.len();
        let (one, other) = (self.random.below(length), self.random.below(length));
        match self.random.below(8) {
            0 | 1 if length > 0 => drop(list.children.remove(one)),
            2 if length > 0 => list.children.insert(other, list.children[one].clone()),
            3 if length > 1 => list.children.swap(one, other),
            4 if length > 0 => list.children.truncate(one),
            5 if !list.field.is_empty() => self.transplant(list),
            _ if list.children.iter().all(|child| child.number().is_some()) => {
                list.children.push(Tree::parse(&self.renumber(1, terms).to_string()));
            }
            _ => list.children.push(list.children[one].clone()),
        }
    }

    fn transplant(&mut self, part: &mut Tree) {
        let mut parts = self.donors[self.random.below(self.donors.len())].all();
        parts.retain(|other| other.field == part.field);
        if !parts.is_empty() {
            part.set(parts[self.random.below(parts.len())].clone());
        }
    }

    fn rename(&mut self, part: &mut Tree) {
        match RIVALS.iter().find(|words| words.contains(&&*part.word)) {
            Some(words) => part.word = self.pick(words).to_string(),
            None if part.word.starts_with('"') => part.word = format!("{:?}", self.pick(&STRINGS)),
            None if part.word == "Maximal" => *part = Tree::parse("Negative(0)"),
            None if part.word == "Negative" => *part = Tree::parse("Maximal"),
            None => part.children.reverse(),
        }
    }

    fn flip_answer(&mut self, answer: &mut Tree) {
        let steps = answer.all().into_iter().find(|part| part.is_list()).map_or(&[][..], |list| &list.children);
        let steps: String =
            steps.iter().filter(|step| step.number().is_none()).map(|step| format!("{step},")).collect();
        answer.set(Tree::parse(&self.pick(&ANSWERS).replace('@', &steps)));
    }
}
