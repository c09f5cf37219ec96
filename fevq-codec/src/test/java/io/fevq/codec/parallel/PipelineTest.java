package io.fevq.codec.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PipelineTest {
    private final List<Long> delivered = new ArrayList<>();
    private final AtomicInteger hired = new AtomicInteger();

    private interface Work {
        void run(long task) throws IOException;
    }

    private void run(int tasks, int threads, Work work) throws IOException {
        Pipeline.run(tasks, threads, 1, () -> {
            hired.incrementAndGet();
            return new Pipeline.Worker() {
                private long last;

                @Override
                public void work(long task) throws IOException {
                    work.run(task);
                    last = task;
                }

                @Override
                public void deliver() {
                    delivered.add(last);
                }
            };
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7})
    void resultsArriveInOrderFromFewWorkers(int threads) throws IOException {
        run(3000, threads, task -> Thread.yield());
        assertThat(delivered).isEqualTo(LongStream.range(0, 3000).boxed().toList());
        assertThat(hired).hasValueBetween(1, 3 * threads);
    }

    @Test
    void theEarliestFaultWinsThoughALaterOneCameFirst() {
        Semaphore laterFailed = new Semaphore(0);
        assertThatThrownBy(() -> run(100, 2, task -> {
                    if (task == 5) {
                        laterFailed.acquireUninterruptibly();
                    } else if (task == 7) {
                        laterFailed.release();
                    } else {
                        return;
                    }
                    throw new IOException("task " + task);
                }))
                .hasMessage("task 5");
        assertThat(delivered).containsExactly(0L, 1L, 2L, 3L, 4L);
    }

    @Test
    void anInterruptStopsTheRunAndStaysSet() {
        assertThatThrownBy(() -> run(100, 1, task -> Thread.currentThread().interrupt()))
                .isInstanceOf(InterruptedIOException.class);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(delivered).containsExactly(0L);
    }

    @SuppressWarnings("unchecked")
    private static <T extends Throwable> void throwUndeclared(Throwable fault) throws T {
        throw (T) fault;
    }

    @Test
    void anUndeclaredCheckedExceptionFailsTheRun() {
        assertThatThrownBy(() -> run(100, 2, task -> PipelineTest.<IOException>throwUndeclared(new TimeoutException())))
                .isInstanceOf(IOException.class)
                .hasCauseInstanceOf(TimeoutException.class);
    }
}
