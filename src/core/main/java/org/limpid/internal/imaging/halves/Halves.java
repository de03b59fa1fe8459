package org.limpid.internal.imaging.halves;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.noise.CameraEstimate;
import org.limpid.internal.imaging.noise.NoiseSurvey;

/**
 * Two images of one specimen with independent noise, made from a single one. Noise n that is like the image's own is added to one
 * and taken from the other, so their covariance, var(own) - var(n), is zero. Each is as noisy as half of the exposure would be.
 */
public record Halves(Grid first, Grid second) {
    /** An undersampled image has signal there too, so the noise is taken to be at most this many times what the camera tells. */
    private static final double MOST_EXCESS = 1.5;

    private static final int SHORTEST_SIDE = 32;

    /** Empty if the image is too small, or its noise is not that of a raw image. Pixels that are NaN stay so. */
    public static Optional<Halves> of(Grid image) {
        Shape shape = image.shape();
        if (Math.min(shape.nx(), shape.ny()) < SHORTEST_SIDE || !(image.max() > image.min())) {
            return Optional.empty();
        }
        NoiseSurvey survey = NoiseSurvey.unpadded(List.of(image), Grid.filled(new Shape(1, 1, 1), 1), false);
        if (survey.texture() != NoiseSurvey.Texture.NOISY) {
            return Optional.empty();
        }
        CameraEstimate camera = CameraEstimate.of(survey);
        boolean grows = camera.kind() != CameraEstimate.Kind.UNIFORM && camera.gain() > 0;
        Grid unit = unitNoise(shape, survey);
        Grid noise = Grid.of(
                shape,
                (x, y, z) -> unit.get(x, y, z)
                        * Math.sqrt(
                                grows
                                        ? camera.gain() * Math.max(0, image.get(x, y, z) - camera.zero())
                                        : survey.variance()));
        double excess = FourierCorrelation.noisePower(image) / FourierCorrelation.noisePower(noise);
        double factor = Math.sqrt(Math.min(MOST_EXCESS, excess));
        return Double.isNaN(factor)
                ? Optional.empty()
                : Optional.of(new Halves(image.plus(factor, noise), image.plus(-factor, noise)));
    }

    /** Of variance 1, and correlated between neighbours as the image's noise is. */
    private static Grid unitNoise(Shape shape, NoiseSurvey survey) {
        Random random = new Random(1);
        Grid white = Grid.of(new Shape(shape.nx() + 1, shape.ny() + 1, shape.nz()), (x, y, z) -> random.nextGaussian());
        // A sum with the weights cos a and sin a correlates by sin(2a) / 2.
        double[] angles = new double[2];
        Arrays.setAll(angles, axis -> Math.asin(Math.max(0, Math.min(1, 2 * survey.correlation(axis)))) / 2);
        double[] alongX = {Math.cos(angles[0]), Math.sin(angles[0])};
        double[] alongY = {Math.cos(angles[1]), Math.sin(angles[1])};
        return Grid.of(
                shape,
                (x, y, z) -> alongY[0] * (alongX[0] * white.get(x, y, z) + alongX[1] * white.get(x + 1, y, z))
                        + alongY[1] * (alongX[0] * white.get(x, y + 1, z) + alongX[1] * white.get(x + 1, y + 1, z)));
    }

    /** Both, each restored from a copy. */
    public Halves restoredBy(UnaryOperator<Grid> restorer) {
        return new Halves(restorer.apply(first.copy()), restorer.apply(second.copy()));
    }

    /** The standard deviation of what both show, over that of the noise in their mean. */
    public double signalToNoise() {
        Grid a = FourierCorrelation.centred(first);
        Grid b = FourierCorrelation.centred(second);
        double apart = Norms.squaredDistance(a, b);
        double shared = (Norms.squaredNorm(a) + Norms.squaredNorm(b) - apart) / 2;
        return Math.sqrt(Math.max(0, shared) / (apart / 4));
    }

    public FourierCorrelation lateral() {
        return FourierCorrelation.inRings(first, second);
    }

    /** Empty with too few slices. */
    public Optional<FourierCorrelation> axial() {
        return first.shape().nz() < FourierCorrelation.FEWEST_SLICES
                ? Optional.empty()
                : Optional.of(FourierCorrelation.inPlanes(first, second));
    }
}
