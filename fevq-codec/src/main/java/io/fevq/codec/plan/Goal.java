package io.fevq.codec.plan;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.Effort;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.values.ErrorBound;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** What the user asked of the file. */
public sealed interface Goal {
    /** So many bits a value. */
    record Rate(double bits) implements Goal {}

    /** So many bytes in all. */
    record Size(long bytes) implements Goal {}

    /** So many decibels in every array. */
    record Quality(double decibels) implements Goal {}

    /** Every value within a bound, and if there is a limit, which is a rate or a size, the file within that. */
    record Bound(ErrorBound bound, @Nullable Goal limit) implements Goal {}

    /** Codes of a given length, on top of which come the mask and the checksums. */
    record Codes(BiFunction<ArrayInfo, Effort, Blocks> blocks) implements Goal {
        @Override
        public String toString() {
            return "given codes";
        }
    }
}
