package io.fevq.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;

/** Jobs that are timed in one run, and the ratios between them that matter. */
abstract class Suite {
    private final Map<String, Callable<Job>> jobs = new LinkedHashMap<>();
    private final List<Ratio> ratios = new ArrayList<>();

    /** How many times as fast the first job is as the second. */
    record Ratio(String job, String other) {}

    /** What the jobs' items are. */
    abstract String unit();

    /** A job whose name holds "scalar" runs without the vector module. */
    final void job(String name, Callable<Job> setUp) {
        jobs.put(name, setUp);
    }

    final void ratio(String job, String other) {
        ratios.add(new Ratio(job, other));
    }

    final Map<String, Callable<Job>> jobs() {
        return jobs;
    }

    final List<Ratio> ratios() {
        return ratios;
    }

    final Job prepare(String name) throws Exception {
        return Objects.requireNonNull(jobs.get(name), name).call();
    }
}
