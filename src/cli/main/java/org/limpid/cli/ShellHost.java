package org.limpid.cli;

import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;
import org.limpid.plugins.internal.host.Host;
import org.limpid.plugins.internal.host.TimeLeft;

/** Reports on standard error: progress as a bar in a terminal, and as a line now and then in a log file. */
final class ShellHost implements Host {
    private static final int WIDTH = 40;
    private static final long LOG_INTERVAL = TimeUnit.SECONDS.toNanos(10);

    private final PrintWriter err;
    private final boolean terminal;
    private final TimeLeft left = new TimeLeft();
    private long loggedAt = System.nanoTime();
    private String bar = "";

    ShellHost(PrintWriter err, boolean terminal) {
        this.err = err;
        this.terminal = terminal;
    }

    @Override
    public void progress(double fraction) {
        int filled = (int) (WIDTH * fraction);
        String line = "[" + "#".repeat(filled) + ".".repeat(WIDTH - filled) + "] " + left.words(fraction);
        if (terminal && !line.equals(bar)) {
            err.print("\r" + line + " ".repeat(Math.max(0, bar.length() - line.length())));
            bar = line;
            err.flush();
        } else if (!terminal && System.nanoTime() - loggedAt > LOG_INTERVAL) {
            loggedAt = System.nanoTime();
            err.println(line);
        }
    }

    @Override
    public void note(String message) {
        clearBar();
        err.println(message);
    }

    @Override
    public void warn(String message) {
        note("Warning: " + message);
    }

    void fail(String message) {
        note("limpid: " + message);
    }

    void clearBar() {
        if (!bar.isEmpty()) {
            err.print("\r" + " ".repeat(bar.length()) + "\r");
            bar = "";
        }
        err.flush();
    }
}
