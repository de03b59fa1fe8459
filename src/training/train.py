"""Trains one of Limpid's two networks on one core. See docs/learned.md."""

import argparse
import time
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

import denoiser
import micrographs
import prior
import specimens
from muon import Muon
from network import Network

_SEED = 1
_DRAWN = 1500
_CUT = 600
_BATCH = 12
_SIDE = 80
_RATE = 0.01
_WARM_UP = 100


def _pool(images: Path) -> Tensor:
    random = np.random.default_rng(_SEED)
    planes = micrographs.cut(images, _CUT, random) + [specimens.draw(random) for _ in range(_DRAWN)]
    return torch.tensor(np.array(planes, np.float32))[:, None]


def _trained(lesson: denoiser.Lesson | prior.Lesson, steps: int) -> Network:
    network = Network(lesson.inputs)
    optimiser = Muon(network.layers)
    started, losses = time.monotonic(), []
    for step in range(1, steps + 1):
        loss = lesson.loss(network, _BATCH, _SIDE)
        optimiser.step(loss, _RATE * min(step / _WARM_UP, 1 - step / steps))
        losses.append(loss.item())
        if step % 500 == 0:
            print(f"step {step}, {time.monotonic() - started:.0f} s, loss {np.mean(losses[-500:]):.4f}", flush=True)
    return network


def _probe(network: Network, inputs: int) -> str:
    """The output for the planes that NetworkTest makes."""
    plane, y, x = np.indices((inputs, 16, 24))
    with torch.no_grad():
        output = network(torch.tensor(np.sin(x * x / 7 + y * (plane + 1) + x * y / 5), dtype=torch.float32)[None])
    return "".join(" ".join(f"{value:.4f}" for value in row) + "\n" for row in output[0, 0].tolist())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("network", choices=["denoiser", "prior"])
    parser.add_argument("images", type=Path, help="the folder with the clones of the public images")
    parser.add_argument("--steps", type=int, default=20_000)
    given = parser.parse_args()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(_SEED)
    lesson = (denoiser.Lesson if given.network == "denoiser" else prior.Lesson)(_pool(given.images))
    network = _trained(lesson, given.steps)
    core = Path(__file__).resolve().parent.parent / "core"
    folder = "resources/org/limpid/internal/learned"
    network.save(core / "main" / folder / f"{given.network}.weights")
    (core / "test" / folder / f"{given.network}.txt").write_text(_probe(network, lesson.inputs))


if __name__ == "__main__":
    main()
