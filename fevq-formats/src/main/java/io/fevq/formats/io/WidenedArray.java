package io.fevq.formats.io;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** An array in the next wider type that a format knows, without loss: bfloat16 as float32, int24 as int32, and so on. */
public record WidenedArray(ArraySource narrow, ArrayInfo info) implements ArraySource {
    /** Widens integers of odd sizes, and bfloat16 and the 8-bit floats unless they are allowed. */
    public static ArraySource of(ArraySource array, boolean allowNarrowFloats) {
        ArrayInfo info = array.info();
        DataType type = info.type();
        if (type.isInteger() && Integer.bitCount(type.bits()) > 1) {
            type = DataType.of(type.kind(), 2 * Integer.highestOneBit(type.bits()));
        } else if ((type.equals(DataType.BFLOAT16) || isByteFloat(type)) && !allowNarrowFloats) {
            type = DataType.FLOAT32;
        }
        return type.equals(info.type())
                ? array
                : new WidenedArray(array, new ArrayInfo(info.name(), type, info.shape()));
    }

    private static boolean isByteFloat(DataType type) {
        return type.equals(DataType.FLOAT8_E4M3) || type.equals(DataType.FLOAT8_E5M2);
    }

    @Override
    public void read(long position, byte[] into, int offset, int length) throws IOException {
        int from = narrow.info().type().bits() / 8;
        int to = info.type().bits() / 8;
        byte[] bytes = new byte[length / to * from];
        narrow.read(position / to * from, bytes, 0, bytes.length);
        if (isByteFloat(narrow.info().type())) {
            ByteBuffer.wrap(into, offset, length)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asFloatBuffer()
                    .put(ArraySource.of(new ArrayInfo("", narrow.info().type(), bytes.length), bytes)
                            .toFloats());
            return;
        }
        int lead = info.type().isInteger() ? 0 : to - from;
        for (int i = 0; i < length / to; i++) {
            boolean negative = info.type().kind() == DataType.Kind.SIGNED && bytes[i * from + from - 1] < 0;
            Arrays.fill(into, offset + i * to, offset + i * to + to, (byte) (negative ? -1 : 0));
            System.arraycopy(bytes, i * from, into, offset + i * to + lead, from);
        }
    }
}
