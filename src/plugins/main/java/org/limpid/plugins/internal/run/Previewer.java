package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import ij.gui.Roi;
import ij.process.FloatProcessor;
import java.awt.Rectangle;
import java.util.List;
import org.limpid.internal.deconvolve.ChannelTuning;
import org.limpid.internal.deconvolve.DeconvolutionRun;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Result;
import org.limpid.internal.tune.Trial;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.report.Numbers;

/** Restores the selection of an image, in the channel and at the time on show, with the settings of the whole. */
public final class Previewer {
    /** The side of what is shown if nothing is selected. */
    private static final int SIDE = 192;

    /** The slices on either side of the one on show that take part. */
    private static final int REACH = 12;

    private final boolean scalable;

    private final int channel;
    private final int frame;
    private final int slice;
    private final int threads;
    private final Region box;
    private final Plan plan;
    private final Volume volume;
    private final List<Trial> trials;

    /**
     * What there is to look at.
     *
     * @param weight the one that was used
     */
    public record Preview(
            FloatProcessor before,
            FloatProcessor after,
            List<Double> objective,
            List<Trial> trials,
            double weight,
            String caption) {}

    /** Does the search. An automatic weight follows the smoothing. */
    public Previewer(HyperstackDeconvolution whole, DeconvolutionRequest request, Host host) {
        scalable = request.searches();
        threads = request.threads();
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
        Remarks remarks = new Remarks(host);
        ChannelTuning tuning = whole.tune(request, channel, t -> whole.volumes.get(channel, t), remarks);
        plan = tuning.planFor(frame, remarks);
        volume = tuning.volume(frame);
        trials = tuning.choice().trials();
    }

    public Preview at(double smoothing, Host host) {
        double weight = plan.penalty().weight() * (scalable ? smoothing : 1);

        Remarks remarks = new Remarks(host);
        Result restored =
                DeconvolutionRun.restore(plan.withWeight(weight), volume.observe(box, remarks), threads, remarks);
        String caption = "Prior " + plan.penalty().prior() + ", weight " + Numbers.text((float) weight) + ", "
                + restored.outcome().iterations() + " iterations.";
        return new Preview(
                plane(volume.image().read(box)),
                plane(restored.image()),
                restored.outcome().objective(),
                trials,
                weight,
                caption);
    }

    private FloatProcessor plane(Grid grid) {
        Shape shape = grid.shape();
        FloatProcessor plane = new FloatProcessor(shape.nx(), shape.ny());
        for (int y = 0; y < shape.ny(); y++) {
            plane.putRow(0, y, grid.row(y, slice - box.z()), shape.nx());
        }
        plane.resetMinAndMax();
        return plane;
    }
}
