package io.fevq.codec.plan;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.Effort;
import io.fevq.codec.scheme.Blocks;
import java.util.function.BiFunction;

/** What the user asked of the file. */
public sealed interface Goal {
    /** So many bits a value. */
    record Rate(double bits) implements Goal {}

    /** So many bytes in all. */
    record Size(long bytes) implements Goal {}

    /** So many decibels in every array. */
    record Quality(double decibels) implements Goal {}

    /** Codes of a given length, on top of which come the mask and the checksums. */
    record Codes(BiFunction<ArrayInfo, Effort, Blocks> blocks) implements Goal {
        @Override
        public String toString() {
            return "given codes";
        }
    }
}
