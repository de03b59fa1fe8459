package org.limpid.io.internal.file;

import java.beans.Expression;
import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;

/** An object or a class of a library that Limpid is not built against, because of its licence or as it is not on Maven Central. */
public record Foreign(Object value) {
    public static Optional<Foreign> type(ClassLoader loader, String name) {
        try {
            return Optional.of(new Foreign(Class.forName(name, false, loader)));
        } catch (ClassNotFoundException e) {
            return Optional.empty();
        }
    }

    /** Calls a public method; of a class, a static one or "new". What that throws is the cause of an IllegalStateException. */
    public Foreign call(String method, Object... arguments) {
        Object[] plain = Arrays.stream(arguments)
                .map(argument -> argument instanceof Foreign other ? other.value : argument)
                .toArray();
        try {
            return new Foreign(new Expression(value, method, plain).getValue());
        } catch (Exception e) {
            Throwable cause = e instanceof InvocationTargetException ? e.getCause() : e;
            if (cause instanceof OutOfMemoryError lack) {
                throw lack;
            }
            throw new IllegalStateException(
                    Objects.toString(cause.getMessage(), cause.getClass().getSimpleName()), cause);
        }
    }

    public <T> T as(Class<T> type) {
        return type.cast(value);
    }

    public int whole() {
        return as(Number.class).intValue();
    }

    public double real() {
        return as(Number.class).doubleValue();
    }

    public boolean isTrue() {
        return as(Boolean.class);
    }

    /** Empty for null. */
    public String text() {
        return Objects.toString(value, "");
    }
}
