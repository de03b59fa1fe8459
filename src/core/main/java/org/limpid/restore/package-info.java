/**
 * Limpid's Java API: settings in, a restored ImgLib2 image out. Start at {@link org.limpid.restore.Deconvolution}.
 *
 * <p>What is public here keeps working in later releases. Packages named {@code internal} may change at any time.
 */
package org.limpid.restore;
