package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import ij.gui.Roi;
import ij.process.FloatProcessor;
import java.awt.Rectangle;
import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Volume;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.restore.Boundary;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Restoration;
import org.limpid.restore.Tuning;

/** Restores the selection of an image, in the channel and at the time on show, with the settings of the whole. */
public final class Previewer {
    /** The side of what is shown if nothing is selected. */
    private static final int SIDE = 192;

    /** The slices on either side of the one on show that take part. */
    private static final int REACH = 12;

    private final HyperstackDeconvolution whole;
    private final boolean scalable;
    private final Boundary boundary;
    private final int channel;
    private final int frame;
    private final int slice;
    private final Region box;
    private final Tuning tuning;

    /**
     * What there is to look at.
     *
     * @param weight the one that was used
     */
    public record Preview(
            FloatProcessor before,
            FloatProcessor after,
            List<Double> objective,
            List<Tuning.Trial> trials,
            double weight,
            String caption) {}

    /** Does the search. An automatic weight follows the smoothing. */
    public Previewer(HyperstackDeconvolution whole, DeconvolutionRequest request, Host host) {
        this.whole = whole;
        scalable = request.searches();
        boundary = request.boundary();
        ImagePlus image = whole.image.image();
        channel = image.getC() - 1;
        frame = image.getT() - 1;
        slice = image.getZ() - 1;
        Rectangle all = new Rectangle(image.getWidth(), image.getHeight());
        Roi roi = image.getRoi();
        Rectangle area = roi != null && roi.isArea() && roi.getBounds().intersects(all)
                ? roi.getBounds().intersection(all)
                : new Rectangle((all.width - SIDE) / 2, (all.height - SIDE) / 2, SIDE, SIDE).intersection(all);
        int reach = whole.psfs.volume(channel, frame).dimension(2) > 1 ? REACH : 0;
        box = Region.between(
                new int[] {area.x, area.y, Math.max(0, slice - reach)},
                new int[] {area.x + area.width, area.y + area.height, Math.min(image.getNSlices(), slice + reach + 1)});
        tuning = whole.tune(request, channel, host);
    }

    public Preview at(double smoothing, Host host) {
        double weight = Double.parseDouble(tuning.settings().get("weight")) * (scalable ? smoothing : 1);
        Deconvolution.Builder settings = tuning.builder().weight(weight);
        Volume volume = whole.volumes.get(channel, frame);
        Img<FloatType> part = Images.toImage(volume.image().read(box));
        settings.boundary(box.size().equals(whole.image.shape()) ? boundary : Boundary.UNKNOWN);
        volume.maskOf(box).map(Images::toImage).ifPresent(settings::mask);
        Restoration restored = settings.build().restore(part, whole.psfs.volume(channel, frame), host);
        String caption = "Prior " + restored.settings().get("prior") + ", weight " + Numbers.text((float) weight) + ", "
                + restored.iterations() + " iterations.";
        return new Preview(
                plane(part), plane(restored.image()), restored.objective(), tuning.trials(), weight, caption);
    }

    private FloatProcessor plane(RandomAccessibleInterval<FloatType> part) {
        Grid grid = Images.toGrid(part);
        Shape shape = grid.shape();
        FloatProcessor plane = new FloatProcessor(shape.nx(), shape.ny());
        for (int y = 0; y < shape.ny(); y++) {
            plane.putRow(0, y, grid.row(y, slice - box.z()), shape.nx());
        }
        plane.resetMinAndMax();
        return plane;
    }
}
