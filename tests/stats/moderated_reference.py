"""The Z of `moderated` as docs/method.md describes it, with whole matrices. Used by expected_values.py."""

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special, stats

Array = NDArray[np.float64]
MARGIN = 0.985


def log_scale(x: Array) -> tuple[Array, Array]:
    """The transformed values, and how far their mean rises with the logarithm of a common factor."""
    offset = abs(x).sum(axis=0) / (x != 0).sum(axis=0) / 4
    below = (x < 0).sum(axis=0)
    noise = 2 * np.sqrt((np.minimum(x, 0) ** 2).sum(axis=0) / np.maximum(below, 1))
    u = x / np.where(below >= 10, np.maximum(offset, noise), offset)
    return np.arcsinh(u), (u / np.sqrt(1 + u**2)).mean(axis=0)


def fit(y: Array, asked: Array) -> dict[str, Array]:
    """Each column of y on a constant and `asked`: whitened effects, and two variances with their degrees of freedom."""
    rows, m = asked.shape
    is_pair = len(np.unique(asked, axis=0)) == 2
    basis = np.linalg.qr(np.column_stack([np.ones(rows), asked]))[0]
    basis *= np.sign(np.r_[1, np.diag(basis[:, 1:].T @ asked)])
    free = 1 - (basis**2).sum(axis=1)
    residuals = y - basis @ (basis.T @ y)
    shares = (basis[:, 1:] ** 2).sum(axis=1)
    sandwich = np.einsum("ia,ib,ij->jab", basis[:, 1:], basis[:, 1:], residuals**2 / free[:, None])
    trace, chance = np.trace(sandwich, axis1=1, axis2=2), (shares**2 / free).sum()
    cells = (asked[:, None] == np.unique(asked, axis=0)).all(axis=2).T
    parts = cells @ (residuals**2 * (shares / free)[:, None]) / trace
    concentration = (parts.T**2 / ((cells @ shares) ** 2 / (cells @ (shares**2 / free)) + 2)).sum(axis=1).mean()
    ones = np.ones(y.shape[1])
    return {
        "effects": basis[:, 1:].T @ y,
        "residuals": residuals if is_pair else residuals * np.sqrt(shares)[:, None],
        "residual df": ones * (rows - m - 1) * (1 if is_pair else shares.sum() ** 2 / (shares**2).sum() / rows),
        "classical": (residuals**2).sum(axis=0) / (rows - m - 1),
        "classical df": ones * (rows - m - 1),
        "sandwich": trace / m,
        "design df": ones * m * m / chance,
        "sandwich df": ones * min(m * m / chance, np.inf if is_pair else 1 / concentration - 2),
        "unevenness": (sandwich**2).sum(axis=(1, 2)) / trace**2 * (m * m + 2 * chance) / (m + 2 * chance),
    }


def moderate(variance: Array, df: Array, rank: Array, overlap: float) -> tuple[Array, Array]:
    """Smyth's (2004) posterior, with a polynomial trend in the rank of intensity."""
    def bias(df: Array) -> Array:
        return np.asarray(special.digamma(df / 2) - np.log(df / 2))

    if len(variance) < 20:
        return variance, df
    terms = min(1 + len(variance) // 25, 4)
    logs = np.log(variance) - bias(df)
    trend = np.polyval(np.polyfit(rank, logs, terms - 1), rank)
    noise = special.polygamma(1, df / 2).mean()
    shared = noise * min(1, overlap + terms / len(variance))
    spread = max(((logs - trend) ** 2).sum() / (len(variance) - terms) - noise + shared, 2e-3) + shared
    prior_df = optimize.brentq(lambda d: special.polygamma(1, d / 2) - spread, 1e-3, 1e6)
    return (prior_df * np.exp(trend + bias(np.array(prior_df))) + df * variance) / (prior_df + df), prior_df + df


def cautious_z(found: dict[str, Array], rank: Array, overlap: float) -> Array:
    m = len(found["effects"])
    df = found["design df"]
    unevenness = (df * found["unevenness"] + 20 * found["unevenness"].mean()) / (df + 20)
    tails = []
    for name, counted in ("classical", m), ("sandwich", np.clip(m / unevenness, 1, m)):
        variance, total_df = moderate(found[name], found[name + " df"], rank, overlap)
        tails.append(stats.f.sf((found["effects"] ** 2).mean(axis=0) / variance, counted, total_df))
    return np.asarray(MARGIN * stats.norm.isf(np.maximum(*tails) / 2) * (np.sign(found["effects"][0]) if m == 1 else 1))


def unit_scales(x: Array) -> Array:
    means = x.mean(axis=1)
    relative = x / means[:, None]
    return np.asarray(means * np.median(relative / np.median(relative, axis=0), axis=1))


def log_scales_left(y: Array, response: Array, asked: Array, rank: Array) -> Array:
    """Each unit's mean over the largest group of features that one shift explains. For one asked column."""
    found = fit(y, asked)
    error = np.sqrt(moderate(found["classical"], found["classical df"], rank, 0)[0])
    t, pull = found["effects"][0] / error, response / error
    shifts = np.linspace(-1, 1, 101) * np.quantile(abs(t / pull), 0.8)
    sizes = (np.maximum(1 - ((t - shifts[:, None] * pull) / 4) ** 2, 0) ** 3).sum(axis=1)
    weights = (abs(t - shifts[sizes.argmax()] * pull) < 2) * pull**3
    left = y @ (weights / weights.sum() / response)
    return np.asarray(left - left.mean())


def intensity_rank(x: Array) -> Array:
    return np.asarray((stats.rankdata(abs(x).mean(axis=0)) - 0.5) / x.shape[1] - 0.5)


def moderated_z(x: Array, asked: Array, rescale: bool) -> Array:
    """For independent units. To rescale, all values must be above 0, all totals equal, and one group the largest."""
    x = x / unit_scales(x)[:, None] if rescale else x
    for rounds_left in 3, 2, 1, 0:
        (y, response), rank = log_scale(x), intensity_rank(x)
        left = log_scales_left(y, response, asked, rank) if rescale else np.zeros(len(x))
        shift = asked[:, 0] * np.polyfit(asked[:, 0], left, 1)[0]
        if np.ptp(shift) < 0.02 or rounds_left == 0:
            break
        x = x / np.exp(shift)[:, None]
    found = fit(y - np.outer(left, response), asked)
    df = found["residual df"][0]
    directions = found["residuals"] / np.linalg.norm(found["residuals"], axis=0)
    overlap = float(np.clip((((directions.T @ directions) ** 2).mean() * df - 1) / (df - 1), 0, 1))
    z = cautious_z(found, rank, overlap)
    # Under 20 features have gaps here, so their second test has no prior.
    for j in np.flatnonzero((x == 0).any(axis=0)):
        has = x[:, j] != 0
        second = cautious_z(fit(y[has, j:j + 1], asked[has]), rank, overlap)[0]
        better = max(z[j], second, key=abs)
        z[j] = np.sign(better) * stats.norm.isf((1 - (1 - 2 * stats.norm.sf(abs(better))) ** 2) / 2)
    return z
