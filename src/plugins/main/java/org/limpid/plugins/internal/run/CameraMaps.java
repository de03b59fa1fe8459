package org.limpid.plugins.internal.run;

import ij.ImagePlus;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.real.FloatType;
import org.limpid.internal.imaging.faults.RepairSettings;
import org.limpid.io.internal.imagej.Hyperstack;
import org.limpid.plugins.internal.report.Report;
import org.limpid.restore.BadInputException;
import org.limpid.restore.Deconvolution;
import org.limpid.restore.Repair;

/** The camera's maps for one channel of an image, each with one channel for all or one for each. A map is null if it is not given. */
public record CameraMaps(ImagePlus image, ImagePlus flat, ImagePlus dark, ImagePlus darkVariance, Repair repair) {
    /** Records what departs from the defaults. */
    public static void describe(PerChannel<CameraMaps> maps, Report report) {
        if (maps.values().stream().allMatch(own -> own.repair == Repair.NONE)) {
            report.describe("repair", Repair.NONE.toString());
        }
        describe("flat", maps.map(CameraMaps::flat), report);
        describe("dark", maps.map(CameraMaps::dark), report);
        describe("dark-variance", maps.map(CameraMaps::darkVariance), report);
    }

    private static void describe(String name, PerChannel<ImagePlus> maps, Report report) {
        List<String> titles = maps.values().stream()
                .filter(Objects::nonNull)
                .map(ImagePlus::getTitle)
                .distinct()
                .toList();
        if (!titles.isEmpty()) {
            report.describe(name, String.join(";", titles));
        }
    }

    /** The channel is counted from 0. */
    RepairSettings addedTo(RepairSettings settings, int channel) {
        RepairSettings withFlat =
                read(flat, "flat", channel).map(settings::withFlat).orElse(settings);
        RepairSettings withDark =
                read(dark, "dark", channel).map(withFlat::withDark).orElse(withFlat);
        return read(darkVariance, "dark-variance", channel)
                .map(withDark::withDarkVariance)
                .orElse(withDark);
    }

    void addTo(Deconvolution.Builder settings, int channel) {
        read(flat, "flat", channel).ifPresent(settings::flat);
        read(dark, "dark", channel).ifPresent(settings::dark);
        read(darkVariance, "dark-variance", channel).ifPresent(settings::darkVariance);
    }

    private Optional<Img<FloatType>> read(ImagePlus map, String name, int channel) {
        return Optional.ofNullable(map).map(Hyperstack::new).map(own -> {
            if (own.frames() > 1) {
                throw new BadInputException(
                        name + " has " + own.frames()
                                + " time points, but a camera's map is one image. Project them first (Image > Stacks > Z Project).");
            }
            own.requireFit(new Hyperstack(image).channels(), 1, name);
            return own.volume(channel, 0);
        });
    }
}
