package io.fevq.cli.output;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Dataset;
import java.io.Console;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import java.util.function.LongConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar on standard error that appears only on a terminal, and only once the work has taken a while. */
public final class Bar implements DoubleConsumer, AutoCloseable {
    private static final long PATIENCE_NANOS = 1_000_000_000L;
    private static final int STEPS = 100;

    private final String task;
    private final long start = System.nanoTime();
    private @Nullable ProgressBar bar;
    private boolean decided;

    public Bar(String task) {
        this.task = task;
    }

    /** Shows the fraction done. */
    @Override
    public synchronized void accept(double done) {
        if (!decided && System.nanoTime() - start > PATIENCE_NANOS && done < 0.9) {
            decided = true;
            bar = !isTerminal()
                    ? null
                    : new ProgressBarBuilder()
                            .setTaskName(task)
                            .setInitialMax(STEPS)
                            .setStyle(ProgressBarStyle.ASCII)
                            .setUpdateIntervalMillis(200)
                            .startsFrom((long) (done * STEPS), Duration.ofNanos(System.nanoTime() - start))
                            .clearDisplayOnFinish()
                            .build();
        }
        if (bar != null) {
            bar.stepTo((long) (done * STEPS));
        }
    }

    /** From Java 22 on there can be a console without a terminal, and a method that tells. */
    private static boolean isTerminal() {
        Console console = System.console();
        try {
            return console != null
                    && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException older) {
            return true;
        }
    }

    /** The seconds since the work began. */
    public double seconds() {
        return (double) (System.nanoTime() - start) / 1e9;
    }

    /** A view of a dataset that moves the bar as its arrays are written out. */
    public Dataset following(Dataset dataset) {
        double total = 1
                + (double) dataset.arrays().stream()
                        .mapToLong(array -> array.info().bytes())
                        .sum();
        AtomicLong done = new AtomicLong();
        List<ArraySource> arrays = new ArrayList<>(dataset.arrays());
        arrays.replaceAll(array -> new Followed(array, count -> accept((double) done.addAndGet(count) / total)));
        return new Dataset(arrays, dataset.metadata());
    }

    private record Followed(ArraySource array, LongConsumer counter) implements ArraySource {
        @Override
        public ArrayInfo info() {
            return array.info();
        }

        @Override
        public void read(long position, byte[] into, int offset, int length) throws IOException {
            array.read(position, into, offset, length);
            counter.accept(length);
        }

        @Override
        public void transferTo(long position, long length, OutputStream out) throws IOException {
            array.transferTo(position, length, new FilterOutputStream(out) {
                @Override
                public void write(byte[] bytes, int offset, int count) throws IOException {
                    this.out.write(bytes, offset, count);
                    counter.accept(count);
                }
            });
        }
    }

    @Override
    public synchronized void close() {
        if (bar != null) {
            bar.close();
        }
    }
}
