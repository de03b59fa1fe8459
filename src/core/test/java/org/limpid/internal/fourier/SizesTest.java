package org.limpid.internal.fourier;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.TreeSet;
import org.junit.jupiter.api.Test;

class SizesTest {
    @Test
    void takesTheNextProductOfTwosThreesAndFivesThatIsEvenAlongY() {
        TreeSet<Integer> smooth = new TreeSet<>();
        for (int twos = 1; twos <= 2048; twos *= 2) {
            for (int threes = twos; threes <= 2048; threes *= 3) {
                for (int fives = threes; fives <= 2048; fives *= 5) {
                    smooth.add(fives);
                }
            }
        }
        for (int n = 1; n <= 2048; n++) {
            int even = smooth.tailSet(n).stream()
                    .filter(size -> size % 2 == 0)
                    .findFirst()
                    .orElseThrow();
            assertThat(new int[] {Sizes.atLeast(n, 0), Sizes.atLeast(n, 1), Sizes.atLeast(n, 2)})
                    .containsExactly(smooth.ceiling(n), even, smooth.ceiling(n));
        }
    }
}
