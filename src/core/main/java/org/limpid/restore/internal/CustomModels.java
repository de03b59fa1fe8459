package org.limpid.restore.internal;

import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Sweep;
import org.limpid.internal.term.DataTerm;
import org.limpid.internal.term.NoiseModel;
import org.limpid.internal.term.PriorModel;
import org.limpid.internal.term.SmoothPrior;
import org.limpid.internal.term.TotalVariation;
import org.limpid.restore.BadInputException;
import org.limpid.restore.CustomDataTerm;
import org.limpid.restore.CustomPrior;

/** Presents a user's own terms, which see images and single pixels, as the models that work on rows. */
public final class CustomModels {
    private static final String NAME = "custom";

    private CustomModels() {}

    /** Nothing is known of its scale, so a search starts as for total variation. */
    public static PriorModel of(CustomPrior prior) {
        Set<PriorModel.Trait> traits = prior.isConvex()
                ? Set.of(PriorModel.Trait.UNKNOWN_SCALING, PriorModel.Trait.CONVEX)
                : Set.of(PriorModel.Trait.UNKNOWN_SCALING);
        return new PriorModel(
                NAME, traits, TotalVariation.ISOTROPIC.scaling(), 3, (d, beta, sweep) -> new OnImages(prior));
    }

    public static NoiseModel of(CustomDataTerm term) {
        return new NoiseModel(
                NAME,
                term.isConvex() ? Set.of(NoiseModel.Trait.CONVEX) : Set.of(),
                (camera, peak) -> new OnPixels(term),
                (camera, count) -> term.curvature(count, count));
    }

    private static final class OnImages implements SmoothPrior {
        private final CustomPrior prior;
        private Grid gradient;

        OnImages(CustomPrior prior) {
            this.prior = prior;
        }

        @Override
        public double value(Grid x) {
            Img<FloatType> slopes = Images.toImage(Grid.constant(x.shape(), 0));
            double value = prior.evaluate(Images.toImage(x), slopes);
            gradient = Images.toGrid(slopes);
            if (!Double.isFinite(value + gradient.sum())) {
                throw new BadInputException("The custom prior or its gradient is NaN or infinite. Both must be finite "
                        + "for every image that is nowhere negative, also where it is zero or flat.");
            }
            return value;
        }

        @Override
        public void addGradient(Grid x, int row, float factor, float[] out, Sweep.Lane lane) {
            Rows.combine(out, out, factor, gradient.row(row));
        }

        @Override
        public void addCurvature(int row, float factor, float[] out, float[] temp) {
            // It is not known. The line search makes up for steps that are too long.
        }
    }

    private record OnPixels(CustomDataTerm term) implements DataTerm {
        @Override
        public void value(float[] u, float[] g, float[] out, float[] temp) {
            each(term::cost, u, g, out);
        }

        @Override
        public void change(float[] u, float[] g, float[] step, float[] out, float[] temp) {
            for (int i = 0; i < out.length; i++) {
                double change = step[i] == 0 ? 0 : term.cost((double) u[i] + step[i], g[i]) - term.cost(u[i], g[i]);
                out[i] = Double.isNaN(change) ? Float.POSITIVE_INFINITY : (float) change;
            }
        }

        @Override
        public void derivative(float[] u, float[] g, float[] out) {
            each(term::derivative, u, g, out);
        }

        /** This is the usual split both for least squares and for Poisson noise. */
        @Override
        public void positivePart(float[] u, float[] g, float[] out) {
            each((p, m) -> Math.max(term.derivative(p, m), Math.abs(term.curvature(p, m) * p)), u, g, out);
        }

        @Override
        public void curvature(float[] u, float[] g, float[] out) {
            each((p, m) -> Math.abs(term.curvature(p, m)), u, g, out);
        }

        /** A pixel that does not count holds 0, where a user's term need not be defined, and is then multiplied by 0. */
        private static void each(DoubleBinaryOperator function, float[] u, float[] g, float[] out) {
            for (int i = 0; i < out.length; i++) {
                float value = (float) function.applyAsDouble(u[i], g[i]);
                out[i] = g[i] == 0 && !Float.isFinite(value) ? 0 : value;
            }
        }
    }
}
