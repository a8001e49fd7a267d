#!/usr/bin/env python3
"""Train the network of the learned queue, on the examples that `tests/learn.py --examples` has gathered.

A search ends once the worst-placed clause of some proof has been given. So the loss of a refutation is, roughly, the
logarithm of how many other clauses the network would put before those of its proof. spec/saturation.md has an example.
"""

import argparse
import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float32]

# These are as in src/search/saturate/learned/network.rs.
FIRST_WIDTH = 32
SECOND_WIDTH = 8

# A step looks at so many refutations, and in each at so many clauses of the proof, and of each other kind.
REFUTATIONS = 16
USED = 32
OTHERS = 96
# Giving a clause costs more the larger it is. One of this size counts as one place in the queue.
TYPICAL_SIZE = 16
# So many places in the queue are free. A problem that needs fewer has nothing to teach.
FREE_PLACES = 30.0
# The places of a proof's clauses are averaged with this power. At 0 each counts alike, and at 1 the worst count most.
POWER = 0.5
LEARNING_RATE = 0.003
# How much of each weight is lost in a step, for each unit of the learning rate. The context has only one value for each
# problem, and is more easily learned by heart.
DECAY = 0.05
CONTEXT_DECAY = 10.0


class Sample(NamedTuple):
    """Some clauses of one kind, as rows of features, and how many there were in all."""

    rows: Array
    total: int

    def draw(self, generator: np.random.Generator, size: int) -> Array:
        return self.rows[generator.integers(len(self.rows), size=size)]


class Refutation(NamedTuple):
    context: Array
    used: Sample
    given: Sample
    left: Sample


# Its refutations, by any strategies.
Problem = list[Refutation]


def logarithm(counts: object) -> Array:
    """That of the solver: linear between the powers of two."""
    bits = (np.array(counts, dtype=np.float32) + 1).view(np.int32)
    return (bits / 2**23 - 127).astype(np.float32)


def read_examples(lines: Iterable[str]) -> dict[str, Problem]:
    """Leaves out the refutations that came at once."""
    problems: dict[str, Problem] = {}
    for example in map(json.loads, lines):
        kinds = (example[kind] for kind in ("used", "given", "left"))
        samples = (Sample(logarithm(kind["sample"]), kind["count"]) for kind in kinds)
        found = Refutation(logarithm(example["context"]), *samples)
        if found.given.total >= FREE_PLACES and found.used.total and found.left.total:
            problems.setdefault(example["problem"], []).append(found)
    return problems


class Batch:
    """Refutations of random problems. The rows of each are its used clauses, and then the others."""

    def __init__(self, generator: np.random.Generator, problems: list[Problem]) -> None:
        blocks, costs = [], []
        for number in generator.integers(len(problems), size=REFUTATIONS):
            problem = problems[number]
            context, used, given, left = problem[generator.integers(len(problem))]
            others = np.vstack([kind.draw(generator, OTHERS) for kind in (given, left)])
            rows = np.vstack([used.draw(generator, USED), others])
            blocks.append(np.hstack([rows, np.tile(context, (len(rows), 1))]))
            counts = np.repeat([given.total, left.total], OTHERS) / OTHERS
            # The first feature is the logarithm of a clause's size.
            costs.append(counts * (1 + 2 ** others[:, 0] / TYPICAL_SIZE) / 2)
        self.inputs: Array = np.vstack(blocks)
        # How many clauses of a typical size each of the other rows stands for.
        self.costs: Array = np.array(costs, dtype=np.float32)

    def loss(self, scores: Array) -> tuple[float, Array]:
        """The mean loss, and its gradient by score."""
        scores = scores.reshape(REFUTATIONS, -1)
        # A smooth form of "the other clause comes first".
        is_ahead = 0.5 + 0.5 * np.tanh(scores[:, :USED, None] - scores[:, None, USED:])
        ahead = is_ahead * self.costs[:, None, :]
        places = FREE_PLACES + ahead.sum(axis=2)
        powers = places**POWER
        by_place = powers / powers.sum(axis=1, keepdims=True) / places / REFUTATIONS
        by_pair = by_place[:, :, None] * 2 * ahead * (1 - is_ahead)
        gradient = np.hstack([by_pair.sum(axis=2), -by_pair.sum(axis=1)])
        return float(np.log(powers.mean(axis=1)).mean() / POWER), gradient.ravel()


class Network:
    """Its inputs are shifted and scaled for training, and `rows` folds that into the weights."""

    def __init__(self, generator: np.random.Generator, inputs: Array) -> None:
        def layer(*shape: int) -> Array:
            return generator.normal(0, shape[0] ** -0.5, shape).astype(np.float32)

        self.mean, self.scale = inputs.mean(axis=0), inputs.std(axis=0) + 0.1
        self.weights: list[Array] = [
            layer(inputs.shape[1], FIRST_WIDTH) / np.float32(2),
            np.zeros(FIRST_WIDTH, dtype=np.float32),
            layer(FIRST_WIDTH, SECOND_WIDTH),
            np.full(SECOND_WIDTH, 0.5, dtype=np.float32),
            layer(SECOND_WIDTH),
        ]

    def evaluate(self, batch: Batch) -> tuple[float, list[Array]]:
        """The loss, and its gradient by weight."""
        from_inputs, first_bias, from_first, second_bias, from_second = self.weights
        inputs = (batch.inputs - self.mean) / self.scale
        first = np.maximum(inputs @ from_inputs + first_bias, 0)
        second = np.maximum(first @ from_first + second_bias, 0)
        loss, by_score = batch.loss(second @ from_second)
        by_second = np.outer(by_score, from_second) * (second > 0)
        by_first = by_second @ from_first.T * (first > 0)
        return loss, [
            inputs.T @ by_first,
            by_first.sum(axis=0),
            first.T @ by_second,
            by_second.sum(axis=0),
            second.T @ by_score,
        ]

    def rows(self) -> list[Array]:
        from_inputs, first_bias, from_first, second_bias, from_second = self.weights
        from_inputs = from_inputs / self.scale[:, None]
        first_bias = first_bias - self.mean @ from_inputs
        return [*from_inputs, first_bias, *from_first, second_bias, from_second]


def train(problems: list[Problem], steps: int, seed: int) -> Network:
    """By Adam, with weight decay and a learning rate that falls to 0."""
    generator = np.random.default_rng(seed)
    inputs = np.vstack([Batch(generator, problems).inputs for _ in range(30)])
    network = Network(generator, inputs)
    means = [np.zeros_like(weights) for weights in network.weights]
    squares = [np.zeros_like(weights) for weights in network.weights]
    context_size = len(problems[0][0].context)
    for step in range(1, steps + 1):
        rate = LEARNING_RATE * (1 - step / steps)
        _, gradients = network.evaluate(Batch(generator, problems))
        for weights, gradient, mean, square in zip(
            network.weights, gradients, means, squares, strict=True
        ):
            mean += 0.1 * (gradient - mean)
            square += 0.01 * (gradient**2 - square)
            spread = np.sqrt(square / (1 - 0.99**step)) + 1e-6
            weights -= rate * (mean / (1 - 0.9**step) / spread + DECAY * weights)
        network.weights[0][-context_size:] *= 1 - rate * CONTEXT_DECAY
    return network


def mean_loss(network: Network, problems: list[Problem]) -> float:
    generator = np.random.default_rng(0)
    losses = [network.evaluate(Batch(generator, problems))[0] for _ in range(100)]
    return sum(losses) / len(losses)


def show_weights(network: Network) -> str:
    rows = (" ".join(f"{weight:.4f}" for weight in row) for row in network.rows())
    return "# Written by tests/train.py.\n" + "".join(f"{row}\n" for row in rows)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter
    )
    parser.add_argument("examples", type=Path, help="one refutation to a line")
    parser.add_argument(
        "--output", type=Path, required=True, help="the weights to write"
    )
    parser.add_argument("--steps", type=int, default=2000, help="of gradient descent")
    parser.add_argument(
        "--no-hold-out", action="store_true", help="also learn from every third problem"
    )
    parser.add_argument("--seed", type=int, default=0, help="for all random choices")
    arguments = parser.parse_args()
    with arguments.examples.open() as lines:
        training = list(read_examples(lines).values())
    if not training:
        sys.exit(f"{arguments.examples} has no refutation that took any search")
    held_out = []
    if not arguments.no_hold_out:
        held_out = training[2::3]
        del training[2::3]
    network = train(training, arguments.steps, arguments.seed)
    arguments.output.write_text(show_weights(network))
    for name, part in ("learned from", training), ("held out", held_out):
        if part:
            ahead = np.exp(mean_loss(network, part))
            print(f"{name}: {len(part)} problems, typically {ahead:.0f} clauses ahead")


if __name__ == "__main__":
    main()
