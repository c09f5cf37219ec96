package io.fevq.cli.common;

import io.fevq.codec.ArraySource;
import io.fevq.codec.Dataset;

/**
 * Loads the Vector API's module into the running JVM. The usual {@code --add-modules} flag prints an incubator warning
 * on every run and switches off the JVM's archived start-up state; this is how the JDK loads its own optional modules,
 * and the jar's manifest opens the way to it. Where it fails, the codec falls back to its scalar kernels and says so.
 */
public final class VectorModule {
    /** The codec runs jobs with fewer values on its scalar kernels anyway. */
    private static final long WORTH_LOADING = 1 << 17;

    private VectorModule() {}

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
