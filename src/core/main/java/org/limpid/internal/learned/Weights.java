package org.limpid.internal.learned;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * The layers of a network in the order of their use, as src/training has written them into the jar.
 *
 * @param levels of resolution
 * @param run how many residual layers follow each other
 */
record Weights(int levels, int run, List<Layer> layers) {
    private static final Map<String, Weights> READ = new ConcurrentHashMap<>();

    static Weights named(String name) {
        return READ.computeIfAbsent(name + ".weights", Weights::read);
    }

    private static Weights read(String resource) {
        try (InputStream stream = Objects.requireNonNull(Weights.class.getResourceAsStream(resource), resource)) {
            ByteBuffer file = ByteBuffer.wrap(stream.readAllBytes());
            int levels = file.getInt();
            int run = file.getInt();
            int count = file.getInt();
            return new Weights(
                    levels,
                    run,
                    Stream.generate(() -> new Layer(file)).limit(count).toList());
        } catch (IOException e) {
            throw new IllegalStateException("Limpid's jar is damaged: " + resource + " cannot be read.", e);
        }
    }
}
