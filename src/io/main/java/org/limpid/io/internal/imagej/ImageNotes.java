package org.limpid.io.internal.imagej;

import ij.CompositeImage;
import ij.ImagePlus;
import ij.measure.Calibration;
import ij.process.LUT;
import java.awt.Color;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToDoubleFunction;
import org.limpid.restore.BadInputException;

/** An ImageJ image's calibration, colours, labels and info as texts by name, for an .lpd file. */
public final class ImageNotes {
    private static final String INFO = "info";
    private static final String MODE = "mode";
    private static final String LUT_OF = "lut.";
    private static final String LABEL_OF = "label.";
    private static final String PROPERTY = "property.";

    /** In the order in which they must be set. */
    private static final List<Entry> CALIBRATION = List.of(
            new Entry("x-unit", Calibration::getXUnit, Calibration::setXUnit),
            new Entry("y-unit", Calibration::getYUnit, Calibration::setYUnit),
            new Entry("z-unit", Calibration::getZUnit, Calibration::setZUnit),
            new Entry("time-unit", Calibration::getTimeUnit, Calibration::setTimeUnit),
            new Entry("value-unit", Calibration::getValueUnit, Calibration::setValueUnit),
            new Entry(
                    "invert-y",
                    c -> Boolean.toString(c.getInvertY()),
                    (c, text) -> c.setInvertY(Boolean.parseBoolean(text))),
            number("width", c -> c.pixelWidth, (c, value) -> c.pixelWidth = value),
            number("height", c -> c.pixelHeight, (c, value) -> c.pixelHeight = value),
            number("depth", c -> c.pixelDepth, (c, value) -> c.pixelDepth = value),
            number("x-origin", c -> c.xOrigin, (c, value) -> c.xOrigin = value),
            number("y-origin", c -> c.yOrigin, (c, value) -> c.yOrigin = value),
            number("z-origin", c -> c.zOrigin, (c, value) -> c.zOrigin = value),
            number("interval", c -> c.frameInterval, (c, value) -> c.frameInterval = value),
            number("fps", c -> c.fps, (c, value) -> c.fps = value));

    private ImageNotes() {}

    private record Entry(String name, Function<Calibration, String> get, BiConsumer<Calibration, String> set) {}

    private static Entry number(String name, ToDoubleFunction<Calibration> get, ObjDoubleConsumer<Calibration> set) {
        return new Entry(
                name, c -> Double.toString(get.applyAsDouble(c)), (c, text) -> set.accept(c, Double.parseDouble(text)));
    }

    /** What is as in a new image is left out. */
    public static Map<String, String> of(ImagePlus image) {
        Map<String, String> notes = new HashMap<>();
        Calibration known = new Calibration();
        for (Entry entry : CALIBRATION) {
            String text = entry.get.apply(image.getCalibration());
            if (!Objects.equals(text, entry.get.apply(known))) {
                notes.put(entry.name, text);
                entry.set.accept(known, text);
            }
        }
        notes.put(INFO, image.getInfoProperty());
        for (int i = 1; i <= image.getStackSize(); i++) {
            notes.put(LABEL_OF + i, image.getStack().getSliceLabel(i));
        }
        LUT[] luts = image.getLuts();
        for (int c = 0; c < luts.length; c++) {
            if (image.isComposite() || !Arrays.equals(luts[c].getBytes(), grey())) {
                notes.put(LUT_OF + (c + 1), HexFormat.of().formatHex(differences(luts[c].getBytes())));
            }
        }
        if (image instanceof CompositeImage composite) {
            notes.put(MODE, Integer.toString(composite.getMode()));
        }
        String[] properties = Objects.requireNonNullElse(image.getPropertiesAsArray(), new String[0]);
        for (int i = 0; i + 1 < properties.length; i += 2) {
            notes.put(PROPERTY + properties[i], properties[i + 1]);
        }
        notes.values().removeIf(Objects::isNull);
        return notes;
    }

    /** Passes over names that it does not know, and throws {@link BadInputException} for a text that it cannot use. */
    public static void apply(Map<String, String> notes, ImagePlus image) {
        for (Entry entry : CALIBRATION) {
            use(notes, entry.name, text -> entry.set.accept(image.getCalibration(), text));
        }
        use(notes, INFO, text -> image.setProperty("Info", text));
        for (int i = 1; i <= image.getStackSize(); i++) {
            int index = i;
            use(notes, LABEL_OF + i, text -> image.getStack().setSliceLabel(text, index));
        }
        for (int c = 1; c <= image.getNChannels(); c++) {
            int channel = c;
            use(notes, LUT_OF + c, text -> setLut(image, channel, HexFormat.of().parseHex(text)));
        }
        if (image instanceof CompositeImage composite) {
            use(notes, MODE, text -> composite.setMode(Integer.parseInt(text)));
        }
        notes.forEach((name, text) -> {
            if (name.startsWith(PROPERTY)) {
                image.setProp(name.substring(PROPERTY.length()), text);
            }
        });
    }

    private static void use(Map<String, String> notes, String name, Consumer<String> setter) {
        try {
            Optional.ofNullable(notes.get(name)).ifPresent(setter);
        } catch (IllegalArgumentException e) {
            throw new BadInputException("it is damaged: its metadata hold no valid " + name, e);
        }
    }

    private static void setLut(ImagePlus image, int channel, byte[] table) {
        if (table.length != Stacks.LUT_BYTES) {
            throw new IllegalArgumentException("a LUT of " + table.length + " bytes");
        }
        for (int i = 1; i < table.length; i++) {
            table[i] = (byte) (table[i] + table[i - 1]);
        }
        Stacks.setLut(image, channel - 1, Stacks.lut(table));
    }

    /** Of each byte from the one before, which makes a ramp cost next to nothing once packed. */
    private static byte[] differences(byte[] table) {
        byte[] steps = table.clone();
        for (int i = 1; i < table.length; i++) {
            steps[i] = (byte) (table[i] - table[i - 1]);
        }
        return steps;
    }

    private static byte[] grey() {
        return LUT.createLutFromColor(Color.WHITE).getBytes();
    }
}
