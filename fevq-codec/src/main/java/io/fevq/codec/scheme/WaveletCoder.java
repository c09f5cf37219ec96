package io.fevq.codec.scheme;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.context.NumberDecoder;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.search.RateCurve;
import io.fevq.codec.search.Step;
import io.fevq.codec.transform.Infill;
import io.fevq.codec.transform.wavelet.WaveletDecoder;
import io.fevq.codec.transform.wavelet.WaveletEncoder;
import io.fevq.codec.values.ValueBuffer;
import org.jspecify.annotations.Nullable;

/** Codes the blocks of a {@link WaveletScheme}. A block is its center alone unless it starts with a set bit. */
final class WaveletCoder implements BlockCoder {
    private final WaveletScheme scheme;
    private final Kernels kernels;
    private final float[] work;
    private final Step step = new Step();
    private final BitWriter writer = new BitWriter();
    private final BitReader reader = new BitReader();
    private @Nullable Encoding encoding;
    private @Nullable WaveletDecoder decoder;

    /** What only an encoder needs. */
    private record Encoding(WaveletEncoder bands, Infill infill, ValueBuffer scratch, RateCurve silence) {}

    WaveletCoder(WaveletScheme scheme, Kernels kernels) {
        this.scheme = scheme;
        this.kernels = kernels;
        work = new float[scheme.layout().blockValues()];
    }

    private Encoding encoding() {
        if (encoding == null) {
            Layout layout = scheme.layout();
            boolean[] smooth = new boolean[layout.rank()];
            for (int axis = 0; axis < smooth.length; axis++) {
                int before = Math.floorMod(scheme.model().along() - axis, smooth.length);
                smooth[axis] = scheme.model().depths()[Math.max(0, 2 - before)] > 0;
            }
            encoding = new Encoding(
                    new WaveletEncoder(scheme.model(), layout, kernels),
                    new Infill(smooth),
                    new ValueBuffer(scheme.type(), work.length, kernels),
                    new RateCurve());
        }
        return encoding;
    }

    /** Also leaves the block's bands with the encoder. */
    @Override
    public RateCurve curve(ValueBuffer values, BlockCursor box, boolean @Nullable [] skip, double bits) {
        Encoding tools = encoding();
        int exponent = values.centered(scheme.center(), skip, work, tools.scratch);
        if (exponent == ValueBuffer.SILENT) {
            return tools.silence;
        }
        if (skip != null) {
            tools.infill.fill(work, box, skip);
        }
        return tools.bands.take(work, box, box.live(skip), exponent, scheme.stepAnchor());
    }

    @Override
    public void encode(
            ValueBuffer values,
            BlockCursor box,
            boolean @Nullable [] skip,
            byte[] out,
            int at,
            int size,
            @Nullable ValueBuffer decoded) {
        writer.clear();
        writer.flag(true);
        boolean coded = size > 0
                && !curve(values, box, skip, 0).isSilent()
                && encoding().bands.encodeWithin(Byte.SIZE * size - 1, writer);
        finish(coded, box, decoded);
        writer.copyTo(out, at, size);
    }

    @Override
    public int encodeAt(
            ValueBuffer values,
            BlockCursor box,
            boolean @Nullable [] skip,
            double level,
            double bits,
            byte[] out,
            ValueBuffer decoded) {
        writer.clear();
        writer.flag(true);
        boolean coded = !curve(values, box, skip, bits).isSilent();
        if (coded) {
            encoding().bands.encodeAt(level, writer);
        }
        finish(coded && writer.position() <= (long) Byte.SIZE * out.length, box, decoded);
        int size = (writer.position() + 7) / Byte.SIZE;
        writer.copyTo(out, 0, size);
        return size;
    }

    private void finish(boolean coded, BlockCursor box, @Nullable ValueBuffer decoded) {
        if (!coded) {
            writer.clear();
        }
        if (decoded != null && coded) {
            encoding().bands.decoded(work, step);
            decoded.set(scheme.center(), work, step, box.values());
        } else if (decoded != null) {
            decoded.set(scheme.center(), box.values());
        }
    }

    @Override
    public void decode(byte[] in, int at, int size, BlockCursor box, boolean @Nullable [] skip, ValueBuffer values) {
        reader.open(in, at, size, NumberDecoder.overrun(work.length));
        if (size == 0 || !reader.flag()) {
            values.set(scheme.center(), box.values());
            return;
        }
        decoder = decoder != null ? decoder : new WaveletDecoder(scheme.model(), scheme.layout(), kernels);
        decoder.decode(reader, box, scheme.stepAnchor(), work, step);
        values.set(scheme.center(), work, step, box.values());
    }
}
