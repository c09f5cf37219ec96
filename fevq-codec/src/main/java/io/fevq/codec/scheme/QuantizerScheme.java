package io.fevq.codec.scheme;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.Deflate;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.values.ValueBuffer;
import io.fevq.knapsack.Solver;
import io.fevq.shaping.Quantizer;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The paper's quantiser: a block is the fewest indices that fill whole bytes, and the last index is of values padded with zeros. */
public record QuantizerScheme(Layout layout, Quantizer quantizer, Solver solver) implements SizedScheme {

    private static final int MAX_DESIGN_BYTES = 1 << 24;

    /** The arrays of a file each carry the same design, whose tables can take a second to build. */
    private static volatile SoftReference<Parsed> last = new SoftReference<>(null);

    private record Parsed(byte[] stored, Quantizer quantizer) {}

    public static Blocks blocksFor(long values, Quantizer quantizer, Solver solver) {
        long span = (long) quantizer.blockValues()
                * (8 >> Math.min(3, Integer.numberOfTrailingZeros(quantizer.blockBits())));
        if (span > Layout.MAX_BLOCK_VALUES) {
            throw new IllegalArgumentException(
                    "the quantiser's blocks have over " + Layout.MAX_BLOCK_VALUES + " values");
        }
        QuantizerScheme scheme = new QuantizerScheme(Layout.runs(values, span), quantizer, solver);
        return new Blocks(scheme, (int) scheme.bytesFor(scheme.layout.blockValues()), scheme.bytesFor(values));
    }

    private long bytesFor(long values) {
        return ((values + quantizer.blockValues() - 1) / quantizer.blockValues() * quantizer.blockBits() + 7) / 8;
    }

    @Override
    public SchemeCode code() {
        return SchemeCode.QUANTIZER;
    }

    @Override
    public void write(BitWriter out) {
        ByteArrayOutputStream design = new ByteArrayOutputStream();
        try {
            quantizer.save(design);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        byte[] stored = Deflate.compress(design.toByteArray());

        out.unsigned(stored.length);
        for (byte part : stored) {
            out.write(part, 8);
        }
    }

    public static QuantizerScheme read(BitReader in, Layout layout) {
        byte[] stored = new byte[in.unsigned(0, in.remaining() / 8, "the design's size")];
        for (int i = 0; i < stored.length; i++) {
            stored[i] = (byte) in.read(8);
        }
        Parsed parsed = last.get();
        if (parsed == null || !Arrays.equals(parsed.stored, stored)) {
            try {
                parsed = new Parsed(
                        stored, Quantizer.load(new ByteArrayInputStream(Deflate.expand(stored, MAX_DESIGN_BYTES))));
            } catch (IOException invalid) {
                throw new MalformedException(String.valueOf(invalid.getMessage()));
            }
            last = new SoftReference<>(parsed);
        }
        return new QuantizerScheme(layout, parsed.quantizer, Solver.lp());
    }

    @Override
    public BlockCoder open(Kernels kernels) {
        int length = quantizer.blockValues();
        double[] padded = new double[(layout.blockValues() + length - 1) / length * length];
        return new BlockCoder() {
            @Override
            public void encode(
                    ValueBuffer values,
                    BlockCursor box,
                    boolean @Nullable [] skip,
                    byte[] out,
                    int at,
                    int size,
                    @Nullable ValueBuffer decoded) {
                Arrays.setAll(padded, i -> i >= box.values() || skip != null && skip[i] ? 0 : values.get(i));
                Arrays.fill(out, at, at + size, (byte) 0);
                for (int index = 0; index * length < box.values(); index++) {
                    quantizer.encode(
                            padded,
                            index * length,
                            solver,
                            out,
                            8L * at + (long) index * quantizer.blockBits(),
                            padded);
                }
                if (decoded != null) {
                    System.arraycopy(padded, 0, decoded.resetWide(box.values()), 0, box.values());
                }
            }

            @Override
            public void decode(
                    byte[] in, int at, int size, BlockCursor box, boolean @Nullable [] skip, ValueBuffer values) {
                MalformedException.require(size == bytesFor(box.values()), "its size is not that of its indices");
                try {
                    for (int index = 0; index * length < box.values(); index++) {
                        quantizer.decode(in, 8L * at + (long) index * quantizer.blockBits(), padded, index * length);
                    }
                } catch (IllegalArgumentException unused) {
                    throw new MalformedException(String.valueOf(unused.getMessage()));
                }
                System.arraycopy(padded, 0, values.resetWide(box.values()), 0, box.values());
            }
        };
    }
}
