package org.limpid.internal.fourier;

/** The transform lengths that the engine has: 2^a 3^b 5^c. */
public final class Sizes {
    private Sizes() {}

    static boolean isSmooth(int n) {
        int rest = n;
        for (int factor = 2; factor <= 5; factor++) {
            while (rest > 1 && rest % factor == 0) {
                rest /= factor;
            }
        }
        return rest == 1;
    }

    /** The shortest transform along an axis that holds n samples. The real transform runs along y and is even. */
    public static int atLeast(int n, int axis) {
        int size = n;
        while (!isSmooth(size) || (axis == 1 && size % 2 == 1)) {
            size++;
        }
        return size;
    }
}
