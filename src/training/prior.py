"""Teaches a network the specimen that is to be expected, given a first deconvolution and what that leaves unexplained."""

import torch
from torch import Tensor
from torch.nn import functional

from batches import GROUND, between, chance, crops, filtered, mean, signal, smoothed, specimens
from network import Network

_SIDE = 128
# The blur wraps around, so this much of each edge is dropped.
_RIM = 8
_EXAMPLES = 7000
_AT_ONCE = 8

_DOWN = torch.fft.fftfreq(_SIDE)[:, None]
_ACROSS = torch.fft.rfftfreq(_SIDE)


class Lesson:
    """The first deconvolutions take long, so they are made once."""

    inputs = 6

    def __init__(self, pool: Tensor) -> None:
        self._examples = torch.cat([_examples(pool, _AT_ONCE) for _ in range(_EXAMPLES // _AT_ONCE)])

    def loss(self, network: Network, count: int, side: int) -> Tensor:
        root, blurred, residual, deviation, width, truth = torch.split(crops(self._examples, count, side), 1, 1)
        unit = mean(deviation)
        inputs = _features(root, blurred, residual, deviation, width) / unit
        change = network(inputs)
        miss = functional.leaky_relu((root + unit * change) ** 2 - 1, 0.1) - truth
        before = root**2 - 1 - truth
        # Plain squares heed only what is bright, so the same in units of the photon noise count as well.
        return (_gain(miss, before) + _gain(miss / blurred, before / blurred)) / 2


def _gain(miss: Tensor, before: Tensor) -> Tensor:
    """In the logarithm, and with a floor, or the easiest examples would decide."""
    return (mean(miss**2) / mean(before**2) + 0.1).log().mean()


def _features(root: Tensor, blurred: Tensor, residual: Tensor, deviation: Tensor, width: Tensor) -> Tensor:
    """As in org.limpid.internal.learned.Expectation. Light is in units of beta, and on the scale of sqrt(x + 1)."""
    ground = smoothed(root, GROUND)
    level = 4 * deviation * (ground - 1) / (ground - 1 + 20 * deviation)
    spread = deviation * (width / 6).log()
    return torch.cat([root - ground, blurred - ground, 4 * residual, deviation, spread, level], 1)


def _transfer(fwhm: Tensor, kind: Tensor, stretch: Tensor, halo: Tensor) -> Tensor:
    """Of an Airy disc, of its square as in a confocal, or of a Gaussian; a share of the light goes into a halo."""
    frequency = torch.hypot(_DOWN * stretch, _ACROSS / stretch) * fwhm

    def airy(cutoff: float) -> Tensor:
        share = (frequency / cutoff).clamp_max(1)
        return (share.acos() - share * (1 - share**2).sqrt()) * 2 / torch.pi

    squared = torch.fft.rfft2(torch.fft.irfft2(airy(0.74)) ** 2).real
    gaussian = (-3.56 * frequency**2).clamp_min(-30).exp()
    core = torch.where(kind < 0.55, airy(1.03), torch.where(kind < 0.8, squared / squared[..., :1, :1], gaussian))
    return core * (1 - halo + halo * (-40 * frequency**2).clamp_min(-30).exp())


def _examples(pool: Tensor, n: int) -> Tensor:
    """The planes that the loss takes apart."""
    fwhm = between(n, 1.3, 3) * between(n, 1.2, 3)
    kind, stretch = torch.rand(n, 1, 1, 1), (0.1 * chance(n, 0.3) * torch.randn(n, 1, 1, 1)).exp()
    halo = chance(n, 0.2) * between(n, 0.05, 0.4)
    transfer = _transfer(fwhm, kind, stretch, halo)
    wrong = chance(n, 0.35)
    actual = _transfer(fwhm * (1 + wrong * (0.02 + 0.05 * torch.randn(n, 1, 1, 1))), kind, stretch, halo + 0.04 * wrong)

    truth = smoothed(specimens(pool, n, _SIDE), between(n, 0.2, 0.45 * fwhm.mean().item()))
    photons = between(n, 2, 100) * between(n, 2, 40)
    truth = truth * photons / signal(filtered(truth, actual))
    background = photons * (chance(n, 0.6) * between(n, 0.003, 1) + chance(n, 0.08) * between(n, 1, 10))
    light = filtered(truth, actual).clamp_min(0) + background
    noise = torch.poisson(light) - light
    spill = chance(n, 0.15) * between(n, 0.05, 0.3)
    counts = (light + (noise + spill * noise.roll(1, 3)) / (1 + spill)).clamp_min(0)
    seen = 1 - chance(n, 0.1) * (torch.rand_like(counts) < 1 / 9)

    # The signal of a whole image is not that of each part. The weight has the floor of docs/automatic.md.
    typical = photons * (0.3 + 0.5 * torch.randn(n, 1, 1, 1)).exp()
    floor = 0.007 * typical / (typical + background).sqrt() * (fwhm / 2.1).clamp_min(1) ** 2
    caution = torch.maximum((0.1 * torch.randn(n, 1, 1, 1)).exp(), floor)
    beta = typical / 100
    x = _pilot(counts, seen, transfer, background, 0.8 * caution / (typical + background).sqrt(), beta)

    blurred = filtered(x, transfer).clamp_min(0)
    variance = blurred + background + beta
    width = mean(torch.fft.irfft2(transfer) ** 2).rsqrt() / _SIDE
    slope = 1 / (2 * (beta * (blurred + beta)).sqrt())
    residual = filtered(seen * (counts - blurred - background) / variance, transfer) * variance * width * slope
    planes = [(x / beta + 1).sqrt(), (blurred / beta + 1).sqrt(), residual, caution * variance.sqrt() * slope]
    return torch.cat([*planes, width.expand_as(x), truth / beta], 1)[..., _RIM:-_RIM, _RIM:-_RIM].clone()


def _pilot(counts: Tensor, seen: Tensor, transfer: Tensor, background: Tensor, weight: Tensor, beta: Tensor) -> Tensor:
    """Near the minimum of the Poisson term plus the adaptive prior, by scaled gradient steps with momentum."""
    laplacian = 2 * (2 * torch.pi * _DOWN).cos() + 2 * (2 * torch.pi * _ACROSS).cos() - 4
    box = (5 * _DOWN).sinc() / _DOWN.sinc() * (5 * _ACROSS).sinc() / _ACROSS.sinc()
    x = before = smoothed(counts - background, 2).clamp_min(0) + beta
    stiffness = torch.ones_like(x)
    for step in range(int(torch.randint(40, 90, ()))):
        x, before = (x + step / (step + 3) * (x - before)).maximum(x / 4), x
        root = (x + beta).sqrt()
        bend = filtered(root, laplacian)
        if step % 3 == 0:
            stiffness = weight * filtered((1 + filtered(bend**2, box).relu() / (0.09 * beta)).rsqrt(), box)
        predicted = filtered(x, transfer).relu() + background + 1e-3 * beta
        gradient = filtered(seen * (1 - counts / predicted), transfer) + filtered(stiffness * bend, laplacian) / root
        x = (x - gradient / (1.3 / x + 44 * stiffness / root**2)).maximum(x / 10).maximum(1e-4 * beta)
    return x
