package io.fevq.codec.kernel;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;

/** Picks the kernels. The vector ones are loaded by name, so nothing links against their module unless it is there. */
public final class KernelChoice {
    /** Until this many values have passed, plain loops finish sooner than the JIT can compile the vector ones. */
    private static final long WARM_UP_VALUES = 1 << 20;

    private static final String REQUEST = Objects.requireNonNullElse(System.getenv("FEVQ_KERNELS"), "");
    private static final AtomicLong WORK = new AtomicLong();

    private KernelChoice() {}

    static Kernels forWork(long values) {
        boolean warm = WORK.get() >= WARM_UP_VALUES || WORK.addAndGet(values) >= WARM_UP_VALUES;
        return warm || REQUEST.equals("vector") ? best() : ScalarKernels.INSTANCE;
    }

    /** The fastest kernels this JVM can run. */
    public static Kernels best() {
        return Loaded.CHOICE.kernels;
    }

    /** The name of {@link #best}, with the reason when they are the scalar ones. */
    public static String describe() {
        return best().name() + Loaded.CHOICE.reason;
    }

    private record Loaded(Kernels kernels, String reason) {
        static final Loaded CHOICE = load();

        private static Loaded load() {
            if (REQUEST.equals("scalar")) {
                return refused("FEVQ_KERNELS=scalar");
            }
            String vm = System.getProperty("java.vm.info", "");
            if (vm.contains("interpreted") || vm.contains("emulated-client")) {
                return refused("the optimizing compiler is off");
            }
            try {
                Kernels.class
                        .getModule()
                        .addReads(Class.forName("jdk.incubator.vector.Vector").getModule());
                Class<? extends Kernels> vector = Class.forName(Kernels.class.getPackageName() + ".VectorKernels")
                        .asSubclass(Kernels.class);
                return new Loaded(vector.getDeclaredConstructor().newInstance(), "");
            } catch (ClassNotFoundException absent) {
                return refused("start Java with --add-modules jdk.incubator.vector for the vector kernels");
            } catch (ReflectiveOperationException | LinkageError unusable) {
                return refused("the vector kernels cannot run here: " + unusable.getCause());
            }
        }

        private static Loaded refused(String reason) {
            return new Loaded(ScalarKernels.INSTANCE, " (" + reason + ")");
        }
    }
}
