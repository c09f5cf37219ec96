package io.fevq.python;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Output of unknown size, held in pieces so that growing copies nothing. */
public final class Collected extends OutputStream {
    private final List<byte[]> pieces = new ArrayList<>();
    private long size;

    /** Starts empty. */
    public Collected() {}

    @Override
    public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        pieces.add(Arrays.copyOfRange(bytes, offset, offset + length));
        size += length;
    }

    /** How many bytes were written. */
    public long size() {
        return size;
    }

    /** Moves the bytes into memory of their size. */
    public void moveTo(Memory memory) throws IOException {
        OutputStream out = memory.stream(new Watch());
        for (byte[] piece : pieces) {
            out.write(piece);
        }
        pieces.clear();
    }
}
