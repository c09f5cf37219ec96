package io.fevq.codec.stream;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Runs numbered tasks on several threads and delivers their results in order. Each thread owns one worker and holds at
 * most one result, so memory is bounded and the output does not depend on the number of threads.
 */
public final class Pipeline {
    /** One thread's buffers and work. */
    public interface Worker {
        void work(long task) throws IOException;

        /** Hands on the last task's result. Called in task order, by one thread at a time. */
        void deliver() throws IOException;
    }

    /** Makes a thread's worker. */
    public interface Hiring {
        Worker hire() throws IOException;
    }

    private final long tasks;
    private final Hiring hiring;
    private final AtomicLong next = new AtomicLong();
    private volatile long turn;
    private volatile boolean stopped;
    private @Nullable Throwable failure;

    private Pipeline(long tasks, Hiring hiring) {
        this.tasks = tasks;
        this.hiring = hiring;
    }

    /**
     * Runs the tasks, on the calling thread among others, and throws the fault of the earliest that failed.
     *
     * @param workerBytes about how much memory a worker needs; fewer threads run if the heap is small
     */
    public static void run(long tasks, int threads, long workerBytes, Hiring hiring) throws IOException {
        long affordable = Runtime.getRuntime().maxMemory() / 3 / workerBytes;
        Pipeline pipeline = new Pipeline(tasks, hiring);
        List<Thread> helpers = new ArrayList<>();
        for (long i = Math.min(Math.min(threads, tasks), affordable); i > 1; i--) {
            Thread helper = new Thread(pipeline::serve, "fevq-worker");
            helper.setDaemon(true);
            helper.start();
            helpers.add(helper);
        }
        pipeline.serve();
        pipeline.finish(helpers);
    }

    private void serve() {
        Worker worker = null;
        try {
            for (long task = next.getAndIncrement(); task < tasks && !stopped; task = next.getAndIncrement()) {
                worker = worker != null ? worker : hiring.hire();
                try {
                    worker.work(task);
                } finally {
                    awaitTurn(task);
                }
                if (!stopped) {
                    worker.deliver();
                    pass(task + 1);
                }
            }
        } catch (IOException | RuntimeException | Error fault) {
            stop(fault);
        }
    }

    private void awaitTurn(long task) {
        // The task ahead usually ends within microseconds, and sleeping would take longer than that.
        for (int spin = 0; spin < 2000 && turn != task; spin++) {
            Thread.onSpinWait();
        }
        synchronized (this) {
            try {
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
                while (turn != task && !stopped) {
                    wait();
                }
            } catch (InterruptedException interrupt) {
                Thread.currentThread().interrupt();
                stop(new InterruptedIOException("interrupted"));
            }
        }
    }

    private synchronized void pass(long task) {
        turn = task;
        notifyAll();
    }

    private synchronized void stop(Throwable fault) {
        failure = failure != null ? failure : fault;
        stopped = true;
        notifyAll();
    }

    /** Waits for the helpers whatever happens, since they may still be writing to the caller's stream. */
    private void finish(List<Thread> helpers) throws IOException {
        boolean interrupted = false;
        for (Thread helper : helpers) {
            while (helper.isAlive()) {
                try {
                    helper.join();
                } catch (InterruptedException interrupt) {
                    interrupted = true;
                }
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        if (failure instanceof IOException fault) {
            throw fault;
        } else if (failure instanceof RuntimeException fault) {
            throw fault;
        } else if (failure instanceof Error fault) {
            throw fault;
        }
    }
}
