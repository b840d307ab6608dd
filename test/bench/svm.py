"""A linear support vector machine from LIBSVM's programs, and the area under its ROC curve."""

import bisect
import re
import subprocess
from collections import defaultdict
from pathlib import Path

Example = tuple[bool, list[float]]  # the class and the features
COSTS = [2.0**exponent for exponent in range(-5, 0, 2)]


def svm_train(program: str, cost: float, *arguments: object) -> str:
    return subprocess.run([program, "-q", "-t", "0", "-c", str(cost), *map(str, arguments)],
                          check=True, capture_output=True, text=True).stdout


def read_weights(model: str) -> dict[int, float]:
    """The weight of each feature, from 1, signed so that positives score high."""
    head, _, vectors = model.partition("\nSV\n")
    sign = 1 if "\nlabel 1 " in head else -1
    weights: dict[int, float] = defaultdict(float)
    for line in vectors.splitlines():
        coefficient, *entries = line.split()
        for feature, value in (entry.split(":") for entry in entries):
            weights[int(feature)] += sign * float(coefficient) * float(value)
    return weights


def train(program: str, scratch: Path, examples: list[Example]) -> dict[int, float]:
    """Chooses the cost by another level of 5-fold cross-validation."""
    data, model = scratch / "svm.data", scratch / "svm.model"
    data.write_text("".join(
        " ".join(["1" if positive else "-1",
                  *(f"{i}:{value:g}" for i, value in enumerate(features, 1) if value)]) + "\n"
        for positive, features in examples))

    def accuracy(cost: float) -> float:
        return float(re.findall(r"([\d.]+)%", svm_train(program, cost, "-v", 5, data))[-1])

    svm_train(program, max(COSTS, key=accuracy), data, model)
    return read_weights(model.read_text())


def area_under_curve(weights: dict[int, float], examples: list[Example]) -> float:
    """The chance that a positive scores higher than a negative, a tie counting half."""
    scores: dict[bool, list[float]] = {True: [], False: []}
    for positive, features in examples:
        scores[positive].append(sum(weights.get(i, 0) * x for i, x in enumerate(features, 1)))
    negatives = sorted(scores[False])
    below = sum(bisect.bisect_left(negatives, score) + bisect.bisect_right(negatives, score)
                for score in scores[True])
    return below / (2 * len(scores[True]) * len(negatives))
