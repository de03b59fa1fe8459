package org.limpid.io.internal.imagej;

import ij.ImagePlus;
import ij.measure.Calibration;
import ij.util.Tools;
import java.awt.Color;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.limpid.io.internal.ome.OmeInfo;
import org.limpid.io.internal.ome.OmeXml;
import org.limpid.restore.BadInputException;

/** One image of OME-XML: its axes, voxel size, channels and optics. */
public final class OmeImage {
    /** The name of the stage label with the place of the first voxel. */
    public static final String ORIGIN = "First voxel";

    private final OmeXml root;
    private final int index;
    public final OmeXml pixels;

    public OmeImage(OmeXml root, int index) {
        this.root = root;
        this.index = index;
        pixels = root.children("Image")
                .get(index)
                .child("Pixels")
                .orElseThrow(() -> new BadInputException("its OME-XML describes no pixels"));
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
        return AxisOrder.fastestFirst(
                order.substring(2), letter -> pixels.whole("Size" + letter, 1) / (letter == 'C' ? colours : 1));
    }

    /** Gives an image its channels, calibration and info. Takes the vendor's metadata as lines, unless the XML has them. */
    public void describe(StoredImage stored, String vendor) {
        stored.nameChannels(
                pixels.channels().stream().map(channel -> channel.text("Name")).toList());
        stored.details = this::calibrate;
        addInfo(stored, vendor);
        for (char axis : "XYZ".toCharArray()) {
            String text = pixels.text("PhysicalSize" + axis);
            double size = Tools.parseDouble(text);
            if (!text.isEmpty() && !(size >= 0 && Double.isFinite(size))) {
                stored.doubtVoxel(axis, text);
            }
        }
    }

    private void calibrate(ImagePlus target) {
        Calibration calibration = target.getCalibration();
        StoredImage.calibrate(calibration, side('X'), side('Y'), side('Z'));
        calibration.frameInterval = Tools.parseDouble(pixels.text("TimeIncrement"), 0);
        calibration.setTimeUnit(TimeUnits.forImageJ(pixels.text("TimeIncrementUnit")));
        if (!(calibration.frameInterval > 0)) {
            timeByPlanes(calibration);
        }
        root.children("Image")
                .get(index)
                .child("StageLabel")
                .filter(label -> label.text("Name").equals(ORIGIN))
                .ifPresent(label -> StoredImage.place(
                        calibration,
                        Stream.of("X", "Y", "Z")
                                .mapToDouble(axis -> label.length(axis, "um"))
                                .toArray()));
        List<OmeXml> channels = pixels.channels();
        for (int c = 0; c < channels.size(); c++) {
            // White is also what many programs write where they know of no colour.
            if (channels.get(c).text("Color").matches("(?!-1$)-?\\d{1,10}")) {
                Color colour = new Color((int) (Long.parseLong(channels.get(c).text("Color")) >> Byte.SIZE));
                Stacks.setColour(target, c, colour);
            }
        }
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

    /** The info alone. */
    public void addInfo(StoredImage stored, String vendor) {
        OmeInfo info = OmeInfo.of(root, index, vendor);
        stored.doubts.addAll(info.doubts());
        stored.details = stored.details.andThen(image -> {
            if (!info.text().isEmpty()) {
                image.setProperty("Info", info.text());
            }
        });
    }

    private double side(char axis) {
        return pixels.length("PhysicalSize" + axis, "um");
    }
}
