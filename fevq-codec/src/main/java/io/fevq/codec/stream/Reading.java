package io.fevq.codec.stream;

import io.fevq.codec.FevqFile;
import org.jspecify.annotations.Nullable;

/** How a file is to be read. With a listener, damage is reported to it rather than thrown. */
public record Reading(int threads, FevqFile.@Nullable LossListener listener) {
    public static Reading standard() {
        return new Reading(Runtime.getRuntime().availableProcessors(), null);
    }

    public Reading withThreads(int count) {
        return new Reading(count, listener);
    }

    public Reading withListener(FevqFile.LossListener other) {
        return new Reading(threads, other);
    }
}
