package org.limpid.internal.deconvolve;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Halo;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.operator.FieldOperator;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.plan.Sideways;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.restore.Boundary;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Repair;
import org.limpid.restore.TheoreticalPsf;
import org.limpid.testing.Grids;
import org.limpid.testing.Runs;

/** What an instrument does to save time leaves the result as it is. */
class ShortcutsTest {
    /** Offers neither two scales nor an image on its side. */
    private record Plain(Instrument inner) implements Instrument {
        @Override
        public Instrument preparedFor(Shape image, boolean recenter, Remarks remarks) {
            return this;
        }

        @Override
        public FieldOperator operator(Region region, Boundary boundary, Workers workers) {
            return inner.operator(region, boundary, workers);
        }

        @Override
        public boolean isAlikeIn(Region one, Region other) {
            return inner.isAlikeIn(one, other);
        }

        @Override
        public Instrument binned() {
            return new Plain(inner.binned());
        }

        @Override
        public Halo halo() {
            return inner.halo();
        }

        @Override
        public Shape part(Shape image) {
            return inner.part(image);
        }

        @Override
        public Grid psf() {
            return inner.psf();
        }

        @Override
        public Optional<OpticsSettings> optics() {
            return Optional.empty();
        }
    }

    @Test
    void aNarrowImageIsSolvedOnItsSideToTheSameResult() {
        Grid psf = Grids.randomPsf(new Shape(3, 6, 3), 1);
        Shape shape = new Shape(3, 120, 4);
        Grid image = Grids.random(shape, 20, 200, 2);
        Grid sensitivity = Grids.random(shape, 0.5, 1.5, 3);
        Plan plan = Runs.plan(Runs.tune(converged().voxelSize(1, 2, 3), psf, image));
        Observation seen = new Observation(image, Region.whole(shape), shape, sensitivity);

        assertThat(Sideways.of(plan, shape)).isPresent();
        assertThat(gap(plan, seen)).isLessThan(1e-3);
    }

    /** Most of the gap lies in the outer two pixels, which the data hardly determine. */
    @Test
    @Tag("quality")
    void twoScalesStayWithinTwoPercentOfThePlainOperator() {
        Grid psf = Images.toGrid(TheoreticalPsf.builder()
                .na(1.4)
                .immersion(1.518)
                .wavelength(520)
                .pixel(90)
                .step(250)
                .size(91, 91, 31)
                .build()
                .compute());
        Acquisition stack = Runs.acquire(Phantom.CELLS, "80x72x24", psf, 2000, SimulatedCamera.Kind.POISSON);
        Plan plan = Runs.plan(Runs.tune(converged().voxelSize(90, 90, 250), psf, stack.image()));
        Shape shape = stack.image().shape();

        assertThat(plan.instrument().gradedFootprint(shape).unknowns())
                .isLessThan(Shape.scene(shape, psf.shape()).count() / 2);
        assertThat(gap(plan, Observation.of(stack.image()))).isLessThan(0.02);
    }

    private static Deconvolution.Builder converged() {
        return Runs.defaults().weight(0.003).tolerance(1e-6).iterations(400).repair(Repair.NONE);
    }

    private static double gap(Plan plan, Observation seen) {
        return Grids.relativeError(restore(plan, seen), restore(plan.with(new Plain(plan.instrument())), seen));
    }

    private static Grid restore(Plan plan, Observation seen) {
        return DeconvolutionRun.restore(plan, seen.with(seen.pixels().copy()), 2, Remarks.unheard())
                .image();
    }
}
