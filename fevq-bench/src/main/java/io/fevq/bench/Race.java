package io.fevq.bench;

import java.util.concurrent.Callable;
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

    private Callable<?> work = () -> 0;

    /** Prepares the job, outside the timing. */
    @Setup
    public void prepare() throws Exception {
        work = Main.suite(suite).prepare(job).work();
    }

    /** Runs the job once. */
    @Benchmark
    public Object run() throws Exception {
        return work.call();
    }
}
