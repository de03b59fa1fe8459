"""Draws fluorescent specimens. Sizes are in pixels, and the brightness is arbitrary."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy import fft, ndimage, spatial

Plane = NDArray[np.floating]
Random = np.random.Generator

SIDE = 256
_FREQUENCY = np.hypot(fft.fftfreq(SIDE)[:, None], fft.rfftfreq(SIDE)).astype(np.float32)


def between(random: Random, low: float, high: float) -> float:
    """Even in the logarithm."""
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def _filtered(plane: Plane, response: Plane) -> Plane:
    return np.asarray(fft.irfft2(fft.rfft2(plane.astype(np.float32)) * response))


def _blurred(plane: Plane, sigma: float) -> Plane:
    return np.maximum(_filtered(plane, np.exp(-2 * (np.pi * sigma * _FREQUENCY) ** 2)), 0)


def _cloud(random: Random, size: float, roughness: float = 4) -> Plane:
    """A Gaussian field of variance 1, whose amplitude falls by the given power beyond features of a size."""
    response = (1 + (size * _FREQUENCY) ** 2) ** (-roughness / 2)
    field = _filtered(random.standard_normal((SIDE, SIDE), np.float32), response)
    return np.asarray((field - field.mean()) / field.std())


def _splat(x: Plane, y: Plane, light: Plane) -> Plane:
    """Shares each point among the four pixels around it. The canvas wraps around."""
    left, top = np.floor(x).astype(int), np.floor(y).astype(int)
    total = np.zeros(SIDE * SIDE)
    for dx in (0, 1):
        for dy in (0, 1):
            share = (1 - abs(x - left - dx)) * (1 - abs(y - top - dy))
            place = (top + dy) % SIDE * SIDE + (left + dx) % SIDE
            total += np.bincount(place.ravel(), (share * light).ravel(), SIDE * SIDE)
    return total.reshape(SIDE, SIDE)


def _filaments(random: Random, count: int, length: int, bending: float, flow: Plane, disorder: float) -> Plane:
    """Curves that follow a field of directions, each at its own angle to it."""
    x, y = random.uniform(0, SIDE, (2, count))
    turning = ndimage.gaussian_filter1d(random.standard_normal((length, count)), 4, axis=0)
    own = disorder * random.standard_normal(count) + bending * np.cumsum(turning, axis=0)
    xs, ys = np.empty((2, length, count))
    for step in range(length):
        heading = own[step] + flow[y.astype(int) % SIDE, x.astype(int) % SIDE]
        xs[step] = x = x + 0.8 * np.cos(heading)
        ys[step] = y = y + 0.8 * np.sin(heading)
    along = np.arange(length)[:, None] / (length * random.uniform(0.3, 1, count))
    taper = np.clip(np.minimum(along, 1 - along) * between(random, 2, 100), 0, 1)
    label = ndimage.gaussian_filter1d(random.standard_normal((length, count)), between(random, 1, 12), axis=0)
    light = random.uniform(0.1, 0.9) * random.standard_normal(count) + between(random, 0.03, 0.6) * label / label.std()
    return _splat(xs, ys, taper * np.exp(light))


def _fibres(random: Random) -> Plane:
    """Microtubules and stress fibres: from a few lone ones to a dense combed felt."""
    length = int(between(random, 25, 350))
    count = 1 + int(between(random, 1500, 120_000) / length)
    aligned = random.random() < 0.6
    flow = random.uniform(0, 7) + aligned * random.uniform(0.1, 0.9) * _cloud(random, between(random, 150, 600))
    disorder = between(random, 0.03, 0.5) if aligned else 3
    bending = between(random, 0.003, 0.04 if aligned else 0.1)
    plane = _filaments(random, count, length, bending, flow, disorder)
    if random.random() < 0.5:
        bundles = _filaments(random, 1 + count // 12, length, bending, flow, disorder)
        plane += between(random, 1, 10) * _blurred(bundles, between(random, 0.6, 3))
    return plane


def _tubules(random: Random) -> Plane:
    """Mitochondria and bacteria: short, thick and winding, with a filled or a hollow inside."""
    length = int(between(random, 10, 120))
    count = 1 + int(between(random, 800, 12_000) / length)
    lines = _filaments(random, count, length, between(random, 0.03, 0.25), np.zeros((SIDE, SIDE)), 3)
    width = between(random, 0.8, 3.5)
    plane = _blurred(lines, width) * width * 2
    if random.random() < 0.6:
        inside = 1 / (1 + np.exp(-between(random, 6, 25) * (plane - 0.4)))
        plane = inside + (random.random() < 0.4) * between(random, 1, 8) * inside * (1 - inside)
        plane -= plane.min()
    return plane * np.exp(random.uniform(0, 0.4) * _cloud(random, between(random, 4, 30)))


def _spots(random: Random) -> Plane:
    """Points and vesicles, scattered or in clusters."""
    plane = np.zeros((SIDE, SIDE))
    for size in (0, between(random, 0.6, 3))[: random.integers(1, 3)]:
        count = int(between(random, 15, 2500) / (1 + size))
        x, y = random.uniform(0, SIDE, (2, count))
        if random.random() < 0.4:
            leader = random.integers(0, 1 + count // random.integers(2, 20), count)
            x, y = np.array([x[leader], y[leader]]) + between(random, 2, 15) * random.standard_normal((2, count))
        light = np.exp(random.uniform(0.05, 0.9) * random.standard_normal(count))
        plane += (1 + 3 * size**2) * _blurred(_splat(x, y, light), size)
    return plane


def _bodies(random: Random) -> Plane:
    """Nuclei and cells, with a rim and a grainy inside. They shine through each other, or hide each other."""
    size = between(random, 4, 45)
    y, x = np.indices((SIDE, SIDE)) + random.uniform(0, 0.2) * size * np.array([_cloud(random, 6 * size) for _ in "yx"])
    grain = np.exp(between(random, 0.02, 0.5) * _cloud(random, between(random, 5, 40), random.uniform(1.2, 3)))
    if random.random() < 0.5:
        grain += between(random, 0.5, 4) * np.maximum(_cloud(random, between(random, 12, 50)) - 1.3, 0)
    rim = (random.random() < 0.5) * between(random, 0.3, 10)
    rim_width, edge, dome = between(random, 0.6, 2.5), between(random, 0.3, 1.5), random.uniform(0, 0.7)
    hiding, spread = random.random() < 0.4, random.uniform(0.1, 0.7)
    plane = np.zeros((SIDE, SIDE))
    for _ in range(1 + min(250, int(between(random, 0.03, 0.6) * (SIDE / size) ** 2))):
        radius = size * np.exp(spread * random.uniform(-1, 0.7))
        cx, cy, angle = random.uniform(0, SIDE, 3)
        reach = 2 * radius + 8
        box = np.s_[max(0, int(cy - reach)) : int(cy + reach), max(0, int(cx - reach)) : int(cx + reach)]
        turned = (x[box] - cx + 1j * (y[box] - cy)) * np.exp(1j * angle)
        depth = radius - np.hypot(turned.real, turned.imag * between(random, 1, 1.7))
        inside = (1 + np.tanh(depth / edge)) / 2
        body = inside * (1 - dome + dome * np.sqrt(np.clip(depth / radius, 0, 1)))
        body += rim * np.exp(-((depth / rim_width) ** 2) / 2)
        plane[box] = plane[box] * (1 - hiding * inside) + np.exp(0.5 * random.standard_normal()) * body * grain[box]
    return plane


def _membranes(random: Random) -> Plane:
    """The walls of a tissue, or the meshes of a reticulum."""
    size = between(random, 10, 70)
    if random.random() < 0.5:
        places = np.indices((SIDE, SIDE)) + 0.08 * size * np.array([_cloud(random, 2 * size) for _ in "yx"])
        centres = random.uniform(0, SIDE, (3 + int((SIDE / size) ** 2), 2))
        near, _ = spatial.cKDTree(centres).query(places.reshape(2, -1).T, 2)
        distance = (near[:, 1] - near[:, 0]).reshape(SIDE, SIDE) / 2
    else:
        field = _cloud(random, 2 * size)
        distance = field / (np.hypot(*np.gradient(field)) + 0.3 / size)
    walls = np.exp(-((distance / between(random, 0.6, 2.5)) ** 2) / 2)
    return np.asarray(walls * np.exp(random.uniform(0.1, 0.7) * _cloud(random, between(random, 8, 80), 2)))


def _fog(random: Random) -> Plane:
    """Label with no shape to it."""
    return np.exp(between(random, 0.05, 1) * _cloud(random, between(random, 10, 300), random.uniform(1, 2.5)))


_KINDS: list[Callable[[Random], Plane]] = [*[_fibres] * 4, *[_bodies] * 3, *[_spots] * 2, _tubules, _membranes, _fog]


def draw(random: Random) -> Plane:
    """One to three kinds of structure, perhaps within the outline of a cell, and perhaps with haze from other planes."""
    plane: Plane = np.zeros((SIDE, SIDE))
    if random.random() < 0.15:
        # One structure on black, as beads and single molecules are.
        kinds = [_spots, _spots, _spots, _fibres, _fibres, _bodies]
        plane = _blurred(kinds[random.integers(len(kinds))](random), between(random, 0.4, 1.1))
        return (plane / plane.mean()).astype(np.float32)
    for layer in range(random.choice([1, 1, 2, 2, 3])):
        part = _blurred(_KINDS[random.integers(len(_KINDS))](random), between(random, 0.4, 1))
        plane += part / np.sqrt(np.mean(part**2)) * (between(random, 0.1, 1) if layer else 1)
    if random.random() < 0.4:
        plane += between(random, 0.1, 2) * _fog(random) * plane.mean()
    if random.random() < 0.5:
        plane *= np.exp(random.uniform(0.1, 0.7) * _cloud(random, between(random, 60, 300), 2.5))
    if random.random() < 0.3:
        outline = _cloud(random, between(random, 150, 500), 3) + random.uniform(0, 1)
        plane *= (1 + np.tanh(between(random, 3, 40) * outline)) / 2
    if random.random() < 0.5:
        plane += between(random, 0.2, 3) * _blurred(plane, between(random, 2, 15))
    return (plane / plane.mean()).astype(np.float32)
