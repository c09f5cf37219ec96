package io.fevq.formats.table;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Digits;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;

/** A column of numbers, whose decoded values are rounded to the digits that they will be written with. */
record ColumnArray(ArraySource values, Digits rounding, boolean isKey, boolean isExact, Supplier<long[]> places)
        implements ArraySource {
    @Override
    public ArrayInfo info() {
        return values.info();
    }

    @Override
    public void read(long position, byte[] into, int offset, int length) throws IOException {
        values.read(position, into, offset, length);
    }

    @Override
    public Optional<Digits> digits() {
        return Optional.of(rounding);
    }

    @Override
    public long[] keyPlaces() {
        return places.get();
    }
}
