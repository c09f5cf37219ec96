package io.fevq.bench;

import java.util.concurrent.Callable;

/**
 * One timed piece of work, ready to run.
 *
 * @param items how many values, groups or bits one run handles
 * @param quality what the work achieves, such as its rate and SNR; asked for once, outside the timing
 */
record Job(double items, Callable<?> work, Callable<String> quality) {
    Job(double items, Callable<?> work) {
        this(items, work, () -> "");
    }
}
