package org.limpid.io.internal.imagej;

import ij.ImagePlus;

/** The least and the greatest finite value of each channel, both counting zero in, as a range to display. */
public final class DisplayRanges {
    public final float[] least;
    public final float[] most;

    public DisplayRanges(int channels) {
        least = new float[channels];
        most = new float[channels];
    }

    public void add(int channel, float... values) {
        for (float value : values) {
            if (Float.isFinite(value)) {
                least[channel] = Math.min(least[channel], value);
                most[channel] = Math.max(most[channel], value);
            }
        }
    }

    ImagePlus display(ImagePlus image) {
        int[] position = {image.getC(), image.getZ(), image.getT()};
        for (int c = least.length - 1; c >= 0; c--) {
            image.setPositionWithoutUpdate(c + 1, 1, 1);
            image.setDisplayRange(least[c], most[c] > least[c] ? most[c] : least[c] + 1);
        }
        image.setPositionWithoutUpdate(position[0], position[1], position[2]);
        return image;
    }
}
