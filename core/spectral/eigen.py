"""Iterations that find the low end of a connected graph's Laplacian spectrum, leaving out the constant vector."""

from collections.abc import Callable, Generator
from typing import Any

import numpy as np

from ..arrays import Floats

Operator = Callable[[Floats], Floats]

# Eigenvalues this close, relatively, count as one repeated eigenvalue.
REPEATED = 1e-9


def inverse_lanczos(solve: Operator, start: Floats, *, length: int = 60, restarts: int = 30) -> Floats:
    """The projection of `start` onto the top eigenspace of `solve`, the Laplacian's pseudo-inverse.

    A Krylov space holds one direction of each eigenspace, that of the start. So a repeated λ₂ needs no special case.
    """
    vector = start
    for _ in range(restarts):
        basis, tridiagonal = np.empty((length + 1, len(start))), np.zeros((length + 1, length + 1))
        basis[0] = _unit(vector - vector.mean())
        for size in range(1, length + 1):
            known = basis[:size]
            image = solve(known[-1])
            tridiagonal[size - 1, size - 1] = image @ known[-1]
            image -= tridiagonal[size - 1, max(size - 2, 0) : size] @ known[-2:]
            image -= (known @ image) @ known
            image -= image.sum() / len(image)
            norm = float(np.sqrt(image @ image))
            if size % 3 == 0 or size == length or norm < 1e-6 * tridiagonal[0, 0]:
                values, vectors = np.linalg.eigh(tridiagonal[:size, :size])
                top = vectors[:, values >= values[-1] * (1 - REPEATED)]
                weights = _unit(top @ top[0])
                if norm * abs(weights[-1]) <= 1e-14 * values[-1]:
                    return np.asarray(weights @ known)
            tridiagonal[size, size - 1] = tridiagonal[size - 1, size] = norm
            basis[size] = image / norm
        vector = weights @ known
    return vector


def davidson(
    laplacian: Any, precondition: Operator, start: Floats, tolerance: float, most_steps: int
) -> Generator[None, None, Floats]:
    """The Fiedler vector by preconditioned subspace iteration, for graphs whose factor would fill in.

    This is GD+k (Stathopoulos 2007). A restart keeps several Ritz vectors, so eigenvalues close to λ₂ do not slow it
    as they slow LOBPCG. It can take many seconds, so it pauses now and then.
    """
    room, kept = 14, 4
    basis, images = np.empty((2, room, len(start)))
    projected = np.zeros((room, room))
    direction, size = precondition(start - start.mean()), 0
    previous = np.zeros(0)
    for step in range(1, most_steps + 1):
        if step % 10 == 0:
            yield
        direction -= direction.mean()
        for _ in range(2):
            before = direction @ direction
            direction -= (basis[:size] @ direction) @ basis[:size]
            if direction @ direction > 0.01 * before:
                break
        basis[size] = _unit(direction - direction.mean())
        images[size] = laplacian @ basis[size]
        projected[size, : size + 1] = projected[: size + 1, size] = basis[: size + 1] @ images[size]
        size += 1
        values, vectors = np.linalg.eigh(projected[:size, :size])
        vector = vectors[:, 0] @ basis[:size]
        residual = vectors[:, 0] @ images[:size] - values[0] * vector
        if np.sqrt(residual @ residual) <= tolerance * values[0] + 1e-12:
            break
        direction = precondition(residual)
        if size == room:
            mix = np.linalg.qr(np.column_stack([vectors[:, :kept], np.append(previous, 0)]))[0]
            size = kept + 1
            basis[:size], images[:size] = mix.T @ basis, mix.T @ images
            projected[:size, :size] = mix.T @ projected @ mix
            previous = mix.T @ vectors[:, 0]
        else:
            previous = vectors[:, 0]
    return np.asarray(vector)


def _unit(vector: Floats) -> Floats:
    return np.asarray(vector / np.sqrt(vector @ vector))
