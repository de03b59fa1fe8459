package org.limpid.plugins.internal.dialog;

import ij.ImagePlus;
import java.io.File;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.batch.SharedSettings;
import org.limpid.plugins.internal.option.Invocation;
import org.limpid.plugins.internal.option.OpenImages;
import org.limpid.plugins.internal.option.Option;
import org.limpid.plugins.internal.option.Tool;

/** The values with which a dialog opens: the defaults, what was chosen last time, and guesses from the titles. */
final class DialogDefaults {
    /** Words in a title that tell an image's role. */
    private static final Map<String, String> ROLES = Map.of("psf", ".*psf.*", "reference", ".*(truth|reference).*");

    /** Apart from the other roles, as it is also a word for specimens. */
    private static final String MATRIX = ".*(matrix|pattern).*";

    private DialogDefaults() {}

    /** Takes the titles of the open images, oldest first, and the active image, which may be null. */
    static Map<Option, String> of(Tool tool, Map<Option, String> last, List<String> titles, ImagePlus active) {
        Invocation defaults = tool.invocation();
        Map<Option, String> values = new HashMap<>();
        String subject = subject(titles, active);
        boolean sameAsLast =
                tool.subject().map(last::get).filter(subject::equals).isPresent();
        for (Option option : tool.options()) {
            String before = last.getOrDefault(option, "");
            String value = switch (option.kind()) {
                case IMAGE -> {
                    if (option.isSubject() && !option.isFileToRead()) {
                        yield option.isColumn() ? measurements(before, titles, active) : subject;
                    }
                    List<String> fitting =
                            option.key().equals("psf") && tool.restores() ? suiting(subject, titles) : titles;
                    yield relative(option, subject, fitting)
                            .filter(title -> !sameAsLast)
                            .orElseGet(() ->
                                    second(option, before, sameAsLast && titles.contains(before) ? titles : fitting));
                }
                // The next run would overwrite it.
                case FILE -> "";
                default -> {
                    // A batch is offered as an experiment. What was said of one image's axes and channels does not hold
                    // for the next.
                    String usual = option.key().equals("tuning") ? SharedSettings.SHARED : defaults.text(option);
                    yield sameAsLast || carriesOver(option, before, subject) ? last.getOrDefault(option, usual) : usual;
                }
            };
            values.put(option, value);
        }
        return values;
    }

    /** The values that change when another image is chosen in an open dialog. */
    static Map<Option, String> forImage(Tool tool, Map<Option, String> values, List<String> titles) {
        Option subject = tool.subject().orElseThrow();
        Map<Option, String> changes = new HashMap<>();
        Invocation defaults = tool.invocation();
        values.forEach((option, text) -> {
            if (option.kind() != Option.Kind.IMAGE && !carriesOver(option, text, values.get(subject))) {
                changes.put(option, defaults.text(option));
            }
        });
        tool.find("psf")
                .filter(psf -> titles.contains(values.get(psf)))
                .filter(psf -> !suiting(values.get(subject), titles).contains(values.get(psf)))
                .ifPresent(psf -> changes.put(psf, ""));
        return changes;
    }

    private static boolean carriesOver(Option option, String text, String subject) {
        int length = ChannelTable.entries(option, text).size();
        boolean listSuits = length == 1
                || OpenImages.titled(subject).stream().allMatch(image -> new Hyperstack(image).channels() == length);
        return subject.isEmpty()
                || (listSuits
                        && !option.isReading()
                        && !(option.key().equals("channels") && option.kind() == Option.Kind.TEXT));
    }

    /** The titles but for those of images that cannot be the subject's PSF. */
    private static List<String> suiting(String subject, List<String> titles) {
        return titles.stream()
                .filter(title -> OpenImages.titled(subject).stream()
                        .allMatch(image -> OpenImages.titled(title).stream()
                                .allMatch(psf -> PsfSuitability.suits(new Hyperstack(psf), new Hyperstack(image)))))
                .toList();
    }

    /** The active image, unless that is evidently a PSF or a reference which was opened last. */
    private static String subject(List<String> titles, ImagePlus active) {
        String any = String.join("|", ROLES.values());
        String title = active == null ? "" : active.getTitle();
        return matches(title, any)
                ? newest(titles.stream().filter(other -> !matches(other, any)).toList())
                        .orElse(title)
                : title;
    }

    /** The active image, unless that is evidently the matrix; or else what was chosen last time. */
    private static String measurements(String before, List<String> titles, ImagePlus active) {
        if (active != null && !matches(active.getTitle(), MATRIX + "|.*-recovered.*")) {
            return active.getTitle();
        }
        return titles.contains(before) || new File(before).isFile()
                ? before
                : newest(titles.stream()
                                .filter(title -> !matches(title, MATRIX))
                                .toList())
                        .orElse("");
    }

    /** The image whose title, as Limpid gives them, says that it has this role for the subject. */
    private static Optional<String> relative(Option option, String subject, List<String> titles) {
        String raw = stem(subject).replaceFirst("-(restored|denoised|filled|lossy)(-\\d+)?$", "");
        List<String> stems = switch (option.isAdvanced() ? "" : option.key()) {
            case "like" -> matches(subject, ROLES.get("psf")) ? List.of() : List.of(stem(subject));
            case "original" -> raw.equals(stem(subject)) ? List.of() : List.of(raw);
            case "reference" -> companions(raw, "-truth");
            case "psf" -> companions(raw, "-psf");
            default -> List.of();
        };
        return newest(
                titles.stream().filter(title -> stems.contains(stem(title))).toList());
    }

    /** The second simulation of cells is cells-1, and its PSF cells-psf-1. */
    private static List<String> companions(String stem, String role) {
        return List.of(stem + role, stem.replaceFirst("(-\\d+)?$", role + "$1"));
    }

    private static String stem(String title) {
        return title.replaceFirst("(\\.ome)?\\.\\p{Alpha}\\w{1,3}$", "");
    }

    private static String second(Option option, String before, List<String> titles) {
        if (option.isAdvanced()) {
            return "";
        }
        String role = option.key().equals("matrix") ? MATRIX : ROLES.getOrDefault(option.key(), "(?!)");
        return titles.contains(before)
                ? before
                : newest(titles.stream().filter(title -> matches(title, role)).toList())
                        .orElse(new File(before).isFile() ? before : "");
    }

    private static boolean matches(String title, String words) {
        return title.toLowerCase(Locale.ROOT).matches(words);
    }

    private static Optional<String> newest(List<String> titles) {
        return titles.stream().reduce((older, newer) -> newer);
    }
}
