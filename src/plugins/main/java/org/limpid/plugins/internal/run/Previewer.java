package org.limpid.plugins.internal.run;

import ij.gui.Roi;
import java.awt.Rectangle;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.limpid.internal.deconvolve.ChannelTuning;
import org.limpid.internal.deconvolve.DeconvolutionRun;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.run.Result;
import org.limpid.internal.tune.Trial;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.report.Numbers;

/** Restores a part of an image, in one channel and at one time point, with the settings of the whole. */
public final class Previewer {
    /** The side of what is shown if nothing is selected. */
    private static final int SIDE = 160;

    /** The slices that take part. */
    private static final int DEPTH = 32;

    private final HyperstackDeconvolution whole;
    private final Map<Integer, ChannelTuning> tunings = new HashMap<>();

    /**
     * What there is to look at.
     *
     * @param weight the one that was used
     */
    public record Preview(Grid after, List<Double> objective, List<Trial> trials, double weight, String caption) {}

    /** Takes a deconvolution with a smoothing of 1. */
    public Previewer(HyperstackDeconvolution whole) {
        this.whole = whole;
    }

    /** The selection of an image, or else its middle, in the slices about one, which is counted from 0. */
    public static Region part(Hyperstack image, int slice) {
        Shape shape = image.shape();
        Rectangle all = new Rectangle(shape.nx(), shape.ny());
        Roi roi = image.image().getRoi();
        Rectangle area = roi != null && roi.isArea() && roi.getBounds().intersects(all)
                ? roi.getBounds().intersection(all)
                : new Rectangle((all.width - SIDE) / 2, (all.height - SIDE) / 2, SIDE, SIDE).intersection(all);
        int depth = shape.nz() <= 1.5 * DEPTH ? shape.nz() : DEPTH;
        return new Region(
                area.x,
                area.y,
                Math.max(0, Math.min(slice - depth / 2, shape.nz() - depth)),
                new Shape(area.width, area.height, depth));
    }

    public Channels channels() {
        return whole.inputs.channels();
    }

    /** A channel is tuned when it is first asked for. An automatic weight follows the smoothing. */
    public Preview at(int channel, int frame, Region part, double smoothing, Host host) {
        Remarks remarks = new Remarks(host);
        DeconvolutionRequest request = whole.requests.get(channel);
        double tuned = tunings.containsKey(channel) ? 0 : 0.5;
        ChannelTuning tuning = tunings.computeIfAbsent(channel, key -> whole.tune(channel, remarks.stage(0, tuned)));
        Plan plan = tuning.planFor(frame, remarks);
        double weight = plan.penalty().weight() * (request.searches() ? smoothing : 1);
        Result restored = DeconvolutionRun.restore(
                plan.withWeight(weight),
                tuning.volume(frame).observe(part, remarks),
                request.threads(),
                remarks.stage(tuned, 1));
        String caption = "Prior " + plan.penalty().prior() + ", weight " + Numbers.text((float) weight) + ", "
                + restored.outcome().iterations() + " iterations.";
        return new Preview(
                restored.image(),
                restored.outcome().objective(),
                tuning.choice().trials(),
                weight,
                caption);
    }
}
