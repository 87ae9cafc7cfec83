"""Polynomials in four uncorrelated variables, cut at a total degree, and their moments.

A polynomial is an array whose entry [i, j, k, l] is the coefficient of z₁ⁱ z₂ʲ z₃ᵏ z₄ˡ.
"""

import numpy as np

from pvaim.core.arrays import Floats


def decorrelated(samples: Floats, weights: Floats, order: int) -> tuple[list[Floats], Floats]:
    """Each row of `samples` as a polynomial in new variables, and those variables' moments.

    The new variables lie along the eigenvectors of the correlation matrix, so units do not matter.
    """
    means = samples @ weights
    centred = samples - means[:, None]
    spread = np.maximum(np.sqrt(centred**2 @ weights), 1e-9)
    centred /= spread[:, None]
    variances, axes = np.linalg.eigh((centred * weights) @ centred.T)
    sizes = np.sqrt(np.maximum(variances, 1e-12))
    new = (axes / sizes).T @ centred
    moments, power = np.empty((2 * order + 1, len(samples))), np.ones_like(new)
    for moment in moments:
        moment[:] = power @ weights
        power *= new
    polynomials = np.zeros((len(samples), *[order + 1] * len(samples)))
    for polynomial, mean_, slopes in zip(
        polynomials, means, spread[:, None] * axes * sizes, strict=True
    ):
        polynomial[0, 0, 0, 0] = mean_
        polynomial[tuple(np.eye(len(samples), dtype=int))] = slopes
    return list(polynomials), moments


def product(one: Floats, other: Floats) -> Floats:
    size = len(one)
    kept = _whole_product(one, other)[:size, :size, :size, :size]
    return np.where(np.indices(kept.shape).sum(axis=0) < size, kept, 0)


def cos_sin(angle: Floats) -> tuple[Floats, Floats]:
    """Both as series about the angle's mean."""
    centre, change = angle[0, 0, 0, 0], angle.copy()
    change[0, 0, 0, 0] = 0
    cos, sin, term = np.zeros((3, *angle.shape))
    term[0, 0, 0, 0] = 1
    for degree in range(len(angle)):
        cos += np.cos(centre + degree * np.pi / 2) * term
        sin += np.sin(centre + degree * np.pi / 2) * term
        term = product(change, term) / (degree + 1)
    return cos, sin


def mean(polynomial: Floats, moments: Floats) -> float:
    """As if the variables were independent."""
    return float(np.einsum("ijkl,i,j,k,l", polynomial, *moments[: len(polynomial)].T))


def mean_square(polynomial: Floats, moments: Floats) -> float:
    return mean(_whole_product(polynomial, polynomial), moments)


def _whole_product(one: Floats, other: Floats) -> Floats:
    size = len(one)
    whole = np.zeros([2 * size - 1] * one.ndim)
    for powers in np.argwhere(one):
        whole[tuple(slice(power, power + size) for power in powers)] += one[tuple(powers)] * other
    return whole
