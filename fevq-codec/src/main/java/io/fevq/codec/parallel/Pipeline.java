package io.fevq.codec.parallel;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Runs numbered tasks on several threads and delivers their results in order. Each thread owns a few workers and each worker holds
 * at most one result, so memory is bounded and the output does not depend on the number of threads.
 */
public final class Pipeline {
    /** With results in hand a thread can work on while a slower one finishes the task ahead of them. */
    private static final int WORKERS_PER_THREAD = 3;

    /** The buffers for one task at a time, and its work. */
    public interface Worker {
        void work(long task) throws IOException;

        /** Hands on the last task's result. Called in task order, by one thread at a time. */
        void deliver() throws IOException;
    }

    /** Makes a worker. */
    public interface Hiring {
        Worker hire() throws IOException;
    }

    /** A finished task, and the idle workers of its thread, to which the worker returns. */
    private record Result(Worker worker, Deque<Worker> home) {}

    private final Hiring hiring;
    private final long workersPerThread;
    private final AtomicLong next = new AtomicLong();
    private final Map<Long, Result> waiting = new HashMap<>();

    /** The number of tasks, or the earliest one that failed. */
    private volatile long end;

    private long turn;
    private @Nullable Throwable failure;

    private Pipeline(long tasks, long workersPerThread, Hiring hiring) {
        end = tasks;
        this.workersPerThread = workersPerThread;
        this.hiring = hiring;
    }

    /**
     * Runs the tasks, on the calling thread among others, and throws the fault of the earliest that failed.
     *
     * @param workerBytes about how much memory a worker needs; fewer run if the heap is small or other calls hold it
     */
    public static void run(long tasks, int threads, long workerBytes, Hiring hiring) throws IOException {
        long wanted = Math.min(tasks, (long) threads * WORKERS_PER_THREAD);
        try (HeapShare share = HeapShare.claim(workerBytes, wanted * workerBytes)) {
            runWith(share.bytes() / workerBytes, tasks, threads, hiring);
        }
    }

    private static void runWith(long affordable, long tasks, int threads, Hiring hiring) throws IOException {
        long running = Math.max(1, Math.min(Math.min(threads, tasks), affordable));
        Pipeline pipeline = new Pipeline(tasks, Math.min(WORKERS_PER_THREAD, affordable / running), hiring);
        List<Thread> helpers = new ArrayList<>();
        for (long i = 1; i < running; i++) {
            Thread helper = new Thread(
                    () -> {
                        HeapShare.join();
                        pipeline.serve();
                    },
                    "fevq-worker");
            helper.setDaemon(true);
            try {
                helper.start();
            } catch (OutOfMemoryError noMoreThreads) {
                break;
            }
            helpers.add(helper);
        }
        pipeline.serve();
        pipeline.finish(helpers);
    }

    private void serve() {
        Deque<Worker> idle = new ArrayDeque<>();
        for (int hired = 0; ; ) {
            Worker worker = takeIdle(idle, hired == workersPerThread);
            long task = next.getAndIncrement();
            if (task >= end) {
                return;
            }
            try {
                if (worker == null) {
                    worker = hiring.hire();
                    hired++;
                }
                worker.work(task);
                Result result = new Result(worker, idle);
                for (Result due = handIn(task, result); due != null; due = pass(due)) {
                    due.worker.deliver();
                    task++;
                }
            } catch (Throwable fault) {
                fail(task, fault);
            }
        }
    }

    private synchronized @Nullable Worker takeIdle(Deque<Worker> idle, boolean mayWait) {
        try {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            while (mayWait && idle.isEmpty() && next.get() < end) {
                wait();
            }
        } catch (InterruptedException interrupt) {
            Thread.currentThread().interrupt();
            fail(-1, new InterruptedIOException("interrupted"));
        }
        return idle.poll();
    }

    /** Returns the result if it is due, and else leaves it to the thread that delivers the one before. */
    private synchronized @Nullable Result handIn(long task, Result result) {
        if (task == turn && task < end) {
            return result;
        }
        waiting.put(task, result);
        return null;
    }

    /** Frees a delivered result's worker, and returns the next result if it is ready. */
    private synchronized @Nullable Result pass(Result delivered) {
        delivered.home.push(delivered.worker);
        notifyAll();
        return ++turn < end ? waiting.remove(turn) : null;
    }

    private synchronized void fail(long task, Throwable fault) {
        if (task < end) {
            end = task;
            failure = fault;
        }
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
        } else if (failure != null) {
            // Other JVM languages throw checked exceptions without declaring them.
            throw new IOException(failure);
        }
    }
}
