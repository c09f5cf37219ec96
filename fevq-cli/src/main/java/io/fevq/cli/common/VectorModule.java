package io.fevq.cli.common;

import io.fevq.codec.ArraySource;
import io.fevq.codec.Compressor;
import io.fevq.codec.Dataset;
import java.io.File;
import org.jspecify.annotations.Nullable;

/**
 * Loads the Vector API's module into the running JVM. The usual {@code --add-modules} flag prints an incubator warning
 * on every run and switches off the JVM's archived start-up state; this is how the JDK loads its own optional modules,
 * and the jar's manifest opens the way to it. Where it fails, the codec falls back to its scalar kernels and says so.
 */
public final class VectorModule {
    /** The codec runs jobs with fewer values on its scalar kernels anyway. */
    private static final long WORTH_LOADING = 1 << 17;

    private static final long HEAD_START_BYTES = 4 << 20;

    private static volatile @Nullable Thread headStart;

    private VectorModule() {}

    /** Reading the flags takes a fifth of a second. If a large file follows the command, another thread loads the kernels meanwhile. */
    public static void takeHeadStart(String[] args) {
        if (args.length > 1 && args[0].endsWith("compress") && new File(args[1]).length() >= HEAD_START_BYTES) {
            Thread thread = new Thread(
                    () -> {
                        load();
                        Compressor.kernels();
                    },
                    "fevq-head-start");
            thread.setDaemon(true);
            // Whatever fails here fails again in the work, which reports it.
            thread.setUncaughtExceptionHandler((failed, fault) -> {});
            thread.start();
            headStart = thread;
        }
    }

    /** The work waits, so that no two threads initialize the same classes. */
    static void awaitHeadStart() {
        try {
            Thread thread = headStart;
            if (thread != null) {
                thread.join();
            }
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
        }
    }

    public static void loadFor(Dataset dataset) {
        long values = 0;
        for (ArraySource array : dataset.arrays()) {
            values += array.info().values();
        }
        if (values >= WORTH_LOADING || System.getenv("FEVQ_KERNELS") != null) {
            load();
        }
    }

    public static void load() {
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, "jdk.incubator.vector");
        } catch (ReflectiveOperationException unavailable) {
            // FEVQ_JAVA_OPTS can still add the module.
        }
    }
}
