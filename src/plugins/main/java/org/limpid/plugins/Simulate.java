package org.limpid.plugins;

import ij.ImagePlus;
import ij.measure.Calibration;
import java.util.stream.IntStream;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Images;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.psf.WidefieldScale;
import org.limpid.internal.simulate.Acquisition;
import org.limpid.internal.simulate.Phantom;
import org.limpid.internal.simulate.SimulatedCamera;
import org.limpid.io.internal.imagej.FloatImage;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.Memory;
import org.limpid.plugins.internal.option.LimpidCommand;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.run.PsfImages;
import org.limpid.restore.BadInputException;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Attr;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** Makes a blurred and noisy image, with its truth and its PSF. */
@Plugin(
        type = Command.class,
        name = "limpid.simulate",
        label = "Limpid Simulate",
        headless = true,
        visible = false,
        description = "Makes a blurred and noisy image of a known specimen, to try settings on.")
public final class Simulate extends LimpidCommand {
    @Parameter(
            label = "Specimen (phantom)",
            persist = false,
            required = false,
            choices = {"cells", "fibres", "spots"},
            description = "The kind of specimen to draw. spots can stand in for beads.")
    private String phantom = "cells";

    @Parameter(
            label = "Size",
            persist = false,
            required = false,
            description = "The size of the phantom in pixels, as XxY or XxYxZ.")
    private String size = "128x128x32";

    @Parameter(
            label = "Photons at the peak",
            persist = false,
            required = false,
            min = "0.001",
            max = "1e9",
            description = "The photons that the brightest pixel of each volume expects. Fewer give more noise.")
    private double photons = 200;

    @Parameter(
            label = "Noise",
            persist = false,
            required = false,
            choices = {"poisson", "mixed", "gaussian", "cauchy", "none"},
            attrs = {
                @Attr(name = "poisson", value = "photon noise"),
                @Attr(name = "mixed", value = "photon and read noise"),
                @Attr(name = "gaussian", value = "read noise"),
                @Attr(name = "cauchy", value = "with outliers")
            },
            description = "poisson is photon noise; gaussian is read noise; mixed is both; cauchy has outliers.")
    private String noise = "poisson";

    @Parameter(
            label = "Random seed",
            persist = false,
            required = false,
            description = "The same seed gives the same specimen and noise.")
    private int seed = 1;

    @Parameter(
            label = "Own specimen",
            persist = false,
            required = false,
            autoFill = false,
            style = ADVANCED,
            description =
                    "An image to blur in place of the phantom. It sets the size, the channels and the calibration.")
    private Object specimen;

    @Parameter(
            label = "PSF",
            persist = false,
            required = false,
            autoFill = false,
            style = ADVANCED,
            description = "A PSF to blur with, in place of the Gaussian beam that the next two options describe.")
    private Object psf;

    @Parameter(
            label = "Blur (pixels)",
            persist = false,
            required = false,
            min = "0.1",
            max = "50",
            style = ADVANCED,
            description = "The standard deviation of the beam in its focal plane, in pixels.")
    private double blur = 1.5;

    @Parameter(
            label = "Axial blur (slices)",
            persist = false,
            required = false,
            min = "0",
            max = "50",
            style = ADVANCED,
            description = "The distance from focus, in slices, at which the beam's area has doubled. 0 gives a 2D PSF.")
    private double axialBlur = 2;

    @Parameter(
            label = "Channels",
            persist = false,
            required = false,
            min = "1",
            max = "7",
            style = ADVANCED,
            description = "The number of channels, each with a phantom of its own.")
    private int channels = 1;

    @Parameter(
            label = "Pixel (nm)",
            persist = false,
            required = false,
            min = "1",
            max = "1e6",
            style = ADVANCED,
            description = "The width of a pixel, in nanometres.")
    private double pixel = 100;

    @Parameter(
            label = "Step (nm)",
            persist = false,
            required = false,
            min = "1",
            max = "1e6",
            style = ADVANCED,
            description = "The distance between slices, in nanometres.")
    private double step = 200;

    @Parameter(
            label = "Gain",
            persist = false,
            required = false,
            min = "1e-12",
            max = "1e12",
            style = ADVANCED,
            description = "Grey levels for each photon.")
    private double gain = 1;

    @Parameter(
            label = "Offset",
            persist = false,
            required = false,
            min = "-1e12",
            max = "1e12",
            style = ADVANCED,
            description = "The grey level of darkness.")
    private double offset;

    @Parameter(
            label = "Read noise",
            persist = false,
            required = false,
            min = "0",
            max = "1e12",
            style = ADVANCED,
            description = "The standard deviation of gaussian noise, and of that part of mixed noise, in grey levels.")
    private double readNoise = 2;

    @Parameter(
            label = "Cauchy scale",
            persist = false,
            required = false,
            min = "1e-12",
            max = "1e12",
            style = ADVANCED,
            description = "The half width of cauchy noise, in photons.")
    private double cauchyScale = 1;

    @Parameter(type = ItemIO.OUTPUT, label = "Simulated image", description = "The blurred and noisy image.")
    ImagePlus output;

    @Parameter(
            type = ItemIO.OUTPUT,
            label = "Truth",
            description = "What a perfect restoration would give, without the offset.")
    ImagePlus truthOut;

    @Parameter(type = ItemIO.OUTPUT, label = "PSF used", description = "The PSF, scaled to sum 1.")
    ImagePlus psfOut;

    @Override
    protected void check() {
        Numbers.size("size", size);
        if (step > 20 * pixel || pixel > 20 * step) {
            throw new BadInputException("pixel (" + Numbers.text(pixel) + ") and step (" + Numbers.text(step)
                    + ") must be within a factor of 20 of each other. Both are in nanometres.");
        }
    }

    @Override
    protected void execute(Host host) {
        Hyperstack source = specimen == null ? null : stack(specimen);
        Shape field = source == null ? Numbers.size("size", size) : source.shape();
        int colours = source == null ? channels : source.channels();
        int frames = source == null ? 1 : source.frames();
        Grid[] kernels = kernels(field, colours);
        SimulatedCamera detector =
                new SimulatedCamera(constant(SimulatedCamera.Kind.class, noise), gain, offset, readNoise, cauchyScale);
        double results = 2.0 * (double) field.count() * colours * frames;
        Memory.announce(
                8.5 * (double) Shape.scene(field, kernels[0].shape()).count() + results,
                "a simulation of " + field,
                host);
        FloatImage images = new FloatImage(field, colours, frames);
        FloatImage truths = new FloatImage(field, colours, frames);
        for (int volume = 0; volume < colours * frames; volume++) {

            int channel = volume % colours;
            int frame = volume / colours;
            Grid kernel = kernels[channel % kernels.length];
            long volumeSeed = seed + ((long) volume << Integer.SIZE);
            Grid scene = source == null
                    ? constant(Phantom.class, phantom)
                            .draw(Shape.scene(field, kernel.shape()), step / pixel, volumeSeed)
                    : Acquisition.mirrored(light(source, channel, frame, "specimen"), kernel.shape());
            Acquisition acquisition = Acquisition.of(scene, kernel, photons, detector, volumeSeed);
            images.set(channel, frame, Images.toImage(acquisition.image()));
            double slices = psf == null ? 0 : PsfImages.standardSlices(stack(psf), channel % kernels.length);
            acquisition.truth().rescale(WidefieldScale.factor(kernel, slices), 0);
            truths.set(channel, frame, Images.toImage(acquisition.truth()));
            host.advanceTo((volume + 1.0) / colours / frames);
        }
        String title = source == null ? phantom : source.titleWith("simulated");
        output = source == null ? images.finish(title, calibration()) : images.finishLike(title, source, "");
        truthOut = source == null
                ? truths.finish(title + "-truth", calibration())
                : truths.finishLike(title + "-truth", source, "");
        FloatImage psfs = new FloatImage(kernels[0].shape(), kernels.length, 1);
        for (int channel = 0; channel < kernels.length; channel++) {
            psfs.set(channel, 0, Images.toImage(kernels[channel]));
        }
        psfOut = psfs.finish(title + "-psf", output.getCalibration());
        if (psf != null) {
            psfOut.setProperty(
                    "Info",
                    PsfImages.scaleInfo(IntStream.range(0, kernels.length)
                            .mapToObj(c -> PsfImages.standardSlices(stack(psf), c))
                            .toList()));
        }
    }

    /** One PSF for all channels, or one for each. */
    private Grid[] kernels(Shape field, int colours) {
        if (psf == null) {
            return new Grid[] {Acquisition.beam(blur, field.nz() > 1 ? axialBlur : 0)};
        }
        Hyperstack given = stack(psf);
        given.requireFit(colours, 1, "PSF");
        if (field.nz() == 1 && given.shape().nz() > 1) {
            throw new BadInputException(
                    "The PSF is 3D (" + given.shape() + ") and the image 2D. Give its focal plane, or a 3D size.");
        }
        Grid[] kernels = new Grid[given.channels()];
        for (int channel = 0; channel < kernels.length; channel++) {
            kernels[channel] = light(given, channel, 0, "PSF");
            double sum = kernels[channel].sum();
            if (sum == 0) {
                throw new BadInputException(
                        "The PSF is empty: all its values are zero. Check that it is the right image.");
            }
            kernels[channel].rescale(1 / sum, 0);
        }
        return kernels;
    }

    private static Grid light(Hyperstack image, int channel, int frame, String role) {
        Grid light = image.finiteVolume(channel, frame, role);
        if (light.min() < -1e-4 * light.max()) {
            throw new BadInputException("The " + role + " has negative values, down to " + light.min()
                    + ", which light cannot have. Clip them first (Process > Math > Min).");
        }
        return light;
    }

    private Calibration calibration() {
        Calibration calibration = new Calibration();
        calibration.setUnit("um");
        calibration.pixelWidth = pixel / 1000;
        calibration.pixelHeight = pixel / 1000;
        calibration.pixelDepth = step / 1000;
        return calibration;
    }
}
