package org.limpid.restore;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.limpid.testing.Runs;

/** Runs a test once with each of {@link Runs#recipes()}. */
@Retention(RetentionPolicy.RUNTIME)
@ParameterizedTest(name = "{0}")
@MethodSource("org.limpid.testing.Runs#recipes")
@interface ForEachRecipe {}
