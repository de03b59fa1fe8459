"""The network that org.limpid.internal.learned.Network runs, and its file."""

import struct
from pathlib import Path

import torch
from torch import Tensor
from torch.nn import functional

# The channels at a half, a quarter and an eighth of the resolution, and the residual layers on each way through a level.
_WIDTHS = (32, 48, 64)
_LAYERS = 2


class Network:
    """A U-net without biases, so that its output scales with its inputs. Each layer is a matrix, as Muon wants it."""

    def __init__(self, inputs: int) -> None:
        self.layers: list[Tensor] = []
        self._sides: list[int] = []
        self._add(_WIDTHS[0], 4 * inputs, 3, 1)
        self._add_level(0)
        self._add(4, _WIDTHS[0], 3, 0.05)

    def _add(self, outputs: int, inputs: int, side: int, scale: float) -> None:
        taps = inputs * side * side
        self.layers.append((torch.randn(outputs, taps) * scale / taps**0.5).requires_grad_())
        self._sides.append(side)

    def _add_level(self, level: int) -> None:
        width = _WIDTHS[level]
        for _ in range(_LAYERS):
            self._add(width, width, 3, 0.5)
        if level + 1 < len(_WIDTHS):
            self._add(_WIDTHS[level + 1], 4 * width, 1, 1)
            self._add_level(level + 1)
            self._add(4 * width, _WIDTHS[level + 1], 1, 0.5)
            for _ in range(_LAYERS):
                self._add(width, width, 3, 0.5)

    def __call__(self, inputs: Tensor) -> Tensor:
        """From a batch of planes, whose sides 8 divides, to one plane for each."""
        layers = zip(self.layers, self._sides, strict=True)

        def convolve(x: Tensor) -> Tensor:
            matrix, side = next(layers)
            return functional.conv2d(x, matrix.view(len(matrix), -1, side, side), padding=side // 2)

        def refine(x: Tensor) -> Tensor:
            for _ in range(_LAYERS):
                x = x + convolve(x.relu())
            return x

        def through(x: Tensor, level: int) -> Tensor:
            x = refine(x)
            if level + 1 == len(_WIDTHS):
                return x
            # These two are a layer of side 1 after a folding, and one before an unfolding, but faster.
            down, _ = next(layers)
            coarse = through(functional.conv2d(x, down.view(len(down), -1, 2, 2), stride=2), level + 1)
            up, _ = next(layers)
            return refine(x + functional.conv_transpose2d(coarse, up.T.reshape(up.shape[1], -1, 2, 2), stride=2))

        folded = functional.pixel_unshuffle(inputs, 2).contiguous(memory_format=torch.channels_last)
        return functional.pixel_shuffle(convolve(through(convolve(folded), 0)), 2)

    def save(self, file: Path) -> None:
        """Rounds the weights to the bytes that it writes.

        The file is big-endian. It has the number of levels, of residual layers in a row, and of all layers. Each layer has its
        outputs, inputs and side, and for each output a float that scales the signed bytes which follow it.
        """
        with file.open("wb") as out, torch.no_grad():
            out.write(struct.pack(">3i", len(_WIDTHS), _LAYERS, len(self.layers)))
            for matrix, side in zip(self.layers, self._sides, strict=True):
                out.write(struct.pack(">3i", len(matrix), matrix.shape[1] // side**2, side))
                for row in matrix:
                    unit = row.abs().max() / 127
                    steps = (row / unit).round()
                    row.copy_(steps * unit)
                    out.write(struct.pack(">f", float(unit)) + steps.to(torch.int8).numpy().tobytes())
