package org.limpid.internal.deconvolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.limpid.testing.Runs.PSF;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Halo;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Region;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Workers;
import org.limpid.internal.imaging.Convolution;
import org.limpid.internal.imaging.Instrument;
import org.limpid.internal.imaging.Observation;
import org.limpid.internal.imaging.Volume;
import org.limpid.internal.imaging.psf.OpticsSettings;
import org.limpid.internal.operator.FieldOperator;
import org.limpid.internal.plan.Plan;
import org.limpid.internal.plan.Settings;
import org.limpid.internal.run.Remarks;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.internal.tile.DeconvolvedTile;
import org.limpid.internal.tile.TileJob;
import org.limpid.internal.tile.Tiles;
import org.limpid.restore.Boundary;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Noise;
import org.limpid.restore.Prior;
import org.limpid.restore.internal.Access;
import org.limpid.testing.Grids;
import org.limpid.testing.Runs;

/** Every solve takes its operator from the instrument and the observation, and a plan survives its way to a tile. */
class ImagingModelTest {
    /** A new kind of instrument: each slice has a PSF of its own, which widens with depth. */
    private record Widening(boolean halved) implements Instrument {
        Instrument at(int z) {
            Instrument slice = Convolution.of(Acquisition.beam(1 + 0.5 * z, 0))
                    .preparedFor(new Shape(9, 9, 1), false, Remarks.unheard());
            return halved ? slice.binned() : slice;
        }

        @Override
        public Instrument preparedFor(Shape image, boolean recenter, Remarks remarks) {
            return this;
        }

        @Override
        public FieldOperator operator(Region region, Boundary boundary, Workers workers) {
            return at(region.z()).operator(region, boundary, workers);
        }

        @Override
        public boolean isAlikeIn(Region one, Region other) {
            return one.z() == other.z() && one.size().equals(other.size());
        }

        @Override
        public Instrument binned() {
            return new Widening(true);
        }

        @Override
        public Halo halo() {
            return at(2).halo();
        }

        @Override
        public Shape part(Shape image) {
            return new Shape(image.nx(), image.ny(), 1);
        }

        @Override
        public Grid psf() {
            return at(1).psf();
        }

        @Override
        public Optional<OpticsSettings> optics() {
            return Optional.empty();
        }
    }

    @Test
    void aNewInstrumentIsTunedAndRestoredWholeAndInTiles() throws IOException, ClassNotFoundException {
        Widening instrument = new Widening(false);
        List<Grid> slices = IntStream.range(0, 3)
                .mapToObj(z -> Runs.acquire(
                                Phantom.CELLS, "48x40", instrument.at(z).psf(), 200, SimulatedCamera.Kind.POISSON)
                        .image())
                .toList();
        Shape shape = new Shape(48, 40, 3);
        Volume volume = Volume.of(
                Images.toImage(Grid.of(shape, (x, y, z) -> slices.get(z).get(x, y, 0))), null);
        Plan plan = plan(Runs.defaults().prior(Prior.CURVATURE), volume, instrument);
        Grid whole = restore(plan, volume.observe(Remarks.unheard()));
        TileJob job = sent(
                new TileJob(Tiles.of(shape, instrument.part(shape), instrument.halo()), new DeconvolvedTile(plan, 1)));
        for (int z = 0; z < 3; z++) {
            Grid alone = restore(plan.with(instrument.at(z)), Observation.of(slices.get(z)));
            Grids.assertIdentical(whole.crop(new int[] {0, 0, z}, alone.shape()), alone);
            Grids.assertIdentical(job.run(z, offset -> volume, done -> {}).values(), alone);
        }
    }

    @ParameterizedTest
    @EnumSource(value = Prior.class, mode = EnumSource.Mode.EXCLUDE, names = "AUTO")
    void aPlanThatWasSentGivesTheSamePixels(Prior prior) throws IOException, ClassNotFoundException {
        Grid image = Runs.cells().image();
        Volume volume = Volume.of(Images.toImage(image), null);
        Noise noise = Noise.values()[prior.ordinal() % Noise.values().length];
        Deconvolution.Builder settings =
                Runs.defaults().prior(prior).noise(noise).weight(0.01).iterations(5);
        Plan plan = plan(settings, volume, Convolution.of(PSF));
        TileJob job =
                sent(new TileJob(Tiles.of(image.shape(), image.shape(), Halo.NONE), new DeconvolvedTile(plan, 1)));
        Grids.assertIdentical(job.run(0, offset -> volume, done -> {}).values(), Runs.restore(settings, image, PSF));
    }

    /** Large enough for the binned start. */
    @ParameterizedTest
    @EnumSource(
            value = Prior.class,
            names = {"CURVATURE", "WAVELET", "LEARNED"})
    void theSensitivityOfThePixelsIsPartOfTheOperator(Prior prior) {
        Acquisition taken = Runs.acquire(Phantom.CELLS, "256x256", PSF, 2000, SimulatedCamera.Kind.NONE);
        Shape shape = taken.image().shape();
        Grid flat = Grid.of(shape, (x, y, z) -> (y % 3 == 0 ? 0.6 : 1.2) - 0.001 * x);
        Grid striped =
                Grid.of(shape, (x, y, z) -> flat.get(x, y, z) * taken.image().get(x, y, z));
        Plan plan = plan(
                Runs.defaults()
                        .prior(prior)
                        .noise(Noise.POISSON)
                        .gain(1)
                        .offset(0)
                        .background(0)
                        .weight(0.003)
                        .iterations(60),
                Volume.of(Images.toImage(taken.image()), null),
                Convolution.of(PSF));
        Grid ignored = restore(plan, Observation.of(striped.copy()));
        Grid even = restore(plan, Observation.of(taken.image().copy()));
        assertThat(Grids.relativeError(restore(plan, new Observation(striped, Region.whole(shape), shape, flat)), even))
                .isLessThan(0.02);
        assertThat(Grids.relativeError(ignored, even)).isGreaterThan(0.1);
    }

    private static Plan plan(Deconvolution.Builder settings, Volume volume, Instrument instrument) {
        return new ChannelTuning(
                        Access.inside(settings.build(), Settings.class),
                        List.of(volume),
                        frame -> instrument,
                        Remarks.unheard())
                .planFor(0, Remarks.unheard());
    }

    private static Grid restore(Plan plan, Observation raw) {
        return DeconvolutionRun.restore(plan, raw, 1, Remarks.unheard()).image();
    }

    private static TileJob sent(TileJob job) throws IOException, ClassNotFoundException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(job);
        }
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
            return (TileJob) in.readObject();
        }
    }
}
