package io.fevq.codec.stream;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.vector.VectorScheme;
import org.jspecify.annotations.Nullable;

/** How a file is to be read. With a listener, damage is reported to it rather than thrown. */
public record ReadOptions(
        int threads, @Nullable Losses listener, @Nullable VectorScheme model) {
    /** Takes the rows in which values are lost. */
    public interface Losses {
        void lost(ArrayInfo array, long from, long to);
    }

    public static ReadOptions standard() {
        return new ReadOptions(Runtime.getRuntime().availableProcessors(), null, null);
    }

    public ReadOptions withThreads(int count) {
        return new ReadOptions(count, listener, model);
    }

    public ReadOptions withListener(Losses other) {
        return new ReadOptions(threads, other, model);
    }

    public ReadOptions withModel(VectorScheme other) {
        return new ReadOptions(threads, listener, other);
    }
}
