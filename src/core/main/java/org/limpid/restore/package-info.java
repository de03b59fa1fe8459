/**
 * Limpid's Java API: settings in, a restored ImgLib2 image out. Start at {@link org.limpid.restore.Deconvolution}.
 *
 * <p>What is public here keeps working in later releases. Packages named {@code internal} may change at any time.
 *
 * <p>A release may add classes, methods and constants of enums, and default methods to interfaces. So store a constant by
 * its name, not by its ordinal, and give a switch over an enum a default. No serial form is kept between releases.
 */
package org.limpid.restore;
