package io.fevq.formats.table;

import java.io.IOException;
import java.io.Reader;
import java.io.Writer;

/** Checks that what is written to it repeats a text, white space aside. Quotes that break CSV's rules would not come back as they were. */
final class RewriteCheck extends Writer {
    private final Reader original;
    private final char[] buffer = new char[1 << 14];
    private int next;
    private int end;
    private boolean faithful = true;

    RewriteCheck(Reader original) {
        this.original = original;
    }

    boolean isFaithful() {
        return faithful;
    }

    @Override
    public void write(char[] chars, int offset, int length) throws IOException {
        for (int i = offset; i < offset + length; i++) {
            faithful &= chars[i] <= ' ' || chars[i] == nextVisible();
        }
    }

    private int nextVisible() throws IOException {
        while (true) {
            if (next >= end) {
                next = 0;
                end = original.read(buffer);
            }
            if (end < 0) {
                return -1;
            }
            if (buffer[next++] > ' ') {
                return buffer[next - 1];
            }
        }
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
}
