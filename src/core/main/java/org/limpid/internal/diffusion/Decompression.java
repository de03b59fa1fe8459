package org.limpid.internal.diffusion;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import net.imglib2.img.Img;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.planar.PlanarImg;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Fraction;
import org.limpid.internal.codec.Lpd;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.run.Remarks;
import org.limpid.restore.Compression;

/** Rebuilds images from the planes of a file. */
public final class Decompression {
    private Decompression() {}

    /** With the axes that {@link Compression#decompress} states. */
    public static Img<FloatType> image(Lpd file, Workers workers, Remarks remarks, DoubleConsumer progress) {
        Lpd.Layout layout = file.layout();
        long[] sizes = {layout.width(), layout.height(), layout.slices(), layout.channels(), layout.frames()};
        int axes = sizes.length;
        while (axes > 2 && sizes[axes - 1] == 1) {
            axes--;
        }
        List<FloatArray> planes = new ArrayList<>();
        file.rebuild(workers, remarks::checkCancelled, plane -> {
            progress.accept((double) planes.size() / file.planes().size());
            planes.add(new FloatArray(plane));
        });
        PlanarImg<FloatType, FloatArray> image = new PlanarImg<>(planes, Arrays.copyOf(sizes, axes), new Fraction());
        image.setLinkedType(new FloatType(image));
        return image;
    }
}
