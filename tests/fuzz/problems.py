"""A random problem for each seed, and the smaller problems that a shrinker tries.

Each problem draws its own odds for each feature, so that some have none of it. Most small problems have a small model,
which would leave the other routes to `sat` idle. So some start from axioms that have only infinite models.
"""
import random
from collections.abc import Iterator, Sequence
from dataclasses import replace

from syntax import BOOL, QUANTIFIERS, Command, Definition, Node, Problem

Scope = dict[str, Node]
Signature = tuple[str, tuple[str, ...], str]

ONE_SORT: list[Signature] = [
    ("a", (), "U"), ("b", (), "U"), ("c", (), "U"), ("p", ("U",), BOOL), ("q", ("U",), BOOL), ("r", ("U", "U"), BOOL),
    ("t", (), BOOL),
]
FUNCTIONS: list[Signature] = [("f", ("U",), "U"), ("g", ("U", "U"), "U")]
SECOND_SORT: list[Signature] = [
    ("d", (), "V"), ("e", (), "V"), ("h", ("U",), "V"), ("k", ("V",), "U"), ("m", ("U", "V"), BOOL),
    ("n", ("V",), BOOL),
]
BOOL_ARGUMENTS: list[Signature] = [("i", (BOOL,), "U"), ("j", (BOOL, "U"), BOOL), ("u", (), BOOL)]
NAMES = ("x", "y", "z")


def make(op: str, *args: Node) -> Node:
    return Node(op, BOOL, args)


def closed(body: Node, pinned: bool = False) -> Node:
    variables = tuple(sorted(body.free(), key=lambda variable: variable.name))
    return Node("forall", BOOL, (body,), bound=variables, pinned=pinned) if variables else body


def infinite_axioms(kind: str) -> list[Node]:
    """Zero and successor under an order, or a function that is injective and not onto."""
    x, y, zero = Node("var", "U", name="x"), Node("var", "U", name="y"), Node("app", "U", name="a")
    fx, fy = (Node("app", "U", (variable,), "f") for variable in (x, y))
    first, before, low, high = (Node("app", BOOL, pair, "r") for pair in [(zero, fx), (x, zero), (x, y), (fx, fy)])
    order = [first, make("not", before), make("or", make("not", high), low), make("or", make("not", low), high)]
    injection = [make("or", make("not", make("=", fx, fy)), make("=", x, y)), make("not", make("=", fx, zero))]
    return [closed(body) for body in {"order": order, "injection": injection}.get(kind, [])]


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        pick = self.random.choice
        self.language = pick(["smt2"] * 7 + ["cnf", "fof", "tff"])
        self.is_script = self.language == "smt2"
        self.shape = pick(["ground", "clauses", "clauses", "formulas", "formulas"])
        self.infinite = pick(["", "", "", "", "", "order", "injection"]) if self.shape != "ground" else ""
        self.equation = pick([0.3, 0.6]) if self.shape == "ground" else pick([0, 0, 0.1, 0.4])
        self.nesting = pick([0, 0.2, 0.4])
        self.sugar = pick([0, 0.1, 0.25]) if self.is_script and self.shape != "clauses" else 0
        self.sugar_left = 25
        self.objects = 0 if self.is_script else pick([0, 0, 0.3])
        self.truth = 0 if self.language == "cnf" else pick([0, 0.02, 0.15])
        self.pins = pick([0, 0, 0.6])
        self.sorts = ["U", "U"]
        self.symbols = ONE_SORT + FUNCTIONS[: pick([1, 1, 2])]
        if self.language in ("smt2", "tff") and self.chance(0.4):
            self.sorts, self.symbols = [*self.sorts, "V"], self.symbols + SECOND_SORT
        if self.language in ("smt2", "tff") and self.chance(0.25):
            self.sorts, self.symbols = [*self.sorts, BOOL], self.symbols + BOOL_ARGUMENTS

    def chance(self, odds: float) -> bool:
        return self.random.random() < odds

    def takes_sugar(self) -> bool:
        """Formulas inside terms begin again at full depth, so only their number bounds the nesting."""
        takes = self.chance(self.sugar) and self.sugar_left > 0
        self.sugar_left -= takes
        return takes

    def variables(self, count: int) -> Scope:
        names = self.random.sample(NAMES, count)
        return {name: Node("var", self.random.choice(self.sorts), name=name) for name in names}

    def apply(self, symbols: Sequence[Signature], scope: Scope, depth: int) -> Node:
        name, sorts, result = self.random.choice(symbols)
        return Node("app", result, tuple(self.term(sort, scope, depth - 1) for sort in sorts), name)

    def term(self, sort: str, scope: Scope, depth: int) -> Node:
        """What can be an argument in the problem's language."""
        if depth > 0 and self.takes_sugar():
            return self.formula(scope, depth - 1) if sort == BOOL else self.sweet(sort, scope, depth)
        fitting = [symbol for symbol in self.symbols if symbol[2] == sort]
        if depth > 0 and self.chance(self.nesting):
            return self.apply([symbol for symbol in fitting if symbol[1]], scope, depth)
        variables = [variable for variable in scope.values() if variable.sort == sort]
        if variables and self.chance(0.75):
            return self.random.choice(variables)
        if sort == BOOL and self.chance(0.4):
            return make(self.random.choice(["true", "false"]))
        if sort == "U" and self.chance(self.objects):
            return Node("object", sort, name=f"o{self.random.randrange(3)}")
        return self.apply([symbol for symbol in fitting if not symbol[1]], scope, 0)

    def value(self, sort: str, scope: Scope, depth: int) -> Node:
        return self.formula(scope, depth) if sort == BOOL else self.term(sort, scope, depth)

    def sweet(self, sort: str, scope: Scope, depth: int) -> Node:
        """An `ite` or a `let`."""
        if self.chance(0.5):
            return Node("ite", sort, tuple(self.value(each, scope, depth - 1) for each in (BOOL, sort, sort)))
        bound = self.variables(self.random.choice([1, 2]))
        values = [self.value(variable.sort, scope, depth - 1) for variable in bound.values()]
        return Node("let", sort, (*values, self.value(sort, scope | bound, depth)), bound=tuple(bound.values()))

    def atom(self, scope: Scope) -> Node:
        if self.chance(self.truth):
            return make(self.random.choice(["true", "false"]))
        if not self.chance(self.equation):
            flags = [variable for variable in scope.values() if variable.sort == BOOL]
            if flags and self.chance(0.3):
                return self.random.choice(flags)
            return self.apply([symbol for symbol in self.symbols if symbol[2] == BOOL], scope, 3 if scope else 2)
        sort = self.random.choice(self.sorts)
        op = "distinct" if self.language != "cnf" and self.chance(0.15) else "="
        count = self.random.choice([2, 2, 2, 3]) if op == "distinct" or (self.is_script and self.chance(0.2)) else 2
        return make(op, *(self.term(sort, scope, 2) for _ in range(count)))

    def literal(self, scope: Scope) -> Node:
        return make("not", self.atom(scope)) if self.chance(0.5) else self.atom(scope)

    def clause(self) -> Node:
        scope = self.variables(0 if self.shape == "ground" else self.random.choice([0, 0, 1, 2, 3]))
        literals = [self.literal(scope) for _ in range(self.random.choice([1, 2, 2, 3]))]
        return closed(make("or", *literals) if len(literals) > 1 else literals[0], self.chance(self.pins))

    def formula(self, scope: Scope, depth: int) -> Node:
        if depth <= 0 or self.chance(0.15):
            return self.literal(scope)
        if self.takes_sugar():
            return self.sweet(BOOL, scope, depth)
        if self.shape != "ground" and self.chance(0.25 if scope else 0.7):
            bound = self.variables(self.random.choice([1, 1, 2]))
            op, body = self.random.choice([*QUANTIFIERS, "forall"]), self.formula(scope | bound, depth - 1)
            return Node(op, BOOL, (body,), bound=tuple(bound.values()), pinned=self.chance(self.pins))
        op = self.random.choice(["and", "or", "or", "=>", "=", "xor", "not"])
        count = 1 if op == "not" else 3 if (self.is_script or op in ("and", "or")) and self.chance(0.2) else 2
        return make(op, *(self.formula(scope, depth - 1) for _ in range(count)))

    def many_constants(self) -> Node:
        """A `distinct` so long that it stays one atom."""
        spare = [Node("app", "U", name=f"w{number}") for number in range(15)]
        return make("distinct", *spare, *(self.term("U", {}, 2) for _ in range(3)))

    def assertion(self) -> Node:
        if self.shape == "ground" and self.language != "cnf" and self.chance(0.03):
            return make("or", self.many_constants(), self.literal({}))
        is_clause = self.shape == "clauses" or self.chance(0.3)
        return self.clause() if is_clause else self.formula({}, self.random.choice([2, 3, 3, 4]))

    def define(self, name: str) -> Definition:
        parameters, sort = self.variables(self.random.choice([0, 1, 2])), self.random.choice(["U", BOOL])
        definition = Definition(name, tuple(parameters.values()), self.value(sort, parameters, 2))
        self.symbols = self.symbols + 2 * [(name, tuple(each.sort for each in definition.parameters), sort)]
        return definition

    def problem(self) -> Problem:
        definitions = tuple(self.define(f"def{n}") for n in range(self.random.choice([0, 1, 2]) if self.sugar else 0))
        commands = [Command("assert", axiom) for axiom in infinite_axioms(self.infinite)]
        incremental = self.is_script and self.chance(0.2)
        most = {"ground": 12, "clauses": 16, "formulas": 7}[self.shape] // (3 if self.infinite else 1)
        depth = 0
        for _ in range(self.random.randint(1, most)):
            commands.append(Command("assert", self.assertion()))
            if incremental and self.chance(0.5):
                kind = self.random.choice(["check", "push", "pop" if depth else "push"])
                depth += {"push": 1, "pop": -1}.get(kind, 0)
                commands += [Command("check")] if kind == "pop" else []
                assumes = kind == "check" and self.chance(0.5)
                commands.append(Command(kind, Node("app", name="t") if assumes else None))
        if not self.is_script and self.chance(0.4):
            commands.append(Command("conjecture", self.assertion()))
        keep_triggers = self.pins > 0 and not self.infinite and self.chance(0.2)
        return Problem(self.language, definitions, (*commands, Command("check")), keep_triggers)


def generate(seed: int) -> Problem:
    return Generator(seed).problem()


def simpler(node: Node) -> Iterator[Node]:
    """The node with one part cut out. Some results have a variable that is no longer bound."""
    yield from (arg for arg in node.args if arg.sort == node.sort)
    for at, arg in enumerate(node.args):
        if len(node.args) > 2 and node.op not in ("app", "ite", "let"):
            yield replace(node, args=node.args[:at] + node.args[at + 1 :])
        yield from (replace(node, args=(*node.args[:at], part, *node.args[at + 1 :])) for part in simpler(arg))


def is_well_formed(problem: Problem) -> bool:
    depth = 0
    for command in problem.commands:
        depth += {"push": 1, "pop": -1}.get(command.kind, 0)
        if depth < 0 or (command.formula and command.formula.free()):
            return False
    return problem.queries() > 0 and any(command.formula for command in problem.commands)


def smaller(problem: Problem) -> Iterator[Problem]:
    """The problem without one definition or command, or with one simpler formula."""
    commands, definitions = problem.commands, problem.definitions
    for at in range(len(definitions)):
        yield replace(problem, definitions=definitions[:at] + definitions[at + 1 :])
    edits: list[tuple[int, tuple[Command, ...]]] = [(at, ()) for at in range(len(commands))]
    for at, command in enumerate(commands):
        edits += [(at, (replace(command, formula=part),)) for part in simpler(command.formula or make("true"))]
    candidates = (replace(problem, commands=commands[:at] + new + commands[at + 1 :]) for at, new in edits)
    yield from filter(is_well_formed, candidates)
