package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.internal.operator.Kernels;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.restore.BadInputException;

/**
 * A PSF image whose time points are depths. Those are in nanometres from the coverslip, and from the first slice on they go by the steps of the stack.
 */
public final class PsfDepths {
    private static final String KEY = "Limpid_psf_depths";
    private static final Pattern LINE = Pattern.compile("(?m)^" + KEY + " =((?: -?\\d{1,8}(?:\\.\\d+)?){2,1000})$");

    private PsfDepths() {}

    /** Reads the option psf-depths. */
    public static Optional<List<Double>> parse(String text) {
        if (Numbers.isWord(text, Numbers.AUTO)) {
            return Optional.empty();
        }
        String allowed = "auto, or two or more different depths in nanometres, such as 0 5000 10000";
        List<Double> depths = Arrays.stream(Numbers.tidy(text)
                        .replaceAll("(?<=\\d)\\s*nm\\b", "")
                        .split("\\s*;\\s*|,?\\s+|,(?=\\d{3})", -1))
                .map(word -> Numbers.real("psf-depths", word, allowed) + 0.0)
                .toList();
        if (depths.size() < 2
                || Set.copyOf(depths).size() < depths.size()
                || !depths.stream().allMatch(OpticalParameter.DEPTH::allows)) {
            throw Numbers.refusal("psf-depths", allowed, text);
        }
        return Optional.of(depths);
    }

    /** Refuses a PSF that does not go with psf-depths, or with whether first-depth was given. */
    static void check(Hyperstack psf, Optional<List<Double>> given, boolean variesWithDepth) {
        if (!variesWithDepth && recorded(psf).isPresent()) {
            throw new BadInputException(
                    "The PSF holds " + psf.frames() + " depths. Give first-depth, that of the stack's first slice.");
        } else if (variesWithDepth && psf.frames() == 1) {
            throw new BadInputException(
                    "first-depth needs a PSF with a time point for each of several depths, but this has one. "
                            + "Leave out first-depth, or the PSF to have it computed.");
        } else if (given.isPresent() && given.get().size() != psf.frames()) {
            throw new BadInputException("psf-depths lists " + given.get().size() + " depths, but the PSF has "
                    + psf.frames() + " time points.");
        }
    }

    /** Without depths that are given or recorded, they are spread evenly from the first slice to the last. */
    static Kernels kernels(
            Hyperstack psf,
            IntFunction<Grid> frames,
            Optional<List<Double>> given,
            double firstDepth,
            double step,
            int slices) {
        Optional<List<Double>> depths = given.or(() -> recorded(psf));
        Map<Double, Grid> bySlice = new TreeMap<>();
        for (int frame = 0; frame < psf.frames(); frame++) {
            bySlice.put(
                    depths.isPresent()
                            ? (sign(firstDepth) * depths.get().get(frame) - firstDepth) / step
                            : frame * (slices - 1.0) / (psf.frames() - 1),
                    frames.apply(frame));
        }
        // Those that were computed are on one scale.
        return recorded(psf).isPresent() ? Kernels.of(bySlice) : Kernels.ofSumOne(bySlice);
    }

    /** With depths in the place of the slices, and the sign of the first. */
    static Kernels byDepth(Kernels kernels, double firstDepth, double step) {
        return kernels.moved(slice -> Math.round(firstDepth + slice * step));
    }

    /** Every channel gets the depths of all, which leaves its blend as it is. */
    static ImagePlus image(String title, List<Kernels> byDepth, Optional<VoxelSize> voxel, String info) {
        List<Double> depths = byDepth.stream()
                .filter(kernels -> kernels.count() > 1)
                .flatMap(kernels -> kernels.slices().stream())
                .distinct()
                .sorted()
                .toList();
        double sign = sign(depths.get(0));
        return PsfImages.of(
                title,
                byDepth.stream()
                        .flatMap(kernels -> depths.stream().map(kernels::at))
                        .toList(),
                depths.size(),
                voxel,
                info
                        + depths.stream()
                                .map(depth -> Numbers.text(sign * depth + 0.0))
                                .collect(Collectors.joining(" ", KEY + " = ", "\n")));
    }

    private static Optional<List<Double>> recorded(Hyperstack psf) {
        Matcher line = LINE.matcher(Objects.toString(psf.image().getInfoProperty(), ""));
        return line.find()
                ? Optional.of(Arrays.stream(line.group(1).strip().split(" ", -1))
                                .map(Double::valueOf)
                                .toList())
                        .filter(depths -> Set.copyOf(depths).size() == psf.frames() && depths.size() == psf.frames())
                : Optional.empty();
    }

    private static double sign(double depth) {
        return depth < 0 ? -1 : 1;
    }
}
