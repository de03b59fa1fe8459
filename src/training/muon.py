"""The Muon optimiser of Jordan and others (2024). PyTorch's own computes in bfloat16, which is slow on most processors."""

import torch
from torch import Tensor

_MOMENTUM = 0.95
_DECAY = 0.02
# The published polynomial that drives singular values toward 1, and how often it is applied.
_ODD_POWERS = (3.4445, -4.775, 2.0315)
_ROUNDS = 5


class Muon:
    """Steps each matrix along its mean gradient, with all the singular values of that made about equal."""

    def __init__(self, matrices: list[Tensor]) -> None:
        self._matrices = matrices
        self._means = [torch.zeros_like(matrix) for matrix in matrices]

    def step(self, loss: Tensor, rate: float) -> None:
        gradients = torch.autograd.grad(loss, self._matrices)
        size = torch.nn.utils.get_total_norm(gradients, error_if_nonfinite=True).clamp_min(1)
        with torch.no_grad():
            for matrix, mean, gradient in zip(self._matrices, self._means, gradients, strict=True):
                mean.lerp_(gradient / size, 1 - _MOMENTUM)
                ahead = (gradient / size).lerp(mean, _MOMENTUM)
                tallness = max(1, matrix.shape[0] / matrix.shape[1])
                matrix.mul_(1 - rate * _DECAY).sub_(_evened(ahead), alpha=rate * tallness**0.5)


def _evened(matrix: Tensor) -> Tensor:
    if matrix.shape[0] > matrix.shape[1]:
        return _evened(matrix.T).T
    first, third, fifth = _ODD_POWERS
    matrix = matrix / matrix.norm().clamp_min(1e-7)
    for _ in range(_ROUNDS):
        square = matrix @ matrix.T
        matrix = first * matrix + (third * square + fifth * square @ square) @ matrix
    return matrix
