package org.limpid.cli;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import ij.measure.Calibration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.simulate.Comparison;
import org.limpid.io.internal.ImageOutput;
import org.limpid.io.internal.imagej.FloatImage;

/** Files for the tests of large data. */
final class Specimens {
    private Specimens() {}

    static Path write(Path file, Grid... channels) {
        return write(file, new Calibration(), channels);
    }

    /** With pixels of so many nanometres, and 250 between slices. */
    static Path write(Path file, double pixel, Grid... channels) {
        Calibration calibration = new Calibration();
        calibration.setUnit("nm");
        calibration.pixelWidth = pixel;
        calibration.pixelHeight = pixel;
        calibration.pixelDepth = 250;
        return write(file, calibration, channels);
    }

    private static Path write(Path file, Calibration calibration, Grid... channels) {
        FloatImage image = new FloatImage(channels[0].shape(), channels.length, 1);
        for (int c = 0; c < channels.length; c++) {
            image.set(c, 0, Images.toImage(channels[c]));
        }
        new ImageOutput(file, "0.4").write(image.finish("stack", calibration), done -> {});
        return file;
    }

    /** Simulates name.tif and name-psf.tif, and returns the first. */
    static Path simulate(Path folder, String name, String options) {
        Path file = folder.resolve(name + ".tif");
        Shell.run("simulate " + options + " -o", file, "--psf-out", folder.resolve(name + "-psf.tif"))
                .succeeded();
        return file;
    }

    static double distance(Grid actual, Grid expected) {
        return Math.sqrt(
                Norms.squaredDistance(actual, expected) / Norms.squaredDistance(expected, new Grid(expected.shape())));
    }

    /**
     * The steps between neighbours across a plane, over what they are in the expected image. An eye finds a seam where
     * this is well above 1.
     */
    static double roughness(Grid actual, Grid expected, int axis, int at) {
        return Math.sqrt(Comparison.stepsAcross(actual, axis, at) / Comparison.stepsAcross(expected, axis, at));
    }

    static JsonObject json(Path file) throws IOException {
        return JsonParser.parseString(Files.readString(file)).getAsJsonObject();
    }
}
