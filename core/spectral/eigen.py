"""Iterations that find the low end of a connected graph's Laplacian spectrum, leaving out the constant vector."""

from collections.abc import Callable, Generator

import numpy as np

from ..kernels.arrays import Floats

Operator = Callable[[Floats], Floats]

# Eigenvalues this close, relatively, count as one repeated eigenvalue.
REPEATED = 1e-9
# Nearly every graph needs one round. One that needs more has a crowded spectrum, where a shift is much quicker.
_LANCZOS_LENGTH, _LANCZOS_ROUNDS = 60, 3
# With more nodes than this, a step of Lanczos costs far more than asking whether it was the last.
_CHECK_EACH_STEP_ABOVE = 10_000
# A new direction this small beside the top eigenvalue is rounding noise: the Krylov space is complete.
_BREAKDOWN = 1e-13
# One pass of Gram–Schmidt leaves errors relative to the vector before it. After this much cancellation, make two.
_CANCELLED = 1e-3
# Davidson gives up after this many steps without gaining a digit. Social networks gain one in under a hundred.
DAVIDSON_PATIENCE = 2_000
_DAVIDSON_TOLERANCE = 1e-11
# The vectors in Davidson's basis, and the Ritz vectors that a restart keeps. A narrow basis halves the cost of a step,
# and takes no more steps unless eigenvalues crowd together.
_WIDE, _NARROW = (14, 4), (7, 2)
# Social networks take 40 to 60 steps. A graph that takes more than this gets the wide basis.
_NARROW_STEPS = 80
# When the residual is below the first share of the estimate of λ₂, the preconditioner is shifted by the second share.
# That saves a third of the steps where the low eigenvectors live on dangling trees.
_ROUGHLY_KNOWN, _PRECONDITIONER_SHIFT = 0.3, 0.9
# So many columns of the basis fit in a core's own cache.
_CACHED_COLUMNS = 4_096


def inverse_lanczos(solve: Operator, start: Floats, shift: float = 0.0) -> Floats | None:
    """The projection of `start` onto the top eigenspace of `solve`, an inverse of L − shift × I. None if it stalls.

    A Krylov space holds one direction of each eigenspace, that of the start. So a repeated λ₂ needs no special case.
    """
    vector, length = start, min(_LANCZOS_LENGTH, len(start) - 1)
    stride = 1 if len(start) > _CHECK_EACH_STEP_ABOVE else 3
    for _ in range(_LANCZOS_ROUNDS):
        basis, tridiagonal = np.empty((length + 1, len(start))), np.zeros((length + 1, length + 1))
        basis[0] = _unit(vector - vector.mean())
        for size in range(1, length + 1):
            known = basis[:size]
            image = solve(known[-1])
            tridiagonal[size - 1, size - 1] = image @ known[-1]
            image -= tridiagonal[size - 1, max(size - 2, 0) : size] @ known[-2:]
            norm = _orthogonalise(image, known)
            collapsed = norm < _CANCELLED * tridiagonal[0, 0]
            if collapsed:
                norm = _orthogonalise(image, known)
            if size % stride == 0 or size == length or collapsed:
                values, vectors = np.linalg.eigh(tridiagonal[:size, :size])
                repeated = REPEATED * (1 + shift * abs(values[-1]))  # A shift widens the gaps by this factor.
                top = vectors[:, values >= values[-1] - abs(values[-1]) * repeated]
                weights = _unit(top @ top[0])
                if norm * abs(weights[-1]) <= 1e-14 * values[-1] or norm <= _BREAKDOWN * values[-1]:
                    return np.asarray(weights @ known)
            tridiagonal[size, size - 1] = tridiagonal[size - 1, size] = norm
            np.multiply(image, 1 / norm, out=basis[size])
        vector = weights @ known
    return None


def _orthogonalise(vector: Floats, known: Floats) -> float:
    """Take the constant vector and the known ones out of it, and return the length that is left."""
    vector -= vector.sum() / len(vector)
    vector -= (known @ vector) @ known
    return float(np.sqrt(vector @ vector))


def davidson(
    laplacian: Operator,
    precondition: Operator,
    start: Floats,
    shifted: Callable[[float], Operator | None] | None = None,
) -> Generator[None, None, Floats | None]:
    """The Fiedler vector by preconditioned subspace iteration, for graphs whose factor would fill. None if it stalls.

    This is GD+k (Stathopoulos 2007). A restart keeps several Ritz vectors, so eigenvalues close to λ₂ do not slow it
    as they slow LOBPCG. It can take many seconds, so it pauses now and then.

    `shifted` is for graphs whose low eigenvalues stand apart. It gives the preconditioner for a shift, if that is
    positive definite. Only then is each step a descent, for which any eigenvector above λ₂'s is an unstable saddle.
    """
    most = _WIDE[0]
    # A row holds a vector of the basis and its image, so that one product combines both.
    pairs, projected = np.empty((most, 2, len(start))), np.zeros((most, most))
    basis, images, rows = pairs[:, 0], pairs[:, 1], pairs.reshape(most, -1)
    direction, size = precondition(start - start.mean()), 0
    previous, narrow_steps = np.zeros(0), _NARROW_STEPS if shifted else 0
    step, milestone, give_up_at = 0, np.inf, DAVIDSON_PATIENCE
    while step < give_up_at:
        step += 1
        if step % 10 == 0:
            yield
        length = float(np.sqrt(direction @ direction))
        for _ in range(2):
            before, length = length, _orthogonalise(direction, basis[:size])
            if length > 0.1 * before:
                break
        direction -= direction.sum() / len(direction)
        np.multiply(direction, 1 / length, out=basis[size])
        images[size] = laplacian(basis[size])
        projected[size, : size + 1] = projected[: size + 1, size] = basis[: size + 1] @ images[size]
        size += 1
        values, vectors = np.linalg.eigh(projected[:size, :size])
        vector, residual = (vectors[:, 0] @ rows[:size]).reshape(2, -1)
        residual -= values[0] * vector
        error = np.sqrt(residual @ residual)
        if error <= _DAVIDSON_TOLERANCE * values[0] + 1e-12:
            return np.asarray(vector)
        if error < milestone:
            milestone, give_up_at = error / 10, step + DAVIDSON_PATIENCE
        if shifted and error < _ROUGHLY_KNOWN * values[0]:
            precondition, shifted = shifted(_PRECONDITIONER_SHIFT * values[0]) or precondition, None
        direction = precondition(residual)
        capacity, kept = _NARROW if step < narrow_steps else _WIDE
        if size == capacity:
            mix = np.linalg.qr(np.column_stack([vectors[:, :kept], np.append(previous, 0)]))[0]
            size = kept + 1
            _combine(mix, rows)
            projected[:size, :size] = mix.T @ projected[:capacity, :capacity] @ mix
            previous = mix.T @ vectors[:, 0]
        else:
            previous = vectors[:, 0]
    return None


def _combine(mix: Floats, rows: Floats) -> None:
    """Overwrite the first rows with the combinations in the columns of `mix`."""
    for first in range(0, rows.shape[1], _CACHED_COLUMNS):
        block = rows[: len(mix), first : first + _CACHED_COLUMNS]
        block[: mix.shape[1]] = mix.T @ block


def _unit(vector: Floats) -> Floats:
    return np.asarray(vector / np.sqrt(vector @ vector))
