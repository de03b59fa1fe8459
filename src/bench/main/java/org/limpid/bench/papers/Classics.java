package org.limpid.bench.papers;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.io.internal.ImageFiles;
import org.limpid.io.internal.imagej.Hyperstack;

/** The classic test images, which may not be distributed with Limpid, or phantoms in their place. */
final class Classics {
    private final Path folder;
    private final Page page;

    /** The folder may be null. */
    Classics(Path folder, Page page) {
        this.folder = folder;
        this.page = page;
    }

    /** The image in a file, or else a square phantom with the same peak. */
    Grid image(String file, int side, double peak) {
        return read(file, "a phantom", () -> {
            Grid phantom = Phantom.CELLS.draw(new Shape(side, side, 1), 1, file.hashCode());
            phantom.rescale(0.95 * peak / phantom.max(), 0.05 * peak);
            return phantom;
        });
    }

    /** The PSF in a file, or else a Gaussian. Its sum is 1. */
    Grid psf(String file, double sigma) {
        Grid psf = read(file, "a Gaussian", () -> Acquisition.beam(sigma, 0));
        psf.rescale(1 / psf.sum(), 0);
        return psf;
    }

    private Grid read(String file, String kind, Supplier<Grid> standIn) {
        if (folder != null && Files.exists(folder.resolve(file))) {
            return new Hyperstack(ImageFiles.read(folder.resolve(file))).finiteVolume(0, 0, file);
        }
        page.line("**" + file + " is not at hand, so " + kind
                + " stands in. Its figures are not comparable with the paper's.**");
        return standIn.get();
    }
}
