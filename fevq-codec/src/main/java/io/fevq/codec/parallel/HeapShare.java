package io.fevq.codec.parallel;

import java.io.InterruptedIOException;

/**
 * A claim on the part of the heap that all of fevq's calls share, so that many at once need no more memory than a few. It only counts; the claimant allocates.
 */
public final class HeapShare implements AutoCloseable {
    /** The rest is the caller's: the arrays themselves, and room for the collector. */
    private static final long TOTAL = Runtime.getRuntime().maxMemory() / 3;

    /** A call may be waiting for the output of one that waits here, so after this long without any release a claim is granted anyway. */
    private static final long PATIENCE_MILLIS = 20_000;

    private static final Object LOCK = new Object();

    /** How many claims the thread holds. One that holds any never waits, since it could be waiting for itself. */
    private static final ThreadLocal<int[]> HELD = ThreadLocal.withInitial(() -> new int[1]);

    private static long claimed;
    private static long releases;

    private final long bytes;

    private HeapShare(long bytes) {
        this.bytes = bytes;
        claimed += bytes;
        HELD.get()[0]++;
    }

    /** Claims at least the first size and as much of the second as is free, waiting for other calls to end if need be. */
    public static HeapShare claim(long least, long most) throws InterruptedIOException {
        synchronized (LOCK) {
            try {
                for (long seen = -1;
                        HELD.get()[0] == 0 && claimed > 0 && claimed + least > TOTAL && seen != releases; ) {
                    seen = releases;
                    LOCK.wait(PATIENCE_MILLIS);
                }
            } catch (InterruptedException interrupt) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException("interrupted");
            }
            return new HeapShare(Math.max(least, Math.min(most, TOTAL - claimed)));
        }
    }

    /** Marks a new thread as working under another's claim. */
    static void join() {
        HELD.get()[0]++;
    }

    public long bytes() {
        return bytes;
    }

    @Override
    public void close() {
        synchronized (LOCK) {
            claimed -= bytes;
            releases++;
            HELD.get()[0]--;
            LOCK.notifyAll();
        }
    }
}
