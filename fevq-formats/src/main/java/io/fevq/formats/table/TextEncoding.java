package io.fevq.formats.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.fevq.formats.Remedy;
import io.fevq.formats.io.Input;
import io.fevq.formats.io.TextOptions;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.List;

/**
 * How a text file's bytes make characters.
 *
 * @param marked whether the file starts with a byte-order mark
 * @param ascii whether all of it is ASCII
 */
public record TextEncoding(Charset charset, boolean marked, boolean ascii) {
    private static final List<String> UNICODE = List.of("UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE");

    /** A mark decides, then the user, then the bytes: UTF-16, UTF-8, and failing those the Western code page. */
    static TextEncoding detect(Input input, TextOptions options) throws IOException {
        for (String name : UNICODE) {
            TextEncoding marked = new TextEncoding(Charset.forName(name), true, false);
            if (input.startsWith(marked.mark())) {
                return marked.checked(input);
            }
        }
        if (options.encoding() != null) {
            return new TextEncoding(options.encoding(), false, false).checked(input);
        }
        byte[] head =
                input.read(0, (int) Math.min(input.size(), 512), "its start").array();
        int[] zeros = new int[2];
        for (int i = 0; i < head.length; i++) {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }
        if (Math.max(zeros[0], zeros[1]) > head.length / 4 + 4 * Math.min(zeros[0], zeros[1])) {
            return new TextEncoding(Charset.forName(zeros[0] > zeros[1] ? "UTF-16BE" : "UTF-16LE"), false, false)
                    .checked(input);
        }
        if (zeros[0] + zeros[1] > 8 || input.startsWith(new byte[] {'P', 'K', 3, 4})) {
            throw input.fault("not a text file; save the table as CSV");
        }
        if (isAscii(input)) {
            return new TextEncoding(UTF_8, false, true);
        }
        long line = new TextEncoding(UTF_8, false, false).firstBadLine(input);
        if (line == 0) {
            return new TextEncoding(UTF_8, false, false);
        }
        TextEncoding western = new TextEncoding(Charset.forName("windows-1252"), false, false);
        // Latin-1 has a character for every byte, so nothing is lost even when the guess is wrong.
        TextEncoding guess = western.firstBadLine(input) == 0 ? western : new TextEncoding(ISO_8859_1, false, false);
        options.warnings()
                .accept(input.name() + ": line " + line + " is not UTF-8, so the file is read as "
                        + guess.charset.name() + "; if its text looks wrong, " + Remedy.ENCODING);
        return guess;
    }

    public byte[] mark() {
        return marked ? "\uFEFF".getBytes(charset) : new byte[0];
    }

    Reader reader(Input input) {
        return new InputStreamReader(new BufferedInputStream(input.stream(mark().length), 1 << 16), charset);
    }

    private TextEncoding checked(Input input) throws IOException {
        long line = firstBadLine(input);
        if (line > 0) {
            throw input.fault("line " + line + " is not valid " + charset.name());
        }
        return this;
    }

    private static boolean isAscii(Input input) throws IOException {
        InputStream in = input.stream(0);
        byte[] buffer = new byte[1 << 16];
        int bits = 0;
        for (int count = in.read(buffer); count > 0 && bits >= 0; count = in.read(buffer)) {
            for (int i = 0; i < count; i++) {
                bits |= buffer[i];
            }
        }
        return bits >= 0;
    }

    /** Zero if all is well. */
    private long firstBadLine(Input input) throws IOException {
        CharsetDecoder decoder = charset.newDecoder();
        InputStream in = input.stream(mark().length);
        ByteBuffer bytes = ByteBuffer.allocate(1 << 16);
        CharBuffer chars = CharBuffer.allocate(1 << 17);
        long line = 1;
        for (boolean ended = false; !ended; bytes.compact()) {
            int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
            ended = count < 0;
            bytes.position(bytes.position() + Math.max(count, 0)).flip();
            boolean bad = decoder.decode(bytes, chars.clear(), ended).isError();
            for (int i = 0; i < chars.position(); i++) {
                line += chars.get(i) == '\n' ? 1 : 0;
            }
            if (bad) {
                return line;
            }
        }
        return 0;
    }
}
