package org.limpid.plugins.internal.option;

import java.util.OptionalInt;
import org.limpid.io.internal.imagej.ReadOptions;
import org.limpid.plugins.internal.report.Numbers;
import org.scijava.plugin.Parameter;

/** A command whose first image may be one series of a file, and may be given other axes. */
public abstract class ReadingCommand extends LimpidCommand {
    @Parameter(
            label = "Series",
            persist = false,
            required = false,
            style = ADVANCED,
            description = "Which image to read from a file that holds several, counted from 1. auto is the first.")
    private String series = Numbers.AUTO;

    @Parameter(
            label = "Axes",
            persist = false,
            required = false,
            style = ADVANCED,
            description =
                    "What the image's planes are, from the slowest axis to the fastest: TYX for time points, ZYX for slices, or with sizes, such as TZ12C2YX. auto goes by the image.")
    private String axes = Numbers.AUTO;

    @Override
    final ReadOptions reading() {
        OptionalInt number = Numbers.wholeUnlessAuto("series", series);
        if (number.orElse(1) < 1) {
            throw Numbers.refusal("series", "auto, or a number that is counted from 1", series);
        }
        return new ReadOptions(
                number.orElse(0),
                Numbers.isWord(axes, Numbers.AUTO) ? "" : Numbers.tidy(axes).replaceFirst("^$", " "));
    }
}
