package io.fevq.codec.plan;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Dataset;
import io.fevq.codec.Digits;
import io.fevq.codec.Warning;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Keys were guessed and not asked for, so they give way where a size leaves no room for them. */
final class Keys {
    /** About what the mask takes for one of {@link ArraySource#keyPlaces}. */
    private static final int PLACE_BYTES = 10;

    /** Under a size, keys may take this many times the bytes that they leave to the other values. */
    private static final int MOST_TIMES = 3;

    private Keys() {}

    /** An array whose keys are values like any other. */
    private record Released(ArraySource source) implements ArraySource {
        @Override
        public ArrayInfo info() {
            return source.info();
        }

        @Override
        public void read(long position, byte[] into, int offset, int length) throws IOException {
            source.read(position, into, offset, length);
        }

        @Override
        public Optional<Digits> digits() {
            return source.digits();
        }
    }

    private static boolean hasAny(ArraySource array) {
        return !array.isExact() && (array.isKey() || array.keyPlaces().length > 0);
    }

    static boolean areIn(Dataset dataset) {
        return dataset.arrays().stream().anyMatch(Keys::hasAny);
    }

    static Dataset released(Dataset dataset) {
        return new Dataset(
                dataset.arrays().stream()
                        .map(array -> hasAny(array) ? new Released(array) : array)
                        .toList(),
                dataset.metadata());
    }

    static void warnIfReleased(PlannedArray array) {
        if (array.source() instanceof Released released && released.source.isKey()) {
            array.warnings().add(Warning.Kind.COORDINATES);
        }
    }

    static long placeBytes(List<PlannedArray> free) {
        return free.stream()
                .mapToLong(array -> (long) PLACE_BYTES * array.source().keyPlaces().length)
                .sum();
    }

    /** Whether the keys, which are stored by now, leave too little in the pool of the free arrays. */
    static boolean crowd(List<PlannedArray> arrays, List<PlannedArray> free, long pool) {
        long places = placeBytes(free);
        long whole = arrays.stream()
                .filter(array -> hasAny(array.source()) && array.isExact())
                .mapToLong(array -> array.entry().bytes())
                .sum();
        return !free.isEmpty() && whole + places > 0 && (whole + places) / MOST_TIMES > pool - places;
    }
}
