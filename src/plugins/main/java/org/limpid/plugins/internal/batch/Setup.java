package org.limpid.plugins.internal.batch;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.io.internal.imagej.VoxelSize;
import org.limpid.plugins.internal.option.Invocation;
import org.limpid.plugins.internal.option.Tool;
import org.limpid.plugins.internal.report.Numbers;
import org.limpid.plugins.internal.report.Report;
import org.limpid.plugins.internal.run.ChannelOptics;
import org.limpid.plugins.internal.run.GivenOptics;

/**
 * How an image was taken, as far as its file and the options tell. Only images of one setup compare.
 *
 * @param voxel in words; empty if it is not known
 * @param rest its channels, whether it is a stack, and its optics
 */
record Setup(String voxel, String rest) {
    /** Takes an invocation whose images are set. */
    static Setup of(Tool tool, Invocation invocation) {
        Hyperstack image = new Hyperstack(invocation.image(tool.subject().orElseThrow()));
        Optional<ChannelOptics> optics = invocation.optics();
        StringBuilder rest = new StringBuilder(image.channels()
                + (image.channels() == 1 ? " channel of " : " channels of ")
                + (image.shape().nz() > 1 ? "slices" : "one plane"));
        optics.ifPresent(known -> known.channels().chosen().forEach(channel -> {
            Map<String, String> settings = new LinkedHashMap<>(known.of(channel).settings());
            settings.keySet().removeAll(List.of("pixel", "step"));
            rest.append(", ").append(Report.macroWords(settings));
        }));
        Function<String, String> given =
                name -> tool.find(name).map(invocation::text).orElse(Numbers.AUTO);
        String voxel = GivenOptics.ofVoxel(given.apply("pixel"), given.apply("step"))
                .voxel(image.voxel())
                .filter(VoxelSize::metric)
                .map(size -> OpticalParameter.text(size.x(), 3)
                        + (size.hasDepth() ? " nm, with a step of " + OpticalParameter.text(size.z(), 3) : "") + " nm")
                .orElse("");
        return new Setup(voxel, rest.toString());
    }

    /** The commonest, and of equals the first. */
    static <T> Optional<T> commonest(List<T> all) {
        return all.stream().distinct().max(Comparator.comparingInt(one -> Collections.frequency(all, one)));
    }

    /** What sets it apart from that of most files, as a sentence. */
    String beside(Setup usual) {
        return rest.equals(usual.rest)
                ? "Its pixel size (" + pixel() + ") differs from that of most files (" + usual.pixel()
                        + "). Check its calibration."
                : "It has " + rest + ", but most files have " + usual.rest + ".";
    }

    private String pixel() {
        return voxel.isEmpty() ? "not recorded" : voxel;
    }
}
