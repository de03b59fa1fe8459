"""Random figures and filters for a batch of planes, shaped (planes, 1, rows, columns)."""

import math

import torch
from torch import Tensor

# As in org.limpid.internal.learned.Network.
GROUND = 8.0


def between(count: int, low: float, high: float) -> Tensor:
    """Even in the logarithm."""
    return torch.empty(count, 1, 1, 1).uniform_(math.log(low), math.log(high)).exp()


def chance(count: int, share: float) -> Tensor:
    """1 for that share of the planes, and otherwise 0."""
    return (torch.rand(count, 1, 1, 1) < share).float()


def mean(planes: Tensor) -> Tensor:
    return planes.mean((2, 3), keepdim=True)


def signal(planes: Tensor) -> Tensor:
    """The mean brightness, weighted by itself."""
    return mean(planes * planes) / mean(planes)


def smoothed(planes: Tensor, sigma: Tensor | float) -> Tensor:
    """By a Gaussian that ends at the edges."""
    places = torch.arange(planes.shape[-1], dtype=torch.float32)
    bells = ((places[:, None] - places) ** 2 / (-2 * sigma**2)).clamp_min(-30).exp()
    matrix = bells / bells.sum(-1, keepdim=True)
    return matrix @ planes @ matrix.mT


def filtered(planes: Tensor, response: Tensor) -> Tensor:
    """The edges wrap around."""
    result: Tensor = torch.fft.irfft2(torch.fft.rfft2(planes) * response)
    return result


def crops(pool: Tensor, count: int, side: int) -> Tensor:
    """Of random members of a pool, each turned and mirrored at random."""
    members = torch.randint(len(pool), (count,)).tolist()
    corners = torch.randint(pool.shape[-1] - side + 1, (count, 2)).tolist()
    turns = torch.randint(8, (count,)).tolist()
    pieces = [pool[m, :, y : y + side, x : x + side] for m, (y, x) in zip(members, corners, strict=True)]
    return torch.stack([(p.mT if t > 3 else p).rot90(t, (1, 2)) for p, t in zip(pieces, turns, strict=True)])


def specimens(pool: Tensor, count: int, side: int) -> Tensor:
    """Crops with a mean near 1. Some are mixed, some lie on a pedestal, and a few are flat."""
    planes = crops(pool, count, side)
    planes = planes + chance(count, 0.15) * between(count, 0.1, 1) * planes.roll(1, 0)
    return planes * (1 - chance(count, 0.02)) + chance(count, 0.4) * between(count, 0.02, 3) + 0.002
