/** Fits a computed PSF to an image, and judges any PSF, from Fourier transforms of a bounded sample. */
package org.limpid.internal.imaging.refine;
