package org.bimm.cli;

import java.util.Optional;
import org.bimm.Progress;

/** One line on the terminal that shows how far a long run has come, and is wiped at the end. Short runs show nothing. */
final class ProgressLine implements Progress, AutoCloseable {
    private static final long QUIET_NANOS = 1_000_000_000;
    private static final long REDRAW_NANOS = 100_000_000;
    private static final int BAR = 20;
    private static final String WIPE = "\r" + " ".repeat(72) + "\r";

    private final Terminal terminal;
    private long nextDraw = System.nanoTime() + QUIET_NANOS;

    // The stage last heard of and its count, and the time and the count at which it began or came back.
    private String lastStage = "";
    private int lastDone;
    private long stageStart;
    private int firstDone;

    private boolean shown;

    ProgressLine(Terminal terminal) {
        this.terminal = terminal;
    }

    /** The launcher knows whether standard error is a terminal. Without it, Java can tell only for input and output. */
    static boolean isWatched() {
        String told = System.getProperty("bimm.terminal");
        return told != null
                ? told.equals("true")
                : Runtime.version().feature() < 22
                        && Optional.ofNullable(System.console()).isPresent();
    }

    @Override
    public void update(String stage, int done, int total) {
        long now = System.nanoTime();
        if (!stage.equals(lastStage) || done != lastDone + 1) {
            stageStart = now;
            firstDone = done;
        }
        lastStage = stage;
        lastDone = done;
        if (!terminal.interactive() || now < nextDraw || done == firstDone) {
            return;
        }
        nextDraw = now + REDRAW_NANOS;
        long left = Math.round((now - stageStart) / 1e9 * (total - done) / (done - firstDone));
        int filled = (int) ((long) BAR * done / total);
        terminal.err()
                .print(WIPE + stage + " [" + "#".repeat(filled) + ".".repeat(BAR - filled) + "] " + 100L * done / total
                        + "%, " + (left < 100 ? left + " s" : Math.round(left / 60.0) + " min") + " left");
        terminal.err().flush();
        shown = true;
    }

    @Override
    public void close() {
        if (shown) {
            terminal.err().print(WIPE);
            terminal.err().flush();
        }
    }
}
