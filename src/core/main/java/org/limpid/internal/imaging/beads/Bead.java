package org.limpid.internal.imaging.beads;

import java.util.List;
import java.util.Optional;

/**
 * A bright object in an image of beads. Lengths are in samples, along x, y and z.
 *
 * @param height above its background, after a slight smoothing
 * @param widths at half maximum, as it was imaged; empty if it was left out
 * @param flaw why it was
 */
public record Bead(List<Double> centre, double height, List<Double> widths, Optional<BeadField.Flaw> flaw) {}
