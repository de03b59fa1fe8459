package org.limpid.internal.imaging.psf;

import org.limpid.internal.grid.Grid;
import org.limpid.internal.grid.Rows;
import org.limpid.internal.grid.Shape;
import org.limpid.internal.grid.Voxel;
import org.limpid.internal.grid.Workers;

/** The PSF of a microscope as a function of aberrations that add to those of its optics. One caller at a time. */
public final class AberratedPsf {
    private final Microscope microscope;
    private final Voxel voxel;
    private final FineSampling lattice;
    private final FineSampling.Light light;

    /** Without aberrations, it is what the source samples. With them, the planes stay where they were. */
    public AberratedPsf(DiffractionPsf source, Shape shape, Voxel voxel, Workers workers) {
        microscope = source.microscope();
        this.voxel = voxel;
        lattice =
                new FineSampling(shape, voxel, microscope.period, source.positions(shape, voxel, done -> {}), workers);
        light = microscope.onLattice.apply(lattice);
    }

    /**
     * The PSF, of sum 1.
     *
     * @param waves the root mean square of each {@link Aberration}, by its index, in waves of the emitted light; for
     *     two photons, of the exciting light
     */
    public Grid with(double... waves) {
        Aberration[] aberrations = Aberration.values();
        Grid psf = lattice.pixels(light.under((u, v) -> {
            double path = 0;
            for (int i = 0; i < aberrations.length; i++) {
                path += waves[i] * aberrations[i].at(u, v);
            }
            return path * microscope.reference;
        }));
        Shape shape = psf.shape();
        for (int r = 0; r < shape.rows(); r++) {
            int slice = r / shape.ny() - shape.nz() / 2;
            Rows.scale(psf.row(r), (float) microscope.lit(slice * voxel.z()), psf.row(r));
        }
        // No value is zero, so that the support is the same for all aberrations.
        psf.rescale(1 / psf.sum(), 1e-20);
        return psf;
    }
}
