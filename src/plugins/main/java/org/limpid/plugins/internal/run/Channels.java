package org.limpid.plugins.internal.run;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.limpid.internal.tile.TileJob;
import org.limpid.internal.tile.Tiles;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.TileExecutor;
import org.limpid.plugins.internal.host.VolumeMonitor;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.restore.BadInputException;

/**
 * The channels of an image that are worked on.
 *
 * @param chosen counted from 0, in ascending order
 */
public record Channels(int count, List<Integer> chosen) {
    public static final String ALL = "all";

    private static final Pattern RANGE = Pattern.compile("(\\d{1,4})(?:-(\\d{1,4}))?");

    public static Channels all(int count) {
        return new Channels(count, IntStream.range(0, count).boxed().toList());
    }

    /** Reads the option channels for an image. */
    public static Channels of(String text, int count) {
        List<Integer> chosen = parse(text).orElse(all(count).chosen);
        int last = chosen.get(chosen.size() - 1) + 1;
        if (last > count) {
            throw new BadInputException("channels names channel " + last + ", but the image has "
                    + (count == 1 ? "only one" : count) + ".");
        }
        return new Channels(count, chosen);
    }

    /** Empty for all. Lists in other options follow the order of the image, so another order is refused. */
    public static Optional<List<Integer>> parse(String text) {
        if (Numbers.isWord(text, ALL)) {
            return Optional.empty();
        }
        List<Integer> chosen = new ArrayList<>();
        for (String part :
                Numbers.tidy(text).replaceAll("\\s*[-\u2013]\\s*", "-").split("[\\s,;]+", -1)) {
            Matcher range = RANGE.matcher(part);
            int first = range.matches() ? Integer.parseInt(range.group(1)) : 0;
            int last = first > 0 && range.group(2) != null ? Integer.parseInt(range.group(2)) : first;
            if (last < first || first <= (chosen.isEmpty() ? 0 : chosen.get(chosen.size() - 1) + 1)) {
                throw Numbers.refusal(
                        "channels", "all, or rising numbers that are counted from 1, such as 1 3 or 2-4", text);
            }
            IntStream.range(first - 1, last).forEach(chosen::add);
        }
        return Optional.of(List.copyOf(chosen));
    }

    public boolean has(int channel) {
        return chosen.contains(channel);
    }

    /** Whether a list of that length has one entry for all, one for each channel, or one for each that is chosen. */
    public boolean suits(int length) {
        return length == 1 || length == count || length == chosen.size();
    }

    /** Which entry of an option's list is for a chosen channel. */
    public int entry(int channel, int length, String option) {
        if (!suits(length)) {
            throw new BadInputException(
                    option + " lists " + length + " values, but the image's channels number " + count
                            + (chosen.size() < count ? ", of which " + chosen.size() + " are chosen" : "")
                            + ". Give one for all channels, or one for each.");
        }
        return length == 1 ? 0 : length == count ? channel : chosen.indexOf(channel);
    }

    /** Those that are not chosen. */
    IntStream others() {
        return IntStream.range(0, count).filter(channel -> !has(channel));
    }

    /** Copies the channels that are not chosen into a session's result. */
    void passOthersThrough(Hyperstack image, Tiles tiles, TileExecutor.Session session, Host host) {
        others().forEach(channel -> {
            for (int frame = 0; frame < image.frames(); frame++) {
                session.restore(
                        channel,
                        frame,
                        TileJob.unchanged(tiles),
                        new VolumeMonitor(host, place(channel), 1, 0, new HashSet<>()),
                        outcome -> {});
            }
        });
    }

    /** Follows one volume of work that takes all time points of a chosen channel, and then those of the next. */
    VolumeMonitor monitor(Host host, Hyperstack image, int channel, int frame, Set<String> said) {
        double share = 1.0 / chosen.size() / image.frames();
        return new VolumeMonitor(
                host,
                VolumeMonitor.place(image, channel, frame),
                ((double) chosen.indexOf(channel) * image.frames() + frame) * share,
                share,
                said);
    }

    /** What names a channel at the start of a remark. */
    public String place(int channel) {
        return VolumeMonitor.place(channel, count);
    }
}
