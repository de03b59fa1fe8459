package org.limpid.io.internal.imagej;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The lines "key = value" of an image's info. Bio-Formats numbers the keys that repeat, as in "key #2", and puts the
 * name of the series before them if a file has several. The info outlives changes to the image, such as the splitting
 * of its channels, so a value counts only where it is clear which channel it is for.
 */
final class InfoText {
    private static final Pattern SPLIT_CHANNEL = Pattern.compile("(?:^|_)C(\\d{1,2})-| - C=(\\d{1,2})\\b");

    /** The lines of interest by their info, which may have ten thousand others. */
    private static final Map<String, List<String[]>> PARSED = Collections.synchronizedMap(new WeakHashMap<>());

    private final List<String[]> lines;
    private final String title;
    private final int channels;

    /** The doubts that kept a value from being used. */
    final Set<String> doubts = new LinkedHashSet<>();

    private record Entry<T>(String series, String key, int number, T value) {}

    /** Takes a pattern that every key of interest contains. */
    InfoText(Hyperstack image, Pattern wanted) {
        title = image.image().getTitle();
        channels = image.channels();
        lines = PARSED.computeIfAbsent(
                image.info(),
                text -> text.lines()
                        .map(line -> line.replaceAll("\\p{Cf}", "").replaceAll("\\h", " "))
                        .filter(line -> line.contains("="))
                        .map(line -> line.split(line.contains(" = ") ? " = " : "=", 2))
                        .map(pair -> new String[] {pair[0].strip(), pair[1].strip()})
                        .filter(pair -> wanted.matcher(pair[0]).find())
                        .toList());
    }

    /** All values under the first of the keys that has any. */
    <T> List<T> all(List<String> keys, Function<String, Optional<T>> reader) {
        return entries(keys, reader).stream().map(Entry::value).toList();
    }

    /** The value for the whole image under the first of the keys, which are patterns, that has any. */
    <T> Optional<T> shared(List<String> keys, Function<String, Optional<T>> reader) {
        List<Entry<T>> entries = entries(keys, reader);
        List<T> values = entries.stream().map(Entry::value).distinct().toList();
        if (values.size() > 1) {
            doubts.add("\"" + entries.get(0).key + "\" has several values, " + values);
        }
        return values.size() == 1 ? Optional.of(values.get(0)) : Optional.empty();
    }

    /** The value for a channel, counted from 0. If {@code common}, values that all agree serve any channel. */
    <T> Optional<T> ofChannel(List<String> keys, Function<String, Optional<T>> reader, int channel, boolean common) {
        List<Entry<T>> entries = entries(keys, reader);
        if (entries.isEmpty()
                || (common && entries.stream().map(Entry::value).distinct().count() == 1)) {
            return entries.stream().map(Entry::value).findFirst();
        }
        TreeMap<Integer, T> numbered = new TreeMap<>();
        for (Entry<T> entry : entries) {
            T other = numbered.put(entry.number, entry.value);
            if (other != null && !other.equals(entry.value)) {
                doubts.add("\"" + entry.key + "\" has several values, " + List.of(other, entry.value));
                return Optional.empty();
            }
        }
        Matcher split = SPLIT_CHANNEL.matcher(title);
        if (channels == 1 && numbered.lastKey() > 1 && split.find()) {
            int number =
                    split.group(1) != null ? Integer.parseInt(split.group(1)) : Integer.parseInt(split.group(2)) + 1;
            return Optional.ofNullable(numbered.get(number));
        }
        // A key without a number was found once, which may have been in any channel.
        boolean unplaced = numbered.containsKey(0);
        if (unplaced ? channels > 1 : numbered.lastKey() > channels) {
            doubts.add("\"" + entries.get(0).key + "\" lists " + numbered.values() + ", but the image has " + channels
                    + (channels == 1 ? " channel" : " channels"));
            return Optional.empty();
        }
        return Optional.ofNullable(numbered.get(unplaced ? 0 : channel + 1));
    }

    /** A key's pattern may capture the channel's number itself. Of several series, the one in the title is taken. */
    private <T> List<Entry<T>> entries(List<String> keys, Function<String, Optional<T>> reader) {
        for (String key : keys) {
            Pattern pattern = Pattern.compile("(?:^| )" + key + "(?: +#(\\d{1,4}))?$", Pattern.CASE_INSENSITIVE);
            List<Entry<T>> entries = new ArrayList<>();
            for (String[] line : lines) {
                Matcher match = pattern.matcher(line[0]);
                if (match.find()) {
                    String series = line[0].substring(0, match.start());
                    int number = match.group(1) == null ? 0 : Integer.parseInt(match.group(1));
                    reader.apply(line[1]).ifPresent(value -> entries.add(new Entry<>(series, line[0], number, value)));
                }
            }
            int longest = entries.stream()
                    .filter(entry -> title.contains(entry.series))
                    .mapToInt(entry -> entry.series.length())
                    .max()
                    .orElse(-1);
            entries.removeIf(
                    entry -> longest >= 0 && (entry.series.length() < longest || !title.contains(entry.series)));
            if (!entries.isEmpty()) {
                return entries;
            }
        }
        return List.of();
    }
}
