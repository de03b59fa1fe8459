package org.limpid.internal.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Norms;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Convolution;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.restore.TheoreticalPsf;

/** The reference is the plain {@link Blur}, which is tested against direct sums. */
class TwoScaleBlurTest {
    private static final Workers WORKERS = new Workers(2);

    private static Grid widefield(int nx, int ny, int nz) {
        return Images.toGrid(TheoreticalPsf.builder()
                .na(1.4)
                .immersion(1.518)
                .wavelength(520)
                .pixel(90)
                .step(250)
                .size(nx, ny, nz)
                .build()
                .compute());
    }

    private static TwoScaleBlur blur(Shape image, Grid psf) {
        return new TwoScaleBlur(image, SplitPsf.of(Kernels.of(psf), WORKERS), WORKERS);
    }

    private static Grid applied(FieldOperator operator, Grid x) {
        Grid out = Grid.filled(operator.range(), Float.NaN);
        operator.apply(x, out);
        return out;
    }

    private static double dot(Grid a, Grid b) {
        return Grid.of(a.shape(), (x, y, z) -> a.get(x, y, z) * b.get(x, y, z)).sum();
    }

    @ParameterizedTest
    @CsvSource({
        "37, 30, 9, 61, 55, 21",
        "16, 21, 12, 48, 50, 14",
        "50, 45, 1, 81, 81, 1",
        "1, 3, 2, 41, 41, 13",
        "20, 20, 5, 9, 45, 3"
    })
    void theAdjointIsExact(int nx, int ny, int nz, int px, int py, int pz) {
        TwoScaleBlur blur = blur(new Shape(nx, ny, nz), widefield(px, py, pz));
        Random random = new Random(1);
        Grid x = Grid.of(blur.domain(), (i, j, k) -> random.nextGaussian());
        Grid y = Grid.of(blur.range(), (i, j, k) -> random.nextGaussian());
        Grid back = Grid.filled(blur.domain(), Float.NaN);
        blur.applyAdjoint(y, back);
        Grid forth = applied(blur, x);
        assertThat(dot(x, back))
                .isCloseTo(dot(forth, y), within(1e-5 * Math.sqrt(Norms.squaredNorm(forth) * Norms.squaredNorm(y))));
    }

    /** An even side and a lopsided PSF would show a wrong centre or a mirrored haze. */
    @ParameterizedTest
    @CsvSource({"101, 101, 39", "100, 96, 38"})
    void theErrorIsUnderATenthOfTheNoiseOfTwoThousandPhotons(int px, int py, int pz) {
        Grid even = widefield(px, py, pz);
        Grid psf = Grid.of(
                even.shape(), (x, y, z) -> even.get(x, y, z) * (1 + 0.5 * x / px + 0.3 * y / py + 0.2 * z / pz));
        Shape image = new Shape(70, 61, 20);
        TwoScaleBlur twoScales = blur(image, psf);
        Blur plain = new Blur(image, psf, Extension.UNKNOWN, WORKERS);
        Grid x = Phantom.CELLS.draw(twoScales.domain(), 2.8, 1);
        Grid exact = applied(plain, twoScales.nodes().carry(x, plain.nodes(), WORKERS));
        Grid gap = applied(twoScales, x).plus(-1, exact);
        double photons = 2000 / exact.max();
        double variances = Grid.of(image, (i, j, k) -> photons * Math.pow(gap.get(i, j, k), 2) / exact.get(i, j, k))
                .mean();
        assertThat(Math.sqrt(variances)).isLessThan(0.1);
        assertThat(twoScales.domain().count()).isLessThan(plain.domain().count() / 3);
    }

    @Test
    void anEvenSpecimenKeepsItsLevel() {
        TwoScaleBlur blur = blur(new Shape(40, 33, 12), widefield(81, 81, 23));
        Grid image = applied(blur, Grid.filled(blur.domain(), 1));
        assertThat(new float[] {image.min(), image.max()}).containsExactly(new float[] {1, 1}, within(0.005f));
    }

    @Test
    void aRampIsCarriedFromGradedNodesExactly() {
        Shape image = new Shape(10, 9, 8);
        Grid psf = Grid.filled(new Shape(41, 31, 21), 1);
        Blur plain = new Blur(image, psf, Extension.UNKNOWN, WORKERS);
        Nodes graded = Nodes.graded(image, new Shape(5, 5, 3), psf.shape());
        Grid ramp = Grid.of(plain.domain(), (x, y, z) -> x + 2 * y - 3 * z);
        Grid gap = graded.carry(plain.nodes().carry(ramp, graded, WORKERS), plain.nodes(), WORKERS)
                .plus(-1, ramp);
        assertThat(Math.max(gap.max(), -gap.min())).isLessThan(1e-4f);
    }

    @Test
    void theMarginKeepsEverySliceUnderAPsfThatEndsAbruptlyWithinTheStack() {
        Grid psf = widefield(121, 121, 21);
        assertThat(blur(new Shape(32, 32, 30), psf).domain().nz()).isEqualTo(30 + 20);
        assertThat(blur(new Shape(32, 32, 11), psf).domain().nz()).isLessThan(11 + 20);
    }

    @Test
    void onlyAPsfThatReachesFarIsSplit() {
        Region region = Region.whole(new Shape(128, 128, 32));
        Grid compact = Acquisition.beam(1.5, 1.5);
        assertThat(Convolution.of(compact).gradedOperator(region, WORKERS)).isInstanceOf(Blur.class);
        assertThat(Convolution.of(compact.centred(region.size())).gradedOperator(region, WORKERS))
                .isInstanceOf(Blur.class);
        Convolution far = Convolution.of(widefield(101, 101, 63));
        FieldOperator split = far.gradedOperator(region, WORKERS);
        assertThat(split).isInstanceOf(TwoScaleBlur.class);
        assertThat(far.gradedFootprint(region.size()).unknowns())
                .isEqualTo((double) split.domain().count());
    }
}
