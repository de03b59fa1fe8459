package org.limpid.plugins.internal.entry;

/** The classes of this package are all that a host loads unasked. They are compiled for Java 8, and go further only on a Java that can load the rest. */
final class JavaVersion {
    /** That of the class files of Java 17. */
    private static final double NEEDED = 61;

    private JavaVersion() {}

    static boolean suffices() {
        return Double.parseDouble(System.getProperty("java.class.version")) >= NEEDED;
    }

    static String refusal() {
        return "Limpid needs Java 17 or later, and this is Java " + System.getProperty("java.version")
                + ".\nInstall a current Fiji from fiji.sc, which brings its own Java.\nHelp > Update does not renew the Java of an older Fiji.";
    }
}
