package org.limpid.internal.tune;

import org.limpid.internal.term.PriorModel;

/**
 * One solve of the search, on the pixels that were not held out.
 *
 * @param loss the mean over the held-out pixels
 */
public record Trial(PriorModel prior, double weight, double loss) {}
