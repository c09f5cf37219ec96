package io.fevq.cli.shaping;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Blocks of signed amplitudes, one a row, made as they are read: bytes, or for QAM complex floats. */
record SymbolRows(ArrayInfo info, Maker maker) implements ArraySource {
    interface Maker {
        int[][] blocks(long from, long to) throws IOException;
    }

    static SymbolRows of(long blocks, int length, boolean complex, Maker maker) {
        return new SymbolRows(
                new ArrayInfo(
                        "",
                        complex ? DataType.of(DataType.Kind.COMPLEX, 64) : DataType.of(DataType.Kind.SIGNED, 8),
                        blocks,
                        complex ? length / 2 : length),
                maker);
    }

    @Override
    public void read(long position, byte[] into, int offset, int length) throws IOException {
        int rowBytes = (int) (info.bytes() / info.rows());
        int[][] blocks = maker.blocks(position / rowBytes, (position + length - 1) / rowBytes + 1);
        ByteBuffer bytes = ByteBuffer.allocate(blocks.length * rowBytes).order(LITTLE_ENDIAN);
        boolean complex = !info.type().isInteger();
        for (int[] block : blocks) {
            for (int symbol : block) {
                if (complex) {
                    bytes.putFloat(symbol);
                } else {
                    bytes.put((byte) symbol);
                }
            }
        }
        bytes.get((int) (position % rowBytes), into, offset, length);
    }
}
