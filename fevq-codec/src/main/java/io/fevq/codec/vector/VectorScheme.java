package io.fevq.codec.vector;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.fevq.codec.BadFileException;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.FormatVersion;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.file.Header;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.prefix.CodePlan;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * What a model file holds: how single vectors are coded.
 *
 * @param trainingSnr what the training vectors reached, in decibels, or zero if there were none
 * @param checksum that of the model file, by which files of codes name their model
 */
public record VectorScheme(int width, int codeBytes, CodeFormat format, float trainingSnr, int checksum) {
    public static final int MAX_WIDTH = Layout.USUAL_BLOCK_VALUES;
    public static final int LEAST_BYTES = 4;
    public static final int MAX_BITS = 16;

    private static final byte[] MAGIC = {'F', 'E', 'V', 'M'};
    private static final int MAX_FILE_BYTES = 1 << 25;

    public static VectorScheme of(PrefixFormat format, float trainingSnr) {
        CodePlan plan = format.plan();
        byte[] file = new VectorScheme(plan.width(), plan.bytes(), format, trainingSnr, 0).toBytes();
        return new VectorScheme(
                plan.width(),
                plan.bytes(),
                format,
                trainingSnr,
                Header.checksum(file, file.length - Header.CHECKSUM_BYTES));
    }

    public FormatVersion version() {
        return format instanceof FirstFormat ? FormatVersion.V1 : FormatVersion.V2;
    }

    public byte[] toBytes() {
        BitWriter out = new BitWriter();
        for (byte part : MAGIC) {
            out.write(part, 8);
        }
        out.write(version().number(), 8);
        out.unsigned(width);
        out.unsigned(codeBytes);
        out.float32(trainingSnr);
        format.write(out);
        out.write(0, -out.position() & 7);
        out.write(Integer.reverseBytes(Header.checksum(out.toByteArray(), out.position() / 8)), 32);
        return out.toByteArray();
    }

    public static VectorScheme read(InputStream stream) throws IOException {
        byte[] file = stream.readNBytes(MAX_FILE_BYTES);
        if (file.length < MAGIC.length || !Arrays.equals(file, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            throw new BadFileException(
                    BadFileException.Reason.FOREIGN, 0, "not a fevq model: it does not start with FEVM");
        }
        int end = file.length - Header.CHECKSUM_BYTES;
        int checksum = Header.checksum(file, end);
        if (end <= MAGIC.length || ByteBuffer.wrap(file).order(LITTLE_ENDIAN).getInt(end) != checksum) {
            throw new BadFileException(
                    BadFileException.Reason.CORRUPT,
                    end,
                    "the model is damaged or cut short: the checksum at byte " + end + " is wrong");
        }
        int number = file[MAGIC.length] & 0xFF;
        FormatVersion version = FormatVersion.of(number)
                .orElseThrow(() -> number == 0
                        ? new BadFileException(
                                BadFileException.Reason.CORRUPT,
                                MAGIC.length,
                                "the model is damaged: there is no version 0")
                        : new BadFileException(
                                BadFileException.Reason.TOO_NEW,
                                MAGIC.length,
                                "the model is " + FormatVersion.tooNew(number)));
        BitReader in = new BitReader(Arrays.copyOfRange(file, MAGIC.length + 1, end));
        try {
            int width = in.unsigned(1, MAX_WIDTH, "the width");
            int codeBytes = in.unsigned(LEAST_BYTES, Math.max(LEAST_BYTES, width * MAX_BITS / 8), "the code's size");
            float snr = in.float32();
            CodeFormat format = version == FormatVersion.V1
                    ? FirstFormat.read(in, width, codeBytes)
                    : PrefixFormat.read(in, width, codeBytes);
            return new VectorScheme(width, codeBytes, format, snr, checksum);
        } catch (MalformedException fault) {
            int offset = end - in.remaining() / 8;
            throw new BadFileException(
                    BadFileException.Reason.CORRUPT,
                    offset,
                    "the model is damaged near byte " + offset + ": " + fault.getMessage());
        }
    }
}
