package org.limpid.bench.papers;

import java.util.stream.IntStream;
import org.limpid.internal.frame.ContextModel;
import org.limpid.internal.frame.Contourlets;
import org.limpid.internal.frame.RandomProbes;
import org.limpid.internal.frame.TightFrame;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.internal.sparse.Shrinkage;
import org.limpid.internal.sparse.SparseFit;

/** Basis pursuit in contourlets, with the weights of equation 5.1 in Elad, Matalon and Zibulevsky. */
final class ContourletDenoising implements Experiment {
    private static final double NOISE = 20;

    @Override
    public String name() {
        return "contourlets";
    }

    @Override
    public String title() {
        return "Elad et al., figure 7: denoising peppers";
    }

    /** In units of the noise. */
    static Pursuit peppers(Setup setup) {
        Grid truth = setup.images().image("peppers.png", 256, 255);
        truth.rescale(1 / NOISE, 0);
        Grid data = new SimulatedCamera(SimulatedCamera.Kind.GAUSSIAN, 1, 0, 1, 0).expose(truth, setup.seed());
        TightFrame frame = new Contourlets(truth.shape(), setup.workers());
        double[] norms = IntStream.range(0, frame.bands().size())
                .mapToDouble(frame::atomNorm)
                .toArray();
        Bands weights = Bands.zeros(frame.bands());
        ContextModel context = new ContextModel(setup.workers());
        context.weigh(
                frame, context.pilot(frame, data, norms, 1, weights).image(), norms, 2 * Math.sqrt(2), 1, weights);
        return new Pursuit(
                new SparseFit(frame, data, weights, Shrinkage.smoothed(Pursuit.SMOOTHING / NOISE)),
                RandomProbes.floored(frame.bands(), norms),
                1.001,
                truth);
    }

    @Override
    public void run(Setup setup, Page page) {
        Pursuit peppers = peppers(setup);
        peppers.showGains("contourlets-figure-7", 30, setup, page);
        Grid result = new Grid(peppers.truth().shape());
        peppers.fit()
                .operator()
                .apply(peppers.run("PCD-SESOP-1", 3, setup.workers()).z(), result);
        page.show("contourlets-peppers", peppers.truth(), peppers.fit().data(), result);
    }
}
