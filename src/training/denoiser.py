"""Teaches a network to take white noise of a known, varying size out of a plane."""

import torch
from torch import Tensor

from batches import GROUND, between, chance, filtered, mean, signal, smoothed, specimens
from network import Network

# As in org.limpid.internal.denoise.NoiseLevel: the width over which the brightness is taken, and its least value in photons.
_BRIGHTNESS = 1.5
_DIMMEST = 0.1
# As in LearnedDenoiser.
_MOST_RAISED = 100


class Lesson:
    """Each batch has new noise."""

    inputs = 2

    def __init__(self, pool: Tensor) -> None:
        self._pool = pool

    def loss(self, network: Network, count: int, side: int) -> Tensor:
        truth, noisy, deviation = self._examples(count, side)
        unit = mean(deviation**2).sqrt()
        inputs = torch.cat([noisy - smoothed(noisy, GROUND), deviation], 1) / unit
        change = network(inputs)
        squares = (change + (noisy - truth) / unit) ** 2 / (1 + smoothed(deviation / unit, 3) ** 2)
        return (mean(squares) + 0.004).log().mean()

    def _examples(self, n: int, side: int) -> tuple[Tensor, Tensor, Tensor]:
        """The truth, the same with noise, and the deviation that would be estimated for that."""
        light = smoothed(specimens(self._pool, n, side), between(n, 0.4, 1.6) * between(n, 0.5, 2))
        light = light / signal(light) * between(n, 1, 20) * between(n, 0.4, 20)
        gaussian = chance(n, 0.2)
        read = chance(n, 0.5) * between(n, 0.01, 1) * mean(light) * (1 - gaussian) + gaussian * signal(light)

        # A multiplier gives each photon a size of its own, which adds to the variance and skews the noise.
        excess = 1 + chance(n, 0.5) * torch.rand(n, 1, 1, 1)
        counts = torch.poisson(light * excess)
        counts = (counts + (counts * (excess - 1)).sqrt() * torch.randn_like(light)) / excess
        noise = (counts - light) * (1 - gaussian) + read.sqrt() * torch.randn_like(light)
        variance = smoothed(light + noise, _BRIGHTNESS) * (1 - gaussian) + read
        deviation = variance.clamp_min(_DIMMEST).sqrt()

        # The noise of a mean over time points changes from place to place.
        field = smoothed(torch.randn_like(light), 5) * 18
        share = 1 - chance(n, 0.15) * 0.55 * torch.sigmoid(between(n, 1, 6) * (field + 1))
        # The difference of two slices has the noise of their light.
        other = smoothed(light.roll(1, 3), between(n, 0.3, 3))
        truth = light - chance(n, 0.1) * (other + (light - other) * 2 * torch.randint(2, (n, 1, 1, 1)))
        deviation = share * deviation * (0.03 + 0.08 * torch.randn(n, 1, 1, 1)).exp()
        truth, noise = _whitened(truth, noise + _stripes(noise))
        return truth, truth + share * noise, deviation


def _stripes(noise: Tensor) -> Tensor:
    """Of rows and columns, too faint to be repaired."""
    n, _, rows, columns = noise.shape
    stripes = torch.randn(n, 1, rows, 1) * chance(n, 0.15) + torch.randn(n, 1, 1, columns) * chance(n, 0.1)
    return between(n, 0.03, 0.2) * mean(noise**2).sqrt() * stripes


def _whitened(truth: Tensor, noise: Tensor) -> tuple[Tensor, Tensor]:
    """The first few as if their noise had been smoothed, mostly with the specimen, and then whitened as far as it can be."""
    n, side = len(truth) // 4, truth.shape[-1]
    squares = (torch.fft.fftfreq(side)[:, None] * (1 - 0.8 * chance(n, 0.15))) ** 2 + torch.fft.rfftfreq(side) ** 2
    exponent = -2 * (torch.pi * between(n, 0.4, 2.5)) ** 2 * squares
    believed = (2 * exponent * (0.1 * torch.randn(n, 1, 1, 1)).exp()).clamp_min(-30).exp()
    whitening = ((1 + 1 / _MOST_RAISED) / (believed + 1 / _MOST_RAISED)).sqrt()
    smoothing = exponent.clamp_min(-30).exp()
    truth[:n] = filtered(truth[:n], whitening * (smoothing + chance(n, 0.25) * (1 - smoothing)))
    noise[:n] = filtered(noise[:n], whitening * smoothing)
    return truth, noise
