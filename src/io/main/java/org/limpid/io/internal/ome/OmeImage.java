package org.limpid.io.internal.ome;

import ij.ImagePlus;
import ij.measure.Calibration;
import ij.util.Tools;
import java.awt.Color;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.limpid.io.internal.imagej.AxisOrder;
import org.limpid.io.internal.imagej.Stacks;
import org.limpid.io.internal.imagej.StoredImage;
import org.limpid.io.internal.imagej.TimeUnits;
import org.limpid.restore.BadInputException;

/** One image of OME-XML: its axes, voxel size, channels and optics. */
public final class OmeImage {
    private final OmeXml root;
    private final OmeXml image;
    public final OmeXml pixels;

    public OmeImage(OmeXml root, int index) {
        this.root = root;
        image = root.children("Image").get(index);
        pixels = image.child("Pixels").orElseThrow(() -> new BadInputException("its OME-XML describes no pixels"));
    }

    public static int count(OmeXml root) {
        if (root.children("Image").isEmpty()) {
            throw new BadInputException("its OME-XML describes no image");
        }
        return root.children("Image").size();
    }

    /** The order of the pages, each of which holds so many of the channels. */
    public AxisOrder pages(int colours) {
        String order = pixels.text("DimensionOrder");
        if (!order.matches("XY(CZT|CTZ|ZCT|ZTC|TCZ|TZC)") || pixels.whole("SizeC", 1) % colours != 0) {
            throw new BadInputException("its OME-XML gives the order \"" + order + "\" and " + pixels.text("SizeC")
                    + " channels, for pages of " + colours);
        }
        return new AxisOrder(IntStream.of(4, 3, 2)
                .mapToObj(order::charAt)
                .map(letter ->
                        new AxisOrder.Axis(letter, pixels.whole("Size" + letter, 1) / (letter == 'C' ? colours : 1)))
                .toList());
    }

    public void name(StoredImage stored) {
        stored.nameChannels(
                channels().stream().map(channel -> channel.text("Name")).toList());
    }

    public void describe(ImagePlus target) {
        Calibration calibration = target.getCalibration();
        StoredImage.calibrate(calibration, side('X'), side('Y'), side('Z'));
        calibration.frameInterval = Tools.parseDouble(pixels.text("TimeIncrement"), 0);
        calibration.setTimeUnit(TimeUnits.forImageJ(pixels.text("TimeIncrementUnit")));
        if (!(calibration.frameInterval > 0)) {
            timeByPlanes(calibration);
        }
        List<OmeXml> channels = channels();
        for (int c = 0; c < channels.size(); c++) {
            // White is also what many programs write where they know of no colour.
            if (channels.get(c).text("Color").matches("(?!-1$)-?\\d{1,10}")) {
                Color colour = new Color((int) (Long.parseLong(channels.get(c).text("Color")) >> Byte.SIZE));
                Stacks.setColour(target, c, colour);
            }
        }
        addInfo(target);
    }

    /** The mean interval of the first plane of each time point, if the planes have times. */
    private void timeByPlanes(Calibration calibration) {
        List<OmeXml> firsts = pixels.children("Plane").stream()
                .filter(plane -> plane.whole("TheZ", 0) + plane.whole("TheC", 0) == 0
                        && !plane.text("DeltaT").isEmpty())
                .sorted(Comparator.comparingInt(plane -> plane.whole("TheT", 0)))
                .toList();
        if (firsts.size() > 1) {
            OmeXml first = firsts.get(0);
            OmeXml last = firsts.get(firsts.size() - 1);
            double interval = (Tools.parseDouble(last.text("DeltaT")) - Tools.parseDouble(first.text("DeltaT")))
                    / (last.whole("TheT", 0) - first.whole("TheT", 0));
            if (interval > 0
                    && Double.isFinite(interval)
                    && first.text("DeltaTUnit").equals(last.text("DeltaTUnit"))) {
                calibration.frameInterval = interval;
                calibration.setTimeUnit(TimeUnits.forImageJ(last.text("DeltaTUnit")));
            }
        }
    }

    /** Adds the description and the optics, of which the description may already have lines. */
    public void addInfo(ImagePlus target) {
        String own = Objects.toString(
                target.getInfoProperty(),
                image.child("Description").map(OmeXml::content).orElse(""));
        String info = Stream.concat(
                        own.lines(),
                        OmeOptics.lines(root, image, channels()).stream()
                                .filter(line -> !own.contains(line.substring(0, line.indexOf('=')))))
                .collect(Collectors.joining("\n"));
        if (!info.isEmpty()) {
            target.setProperty("Info", info);
        }
    }

    /** None if one element stands for several colours. */
    private List<OmeXml> channels() {
        List<OmeXml> channels = pixels.children("Channel");
        return channels.stream().allMatch(channel -> channel.whole("SamplesPerPixel", 1) == 1) ? channels : List.of();
    }

    private double side(char axis) {
        return pixels.length("PhysicalSize" + axis, "um");
    }
}
