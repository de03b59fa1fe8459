package org.limpid.bench.papers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.limpid.internal.frame.ContextModel;
import org.limpid.internal.frame.Contourlets;
import org.limpid.internal.frame.RandomProbes;
import org.limpid.internal.frame.Synthesis;
import org.limpid.internal.frame.TightFrame;
import org.limpid.internal.grid.Bands;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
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
        return "Elad et al., figures 7 to 9: denoising peppers and Barbara";
    }

    /** In units of the noise. The atoms have norm 1, as the paper's have, so that the frame is no longer tight. */
    static Pursuit pursuit(String image, int side, Setup setup) {
        Grid truth = setup.images().image(image + ".png", side, 255);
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
        double[] scales = Arrays.stream(norms).map(norm -> 1 / Math.sqrt(norm)).toArray();
        Synthesis atoms = new Scaled(frame, scales);
        scale(weights, scales);
        return new Pursuit(
                new SparseFit(atoms, data, weights, Shrinkage.smoothed(Pursuit.SMOOTHING / NOISE)),
                Bands.constants(frame.bands(), band -> 1),
                1.01 * RandomProbes.largestEigenvalue(atoms, 30),
                truth);
    }

    /** A frame whose atoms are longer by a factor for each band. */
    private static final class Scaled implements Synthesis {
        private final TightFrame frame;
        private final double[] scales;

        Scaled(TightFrame frame, double[] scales) {
            this.frame = frame;
            this.scales = scales;
        }

        @Override
        public List<Shape> bands() {
            return frame.bands();
        }

        @Override
        public Shape range() {
            return frame.range();
        }

        @Override
        public void apply(Bands z, Grid out) {
            frame.apply(scale(new Bands(z.grids().stream().map(Grid::copy).toList()), scales), out);
        }

        @Override
        public void applyAdjoint(Grid x, Bands out) {
            frame.applyAdjoint(x, out);
            scale(out, scales);
        }
    }

    /** In place. */
    private static Bands scale(Bands bands, double[] scales) {
        IntStream.range(0, scales.length).forEach(band -> bands.band(band).rescale(scales[band], 0));
        return bands;
    }

    @Override
    public void run(Setup setup, Page page) {
        Pursuit peppers = pursuit("peppers", 256, setup);
        peppers.showGains("contourlets-figure-7", 30, setup, page);

        showSteps("peppers", peppers, setup, page);
        showSteps("barbara", pursuit("barbara", setup.brief() ? 128 : 512, setup), setup, page);
    }

    /** Figure 8 or 9: the truth, the data, the first three estimates and the last. */
    private static void showSteps(String image, Pursuit pursuit, Setup setup, Page page) {
        List<Grid> pictures =
                new ArrayList<>(List.of(pursuit.truth(), pursuit.fit().data()));
        List<String> cells = new ArrayList<>(List.of(image));
        for (int steps : new int[] {1, 2, 3, setup.iterations(30)}) {
            Pursuit.Run run = pursuit.run("PCD-SESOP-1", steps, setup.workers());
            Grid estimate = new Grid(pursuit.truth().shape());
            pursuit.fit().operator().apply(run.z(), estimate);
            pictures.add(estimate);
            cells.add(Page.fixed(run.isnr().get(steps), 2));
        }
        page.table("PCD-SESOP-1, ISNR in dB after | 1 | 2 | 3 | " + setup.iterations(30));
        page.row(cells.toArray(String[]::new));
        page.show("contourlets-" + image, pictures.toArray(Grid[]::new));
    }
}
