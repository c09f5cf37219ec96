package io.fevq.bench;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs a suite and prints a Markdown table. */
public final class Main {
    private static final String USAGE = """
            usage: fevq-bench/run codec|transforms|knapsack|nearest|shaping [--forks N] [--only REGEX] [JVM FLAG...]
                   fevq-bench/run rivals FOLDER [the same flags]
                   fevq-bench/run chart|models OUT.svg
                   fevq-bench/run package GRID.npy
                   fevq-bench/run command SCRATCH_FOLDER
                   fevq-bench/run table FOLDER""";

    /** This suite's name goes on with its folder, so that a fork can find it. */
    private static final String RIVALS = "rivals ";

    /** A job's forks so far. */
    private record Tally(
            double items, String quality, DoubleSummaryStatistics speeds, DoubleSummaryStatistics allocations) {
        void add(RunResult fork) {
            speeds.accept(fork.getPrimaryResult().getScore() * items / 1e6);
            Result<?> allocated = fork.getSecondaryResults().get("gc.alloc.rate.norm");
            allocations.accept(allocated == null ? Double.NaN : allocated.getScore());
        }
    }

    private Main() {}

    static Suite suite(String name) throws IOException {
        if (name.startsWith(RIVALS)) {
            return new RivalSuite(Path.of(name.substring(RIVALS.length())));
        }
        return switch (name) {
            case "codec" -> new CodecSuite();
            case "knapsack" -> new KnapsackSuite();
            case "transforms" -> new TransformSuite();
            case "nearest" -> new NearestSuite();
            case "shaping" -> new ShapingSuite();
            default -> throw new IllegalArgumentException(USAGE);
        };
    }

    /** Takes a suite's name, then flags. */
    public static void main(String[] args) throws Exception {
        Logger.getLogger("").setLevel(Level.SEVERE);
        if (args.length == 2 && args[0].equals("chart")) {
            Figures.chart(Path.of(args[1]));
        } else if (args.length == 2 && args[0].equals("table")) {
            Figures.table(Path.of(args[1]));
        } else if (args.length >= 2 && args[0].equals("rivals")) {
            args[1] = RIVALS + args[1];
            race(Arrays.copyOfRange(args, 1, args.length));
        } else if (args.length > 0) {
            race(args);
        } else {
            System.err.println(USAGE);
            System.exit(2);
        }
    }

    private static void race(String[] args) throws Exception {
        int forks = 5;
        String only = "";
        List<String> flags = new ArrayList<>(List.of("-Xmx6g"));
        for (Iterator<String> rest = Arrays.asList(args).listIterator(1); rest.hasNext(); ) {
            String word = rest.next();
            switch (word) {
                case "--forks" -> forks = Integer.parseInt(rest.next());
                case "--only" -> only = rest.next();
                default -> flags.add(word);
            }
        }
        race(args[0], forks, Pattern.compile(only), flags);
    }

    private static void race(String name, int forks, Pattern only, List<String> flags) throws Exception {
        Suite suite = suite(name);
        System.out.printf(
                "Java %s, %s, %d forks, %s%n%n", Runtime.version(), System.getProperty("os.arch"), forks, flags);
        System.out.printf(
                "| job | result | million %s a second | forks | most bytes allocated a run |%n|---|---|--:|--:|--:|%n",
                suite.unit());
        Map<String, Double> speeds = new HashMap<>();
        Map<String, Tally> tallies = new LinkedHashMap<>();
        for (String job : suite.jobs().keySet()) {
            try {
                if (only.matcher(job).find()) {
                    Job prepared = suite.prepare(job);
                    tallies.put(
                            job,
                            new Tally(
                                    prepared.items(),
                                    prepared.quality().call(),
                                    new DoubleSummaryStatistics(),
                                    new DoubleSummaryStatistics()));
                }
            } catch (UnsatisfiedLinkError absent) {
                System.out.printf("| %s | its library is not installed | | | |%n", job);
            }
        }
        // The jobs take turns, so that a machine whose speed drifts treats them alike.
        for (int fork = 0; fork < forks; fork++) {
            for (Map.Entry<String, Tally> job : tallies.entrySet()) {
                job.getValue().add(time(name, job.getKey(), flags));
            }
        }
        tallies.forEach((job, tally) -> {
            speeds.put(job, tally.speeds.getAverage());
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %s | %s | %s to %s | %,.0f |%n",
                    job,
                    tally.quality,
                    rounded(tally.speeds.getAverage()),
                    rounded(tally.speeds.getMin()),
                    rounded(tally.speeds.getMax()),
                    tally.allocations.getMax());
        });
        System.out.println();
        for (Suite.Ratio ratio : suite.ratios()) {
            double times =
                    speeds.getOrDefault(ratio.job(), Double.NaN) / speeds.getOrDefault(ratio.other(), Double.NaN);
            if (!Double.isNaN(times)) {
                double slowest =
                        Objects.requireNonNull(tallies.get(ratio.job())).speeds.getMin()
                                / Objects.requireNonNull(speeds.get(ratio.other()));
                System.out.printf(
                        "- %s: %s times the speed of %s (%s in its slowest fork)%n",
                        ratio.job(), rounded(times), ratio.other(), rounded(slowest));
            }
        }
    }

    private static RunResult time(String suite, String job, List<String> flags) throws RunnerException {
        List<String> jvm = new ArrayList<>(flags);
        if (!job.contains("scalar")) {
            jvm.add("--add-modules=jdk.incubator.vector");
        }
        return new Runner(new OptionsBuilder()
                        .include(Race.class.getName())
                        .param("suite", suite)
                        .param("job", job)
                        .forks(1)
                        .warmupIterations(1)
                        .warmupTime(TimeValue.milliseconds(500))
                        .measurementIterations(3)
                        .measurementTime(TimeValue.milliseconds(400))
                        .jvmArgs(jvm.toArray(String[]::new))
                        .addProfiler(GCProfiler.class)
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .runSingle();
    }

    static String rounded(double number) {
        return BigDecimal.valueOf(number).round(new MathContext(3)).toPlainString();
    }
}
