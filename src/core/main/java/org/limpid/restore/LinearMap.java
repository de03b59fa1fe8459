package org.limpid.restore;

/**
 * A linear measurement K of an image, such as the projections of a tomograph. An image is an array with x running
 * fastest. Both methods get an output full of zeros, and must leave their input unchanged.
 */
public interface LinearMap {
    /** Sets data to K image. */
    void apply(float[] image, float[] data);

    /** Sets image to K' data, where the dot product of K x with y equals that of x with K' y. */
    void applyAdjoint(float[] data, float[] image);
}
