package org.limpid.plugins.internal.run;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;

/** A value for each chosen channel. Channels are counted from 0. */
public record PerChannel<T>(Channels channels, List<T> values) {
    public static <T> PerChannel<T> of(Channels channels, IntFunction<T> value) {
        return new PerChannel<>(
                channels, channels.chosen().stream().map(value::apply).toList());
    }

    public T get(int channel) {
        return values.get(channels.chosen().indexOf(channel));
    }

    public T first() {
        return values.get(0);
    }

    public <R> PerChannel<R> map(Function<T, R> function) {
        return of(channels, channel -> function.apply(get(channel)));
    }
}
