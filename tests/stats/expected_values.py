"""Prints expected_values.tsv: the formulas of docs/method.md, with whole matrices.

Run: /usr/bin/python3 tests/stats/expected_values.py > tests/stats/expected_values.tsv
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special, stats

from moderated_reference import moderated_z

Array = NDArray[np.float64]
Named = Iterator[tuple[str, float]]

CLASSES = np.repeat([0, 1, 2], [10, 12, 14])


def waves(rows: int, columns: int) -> Array:
    """As in studies.h."""
    i, j = np.ogrid[:rows, :columns]
    return np.sin((i + 1.0) * (i + 2) * (j + 1)) + np.cos(3 * i + 1) * np.sin(j + 1) + i * j / 300


def normal_score(t: float, df: float) -> float:
    return float(stats.norm.isf(max(stats.t.sf(abs(t), df), 1e-300)))


def wald(x: Array, tested: int, baseline: int) -> tuple[float, Array]:
    """Z of the multinomial slope, and each unit's influence on it (Vutov and Dickhaus 2022)."""
    others = [c for c in range(3) if c != baseline]
    outcomes = CLASSES[:, None] == np.array(others)
    terms = np.column_stack([np.ones_like(x), x])
    theta = np.zeros(4)
    for _ in range(40):
        chances = special.softmax(np.column_stack([terms @ theta.reshape(2, 2).T, 0 * x]), axis=1)[:, :2]
        scores = np.array([np.kron(y - p, t) for y, p, t in zip(outcomes, chances, terms)])
        information = sum(np.kron(np.diag(p) - np.outer(p, p), np.outer(t, t)) for p, t in zip(chances, terms))
        theta += np.linalg.solve(information, scores.sum(axis=0))
    slope = 2 * others.index(tested) + 1
    influence = np.linalg.solve(information, scores.T)[slope]
    return theta[slope] / np.linalg.norm(influence), influence


def cautious_z(y: Array, model: Array, units: Array | None = None) -> float:
    """The lesser of the classical Z of the first term and that with CR2 errors (Bell and McCaffrey 2002)."""
    rows, terms = model.shape
    units = np.arange(rows, dtype=float) if units is None else units
    weights = np.linalg.pinv(model)[0]
    maker = np.eye(rows) - model @ np.linalg.pinv(model)
    estimate, residuals = weights @ y, maker @ y
    classical = estimate / np.sqrt(residuals @ residuals / (rows - terms) * (weights @ weights))
    parts = []
    for unit in np.unique(units):
        own = units == unit
        values, vectors = np.linalg.eigh(maker[np.ix_(own, own)])
        parts.append(maker[:, own] @ (vectors / np.sqrt(values)) @ vectors.T @ weights[own])
    spread = np.array(parts)
    gram = spread @ spread.T
    clustered = normal_score(estimate / np.linalg.norm(spread @ y), np.trace(gram) ** 2 / (gram**2).sum())
    return float(np.sign(estimate) * min(normal_score(classical, rows - terms), clustered))


def student_or_welch(a: Array, b: Array) -> float:
    student, welch = stats.ttest_ind(a, b), stats.ttest_ind(a, b, equal_var=False)
    return float(np.sign(student.statistic) * stats.norm.isf(max(student.pvalue, welch.pvalue) / 2))


def least_deviations(loadings: Array, z: Array) -> Array:
    features, k = loadings.shape
    solution = optimize.linprog(
        np.r_[np.zeros(k), np.ones(2 * features)],
        A_eq=np.hstack([loadings, np.eye(features), -np.eye(features)]),
        b_eq=z,
        bounds=[(None, None)] * k + [(0, None)] * (2 * features),
    )
    return np.asarray(solution.x[:k])


def worked_example(name: str, z: Array, influences: Array) -> Named:
    """Two factors and L2 for `published`; the defaults and the guards for `robust`."""
    features, df = len(z), 22
    values, vectors = np.linalg.eigh(np.corrcoef(influences))
    values, vectors = values[::-1], vectors[:, ::-1]
    robust = name == "robust"
    k = int(np.clip((values > (1 + np.sqrt(features / df)) ** 2).sum(), 1, (df + 2) // 5)) if robust else 2
    loadings = vectors[:, :k] * np.sqrt(values[:k])
    own_variance = 1 - (loadings**2).sum(axis=1)
    if robust:
        factors = least_deviations(loadings, z)
        factors *= min(1, np.sqrt(stats.chi2.ppf(0.99, k) / (factors @ factors)))
        own_variance *= df / (df - k)
    else:
        small = abs(z) <= np.sort(abs(z))[int(0.95 * features) - 1]
        factors = np.linalg.pinv(loadings[small]) @ z[small]
    given_factors = stats.norm(loadings @ factors, np.sqrt(own_variance))

    def estimate(cut: float) -> float:
        false = (given_factors.sf(cut) + given_factors.cdf(-cut)).sum()
        cap = 4 * features * stats.norm.sf(cut) if robust else np.inf
        return float(min(1, min(false, cap) / (abs(z) >= cut).sum()))

    estimates = np.array([estimate(cut) for cut in abs(z)])
    fdp = np.array([estimates[abs(z) <= cut].min() for cut in abs(z)])
    adjusted = 2 * np.minimum(given_factors.sf(z), given_factors.cdf(z))
    yield f"{name} discoveries", (fdp <= 0.1).sum()
    for rank in 0, 1:
        yield f"{name} eigenvalue {rank}", values[rank]
    for j in 7, 20:
        yield f"{name} z {j}", z[j]
        yield f"{name} fdp {j}", fdp[j]
        yield f"{name} p_adjusted {j}", adjusted[j]


def moderated_examples() -> Named:
    """As in moderated_reference_test.cpp."""
    i, j = np.ogrid[:36, :60]
    x = np.exp(0.3 * waves(36, 60) * (1 + j % 4) / 2 + j % 7 + 0.8 * (j < 12) * (CLASSES[:, None] == 0))
    x /= x.sum(axis=1, keepdims=True)
    gapped = np.where((j % 20 == 1) & (i % 4 == 1), 0, np.where(j == 30, x - 1.1 * x.mean(axis=0), x))
    in_pair = CLASSES != 1
    tested = (CLASSES == 0)[in_pair, None] * 1.0
    for name, z in {
        "pair": moderated_z(x[in_pair], tested, True),
        "gapped pair": moderated_z(gapped[in_pair], tested, False),
        "trend": moderated_z(x, CLASSES[:, None] * 1.0, True),
        "any": moderated_z(x, (CLASSES[:, None] == [1, 2]) * 1.0, False),
    }.items():
        for feature in 1, 2, 7, 21, 30, 41, 59:
            yield f"moderated {name} {feature}", z[feature]


def expected_values() -> Named:
    for t, df in (1, 30), (3.8, 30), (-4, 30), (9.9, 200), (10.1, 200), (2, 2.5), (1e3, 40), (1e200, 400):
        yield f"score {t:g} {df:g}", normal_score(t, df)

    x = waves(36, 60)
    for tested, baseline, j in (0, 2, 0), (0, 2, 20), (1, 2, 7), (2, 1, 20):
        yield f"wald {tested} {baseline} {j}", wald(x[:, j], tested, baseline)[0]
    z, influences = zip(*(wald(feature, 0, 2) for feature in x.T[:56]))
    yield from worked_example("published", np.array(z), np.array(influences))
    a, b = x[CLASSES == 0], x[CLASSES == 2]
    residuals = np.vstack([a - a.mean(axis=0), b - b.mean(axis=0)])
    yield from worked_example("robust", np.array(list(map(student_or_welch, a.T, b.T))), residuals.T)

    row = np.arange(20)
    age = row**2 % 7
    for j in 3, 11, 25:
        y = waves(20, 30)[:, j]
        differences = y[:10] - y[10:]
        yield f"pairs {j}", cautious_z(differences, np.ones((10, 1)))
        yield f"pairs with age {j}", cautious_z(differences, np.column_stack([np.ones(10), age[:10] - age[10:]]))
        yield f"covariates {j}", cautious_z(y, np.column_stack([row < 8, age, *(row % 3 == c for c in range(3))]) * 1.0)
        units = np.r_[0:8, 0, 1, 8:18].astype(float)
        yield f"few pairs {j}", cautious_z(y, np.column_stack([row < 8, np.ones(20)]), units)
    yield from moderated_examples()
    for df, shift, cut in (2, 0, 14), (2, 9, 20), (3, 0.5, 3.5), (7, 30, 90), (7, 400, 380):
        yield f"noncentral {df} {shift:g} {cut:g}", stats.ncx2.sf(cut, df, max(shift, 1e-9))


if __name__ == "__main__":
    for name, value in expected_values():
        print(f"{name}\t{value:.13g}")
