package org.limpid.restore;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.imglib2.img.Img;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.planar.PlanarImg;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Fraction;
import org.limpid.internal.codec.Lpd;
import org.limpid.internal.codec.Sketch;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Vectors;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.operator.Harmonic;

/** Rebuilds images from the planes of a file. */
final class Decompression {
    private Decompression() {}

    /** With the axes that {@link Compression#decompress} states. */
    static Img<FloatType> image(Lpd file, Workers workers, Remarks remarks) {
        Lpd.Layout layout = file.layout();
        long[] sizes = {layout.width(), layout.height(), layout.slices(), layout.channels(), layout.frames()};
        int axes = sizes.length;
        while (axes > 2 && sizes[axes - 1] == 1) {
            axes--;
        }
        Shape plane = new Shape((int) layout.width(), (int) layout.height(), 1);
        List<FloatArray> planes = new ArrayList<>();
        for (ByteBuffer block : file.planes()) {
            remarks.monitor().progress((double) planes.size() / file.planes().size());
            remarks.checkCancelled();
            Sketch sketch = Sketch.decode(block, plane);
            Harmonic.fill(sketch.levels(), Compression.SQUARE, workers, remarks::checkCancelled);
            sketch.levels().replace(sketch::value);
            planes.add(new FloatArray(Vectors.toArray(sketch.levels())));
        }
        PlanarImg<FloatType, FloatArray> image = new PlanarImg<>(planes, Arrays.copyOf(sizes, axes), new Fraction());
        image.setLinkedType(new FloatType(image));
        return image;
    }
}
