package io.fevq.python;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.FevqFile;
import java.io.InterruptedIOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/** What a call has to tell, for Python to fetch. Calls into Python from Java's threads would need its lock. Thread-safe. */
public final class Watch implements DoubleConsumer, FevqFile.LossListener {
    private final Set<String> warnings = new LinkedHashSet<>();
    private volatile double done;

    /** Starts with nothing done. */
    public Watch() {}

    static void checkInterrupt() throws InterruptedIOException {
        if (Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException("interrupted");
        }
    }

    @Override
    public void accept(double fraction) {
        done = fraction;
    }

    synchronized void warn(String warning) {
        warnings.add(warning);
    }

    /** Where a reader may leave its warnings. */
    public Consumer<String> listener() {
        return this::warn;
    }

    @Override
    public void lost(ArrayInfo array, long from, long to) {
        warn("rows " + from + ":" + to + " of " + array + " are lost");
    }

    /** The fraction of the work that is done. */
    public double done() {
        return done;
    }

    /** Returns the warnings so far, and forgets them. */
    public synchronized List<String> takeWarnings() {
        List<String> taken = List.copyOf(warnings);
        warnings.clear();
        return taken;
    }
}
