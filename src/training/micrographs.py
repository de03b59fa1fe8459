"""Cuts specimens from public micrographs. NOTICE credits them."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import tifffile
from scipy import ndimage

from specimens import SIDE, Plane, Random, between

# Below a folder with clones of CellProfiler/examples and NEUBIAS/training-resources.
_FILES = [
    *(f"examples/ExampleFly/images/01_POS{name}.TIF" for name in ("002_F", "076_R", "218_D", "218_F")),
    "examples/ExampleHuman/images/AS_09125_050116030001_D03f00d2.tif",
    *(f"examples/ExampleIlluminationCorrection/images/AS_09047_050428030001_O01f0{n}d2.TIF" for n in range(3)),
    *(f"examples/ExampleSpeckles/images/1-162hr{name}.tif" for name in ("h2ax2", "hoe2")),
    "examples/ExampleVitraImages/images/Channel 1-01-A-01-00.tif",
    *(
        f"training-resources/image_data/{name}"
        for name in (
            "spatial_omics_dapi/anchor_nuclei_downsampled.tiff",
            "watershed/xy_16bit__tubulin.tif",
            "xy_12bit__saturated_plant.tif",
            "xy_16bit__bacteria_cords_thick.tif",
            "xy_16bit__bacteria_cords_thin.tif",
            "xy_16bit__rat_hippocampal_neuron.tif",
            "xy_8bit__em_fly_eye.tif",
            "xy_8bit__nuclei_PLK1_inhibition.tif",
            "xy_calibrated_16bit__nuclear_protein_control.tif",
            "xyc_16bit__cell_dna_mts_actin.tif",
            "xyc_16bit__hela-cells.tif",
            "xyc_16bit__nuclei_golgi.tif",
            "xyc_16bit__nup_nuclei.tif",
            "xyc_8bit__membranes_nuclei.tif",
            "xyc_8bit__tub_h2b_cecog_battery.tif",
        )
    ),
]

# The noise that a specimen may keep, over its contrast.
_GRAIN = 0.03


def _channels(folder: Path) -> Iterator[Plane]:
    for name in _FILES:
        image = tifffile.imread(folder / name).astype(np.float32)
        if image.ndim == 3 and image.shape[-1] <= 4:
            image = np.moveaxis(image, -1, 0)
        yield from image.reshape(-1, *image.shape[-2:])


def _grain(plane: Plane) -> float:
    """The deviation of white noise, by the mixed second difference."""
    return float(np.mean(abs(np.diff(np.diff(plane, 2, axis=0), 2, axis=1))) / 4.8)


def _cut(plane: Plane, random: Random) -> Plane:
    """A piece at some angle and magnification, smoothed as far as its noise and that magnification ask."""
    step = between(random, 0.6, 2.5)
    sigma = max(float(_grain(plane) / plane.std() / _GRAIN / 3.5), 0.45 * step if step > 1.2 else 0)
    step = max(step, sigma)
    angle = random.uniform(0, 2 * np.pi)
    turn = step * np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    centre = random.uniform(0.25, 0.75, 2) * plane.shape
    piece = ndimage.affine_transform(
        ndimage.gaussian_filter(plane, sigma), turn, centre - turn @ [SIDE / 2, SIDE / 2], (SIDE, SIDE), mode="mirror"
    )
    piece = np.maximum(piece - np.quantile(piece, 0.002), 0)
    return np.asarray(piece / piece.mean())


def cut(folder: Path, count: int, random: Random) -> list[Plane]:
    """Equally many from each channel of each image."""
    planes = list(_channels(folder))
    return [_cut(planes[i % len(planes)], random) for i in range(count)]
