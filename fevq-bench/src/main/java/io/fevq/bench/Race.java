package io.fevq.bench;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The one JMH benchmark: it runs whichever job it is told to. */
@State(Scope.Benchmark)
public class Race {
    @Param("codec")
    String suite = "";

    @Param("encode fevq default")
    String job = "";

    /** The compiler counts as done once it works for under this many milliseconds in a second. */
    private static final int QUIET_MILLIS = 60;

    /** A compilation is counted only when it ends, so one quiet second may hide a long one. */
    private static final int QUIET_SECONDS = 2;

    private static final int MOST_SECONDS = 15;

    private Callable<?> work = () -> 0;

    /** Prepares the job, and runs it until it is compiled. That takes longest when a job's threads leave the compiler no core. */
    @Setup
    public void prepare() throws Exception {
        work = Main.suite(suite).prepare(job).work();
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        for (int second = 0, quiet = 0; second < MOST_SECONDS && quiet < QUIET_SECONDS; second++) {
            long before = compiler.getTotalCompilationTime();
            long start = System.nanoTime();
            do {
                work.call();
            } while (System.nanoTime() - start < TimeUnit.SECONDS.toNanos(1));
            quiet = compiler.getTotalCompilationTime() - before < QUIET_MILLIS ? quiet + 1 : 0;
        }
    }

    /** Runs the job once. */
    @Benchmark
    public Object run() throws Exception {
        return work.call();
    }
}
