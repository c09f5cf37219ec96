package io.fevq.codec.predict;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Takes lone values that are far from both neighbours out of a block. They would spoil its center, its weights and the contexts after them, and patches mend them for less. */
public final class Spikes {
    /** A spike stands out by 2 to this power times the rise that all but one in {@link #RARE} stay under. */
    private static final int STANDS_OUT = 5;

    private static final int RARE = 50;

    /** One rise in so many is looked at to tell what is usual. */
    private static final int STRIDE = 7;

    private final int[] lengths = new int[Long.SIZE + 1];

    /** Gives each spike the number before it. Rises of under a step count as one. */
    public void flatten(long[] numbers, boolean @Nullable [] skip, int count, long step) {
        Arrays.fill(lengths, 0);
        int seen = 0;
        for (int i = 1; i < count; i += STRIDE) {
            if (skip == null || !(skip[i] || skip[i - 1])) {
                lengths[Long.SIZE - Long.numberOfLeadingZeros(Math.abs(numbers[i] - numbers[i - 1]) | step)]++;
                seen++;
            }
        }
        int usual = Long.SIZE;
        for (int above = lengths[usual]; usual > 0 && above <= seen / RARE; above += lengths[usual]) {
            usual--;
        }
        if (seen < RARE || usual + STANDS_OUT >= Long.SIZE - 2) {
            return;
        }
        long far = 1L << usual + STANDS_OUT;
        for (int i = 1; i < count - 1; i++) {
            long rise = Math.abs(numbers[i] - numbers[i - 1]);
            if (rise > far
                    && Math.abs(numbers[i + 1] - numbers[i - 1]) < rise >> STANDS_OUT
                    && (skip == null || !(skip[i - 1] || skip[i] || skip[i + 1]))) {
                numbers[i] = numbers[i - 1];
            }
        }
        if (Math.abs(numbers[0] - numbers[1]) > far
                && Math.abs(numbers[2] - numbers[1]) < far >> STANDS_OUT
                && skip == null) {
            numbers[0] = numbers[1];
        }
    }
}
