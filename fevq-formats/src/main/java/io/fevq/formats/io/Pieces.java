package io.fevq.formats.io;

import java.io.IOException;
import java.io.OutputStream;
import java.util.function.ObjIntConsumer;

/** Passes bytes on in whole units, however the writes are cut, and lets each stretch of units be changed first. */
public final class Pieces extends OutputStream {
    private final OutputStream out;
    private final int unit;
    private final ObjIntConsumer<byte[]> change;
    private final byte[] buffer;
    private int held;

    public Pieces(OutputStream out, int unit, int capacity, ObjIntConsumer<byte[]> change) {
        this.out = out;
        this.unit = unit;
        this.change = change;
        buffer = new byte[capacity];
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            int count = Math.min(length - done, buffer.length - held);
            System.arraycopy(bytes, offset + done, buffer, held, count);
            done += count;
            int whole = (held + count) / unit * unit;
            change.accept(buffer, whole);
            out.write(buffer, 0, whole);
            held += count - whole;
            System.arraycopy(buffer, whole, buffer, 0, held);
        }
    }
}
