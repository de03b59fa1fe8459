package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import ij.gui.Roi;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.report.Report;

/** Finds which pixels of an ImageJ image are to be filled, from a mask or the selection. */
public final class Defects {
    public static final String ZERO = "zero";
    public static final String NONZERO = "nonzero";

    private Defects() {}

    /** Zeros at the pixels to fill in one volume, and ones at the others. */
    @FunctionalInterface
    public interface Marks {
        Grid sound(int channel, int frame);
    }

    /** Takes which pixels of the mask mark defects: {@link #ZERO}, {@link #NONZERO}, or anything else for the fewer. */
    public static Marks ofMask(Hyperstack mask, String fill, Report report, Host host) {
        Marks nonzero = (channel, frame) -> {
            Grid own = Images.toGrid(mask.volume(channel, frame));
            own.replace(value -> Math.abs(value) > 0 ? 1 : 0);
            return own;
        };
        String chosen = fill;
        if (!fill.equals(ZERO) && !fill.equals(NONZERO)) {
            double share = IntStream.range(0, mask.channels() * mask.frames())
                    .mapToDouble(i -> nonzero.sound(i % mask.channels(), i / mask.channels())
                            .mean())
                    .average()
                    .orElseThrow();
            chosen = share < 0.5 ? NONZERO : ZERO;
            host.note("Filling where the mask is " + (share < 0.5 ? "not zero" : "zero")
                    + ", as those pixels are the fewer. The option fill chooses otherwise.");
        }
        report.describe("fill", chosen);
        return chosen.equals(ZERO)
                ? nonzero
                : (channel, frame) -> {
                    Grid own = nonzero.sound(channel, frame);
                    own.rescale(-1, 1);
                    return own;
                };
    }

    /** In every plane, as a camera's defects are, unless the selection has a position of its own in the stack. */
    public static Marks ofSelection(Hyperstack image, Roi selection) {
        Shape shape = image.shape();
        Grid plane = Grid.filled(new Shape(shape.nx(), shape.ny(), 1), 1);
        Arrays.stream(selection.getContainedPoints())
                .filter(point -> point.x >= 0 && point.x < shape.nx() && point.y >= 0 && point.y < shape.ny())
                .forEach(point -> plane.set(point.x, point.y, 0, 0));
        ImagePlus source = image.image();
        int[] place = selection.hasHyperStackPosition()
                ? new int[] {selection.getCPosition(), selection.getZPosition(), selection.getTPosition()}
                : selection.getPosition() > 0 && selection.getPosition() <= source.getStackSize()
                        ? source.convertIndexToPosition(selection.getPosition())
                        : new int[Shape.AXES];
        int colours = image.channels() / source.getNChannels();
        return (channel, frame) -> Grid.of(
                shape,
                (x, y, z) -> fits(place[0], channel / colours) && fits(place[1], z) && fits(place[2], frame)
                        ? plane.get(x, y, 0)
                        : 1);
    }

    /** A position counts from 1, and 0 stands for all. */
    private static boolean fits(int position, int index) {
        return position == 0 || position == index + 1;
    }
}
