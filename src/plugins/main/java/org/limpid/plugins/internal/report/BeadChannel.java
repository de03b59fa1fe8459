package org.limpid.plugins.internal.report;

import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.imaging.beads.BeadAverage;
import org.limpid.internal.imaging.psf.OpticalParameter;
import org.limpid.internal.imaging.psf.Widths;
import org.limpid.io.internal.imagej.VoxelSize;

/**
 * What the beads of one channel show.
 *
 * @param channel counted from 1
 * @param voxel in nanometres; empty if lengths are in voxels
 * @param theory the widths of the PSF that the optics give, along x, y and z; empty if they are not known
 * @param projection of the image, with so many pixels binned along each side
 */
public record BeadChannel(
        int channel,
        BeadAverage.Measured measured,
        Optional<VoxelSize> voxel,
        List<Double> theory,
        List<String> remarks,
        Grid projection,
        int bin) {
    public int axes() {
        return measured.psf().shape().nz() > 1 ? Shape.AXES : 2;
    }

    public String unit() {
        return voxel.isPresent() ? "nm" : "voxels";
    }

    public double side(int axis) {
        return voxel.map(
                        size -> List.of(size.x(), size.y(), size.depthOrWidth()).get(axis))
                .orElse(1.0);
    }

    /** That of the PSF. */
    public double width(int axis) {
        return Widths.of(measured.psf(), axis) * side(axis);
    }

    /** Of the widths of the single beads that were taken. */
    public DescriptiveStatistics spread(int axis) {
        return new DescriptiveStatistics(measured.objects().stream()
                .filter(bead -> bead.flaw().isEmpty())
                .mapToDouble(bead -> bead.widths().get(axis) * side(axis))
                .filter(Double::isFinite)
                .toArray());
    }

    /** A figure along each axis, such as "210 x 214 x 560". */
    public String alongAxes(IntToDoubleFunction figure, int digits) {
        return IntStream.range(0, axes())
                .mapToObj(axis -> OpticalParameter.text(figure.applyAsDouble(axis), digits))
                .collect(Collectors.joining(" x "));
    }
}
