package io.fevq.codec.stream;

import io.fevq.codec.FevqFile;
import io.fevq.codec.block.VectorScheme;
import org.jspecify.annotations.Nullable;

/** How a file is to be read. With a listener, damage is reported to it rather than thrown. */
public record Reading(
        int threads,
        FevqFile.@Nullable LossListener listener,
        @Nullable VectorScheme model) {
    public static Reading standard() {
        return new Reading(Runtime.getRuntime().availableProcessors(), null, null);
    }

    public Reading withThreads(int count) {
        return new Reading(count, listener, model);
    }

    public Reading withListener(FevqFile.LossListener other) {
        return new Reading(threads, other, model);
    }

    public Reading withModel(VectorScheme other) {
        return new Reading(threads, listener, other);
    }
}
