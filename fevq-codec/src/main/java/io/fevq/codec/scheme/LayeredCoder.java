package io.fevq.codec.scheme;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.entropy.AnsDecoder;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.search.RateCurve;
import io.fevq.codec.search.RunDecoder;
import io.fevq.codec.search.RunEncoder;
import io.fevq.codec.search.Runs;
import io.fevq.codec.search.Step;
import io.fevq.codec.search.Tuning;
import io.fevq.codec.transform.BlockTransform;
import io.fevq.codec.transform.rotate.RowModel;
import io.fevq.codec.values.ValueBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Codes a block as layers, each announced by a set bit. Up to 18 bits a value there is one. Floats carry no more than
 * that through a transform, so higher rates code what the earlier layers left, computed in doubles, in further layers.
 */
public final class LayeredCoder implements BlockCoder {
    private static final int LAYER_BITS = 18;
    private static final int MAX_LAYERS = 16;

    /** About what a layer spends before its first symbol: its class, its step and the entropy coder's states. */
    private static final int LAYER_HEADER_BITS = 64;

    /** A block may pass {@link #LAYER_BITS} a value by this many bits before a further layer pays for its header. */
    private static final int LAYER_SLACK_BITS = 256;

    private final LayeredScheme scheme;
    private final Kernels kernels;
    private final int capacity;
    private final BlockTransform first;
    private final BlockTransform later;
    private final float[] work;
    private final Runs runs = new Runs();
    private final Step step = new Step();
    private final BitWriter writer = new BitWriter();
    private final BitReader reader = new BitReader();
    private float[] wanted = new float[0];
    private @Nullable RunEncoder encoder;
    private @Nullable RunDecoder decoder;
    private @Nullable ValueBuffer scratch;
    private @Nullable RateCurve curve;

    LayeredCoder(LayeredScheme scheme, Kernels kernels) {
        this.scheme = scheme;
        this.kernels = kernels;
        capacity = scheme.layout().blockValues();
        first = scheme.transform().open(kernels, capacity);
        later = RowModel.PLAIN.open(kernels, capacity);
        work = new float[capacity];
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
        int live = box.live(skip);
        writer.clear();
        boolean flagged = scheme.unitWidth() > 0 && size > 0;
        boolean unit = flagged && UnitRows.holds(values, scheme.unitWidth(), skip, 8.0 * size / live);
        writer.write(unit ? 1 : 0, flagged ? 1 : 0);
        int layers = writeLayers(values, box, skip, live, 8 * size, decoded);
        if (decoded != null) {
            finish(decoded, box, layers, unit);
        }
        writer.copyTo(out, at, size);
    }

    /** Writes layers while bits and error are left, and returns how many. Their sum goes to {@code decoded}. */
    private int writeLayers(
            ValueBuffer values,
            BlockCursor box,
            boolean @Nullable [] skip,
            int live,
            int bits,
            @Nullable ValueBuffer decoded) {
        encoder = encoder != null ? encoder : new RunEncoder(scheme.tuning(), kernels, capacity);
        ValueBuffer spare = scratch();
        ValueBuffer sum = decoded != null ? decoded : spare;
        int layers = 0;
        for (int exponent = values.centered(scheme.center(), skip, work, spare);
                exponent != ValueBuffer.SILENT;
                exponent = values.less(sum, skip, work)) {
            int left = bits - writer.position();
            // The layers still to come get equal parts.
            int budget = left / (1 + left / (LAYER_BITS * live + LAYER_SLACK_BITS));
            boolean starved = budget < live + LAYER_HEADER_BITS;
            if (!writeLayer(encoder, transformOf(layers), box, skip, exponent, budget, starved)) {
                break;
            }
            boolean more = layers + 1 < MAX_LAYERS && bits - writer.position() > live / 2 + LAYER_HEADER_BITS;
            if (more || decoded != null) {
                if (!starved) {
                    encoder.decoded(runs, work, step);
                }
                addLayer(box, skip, sum, layers);
            }
            layers++;
            if (!more) {
                break;
            }
        }
        return layers;
    }

    /** Writes the centered values in {@link #work} as one layer, or nothing if no code fits or a starved one does harm. */
    private boolean writeLayer(
            RunEncoder coder,
            BlockTransform transform,
            BlockCursor box,
            boolean @Nullable [] skip,
            int exponent,
            int budget,
            boolean starved) {
        int start = writer.position();
        writer.flag(true);
        transform.forward(work, box, skip, budget, runs, writer);
        boolean kept = coder.encode(runs, work, exponent, start + budget - writer.position(), writer)
                && (!starved || helps(coder, exponent));
        if (!kept) {
            writer.truncate(start);
        }
        return kept;
    }

    private ValueBuffer scratch() {
        scratch = scratch != null ? scratch : new ValueBuffer(scheme.type(), capacity, kernels);
        return scratch;
    }

    /** A trained alphabet is made for one rate, so it has no curve. */
    @Override
    public @Nullable RateCurve curve(ValueBuffer values, BlockCursor box, boolean @Nullable [] skip, double bits) {
        if (scheme.tuning().trained() != null) {
            return null;
        }
        int live = box.live(skip);
        int exponent = values.centered(scheme.center(), skip, work, scratch());
        writer.clear();
        runs.clear();
        if (exponent != ValueBuffer.SILENT) {
            first.forward(work, box, skip, (int) (Math.min(bits, LAYER_BITS) * live), runs, writer);
        }
        curve = curve != null ? curve : new RateCurve();
        curve.start(
                live,
                writer.position() + LAYER_HEADER_BITS,
                scheme.type().valueType().bits() + 2);
        for (int run = 0; run < runs.count(); run++) {
            if (runs.energy(run) > 0) {
                curve.add(runs.length(run), Log2.of(runs.variance(run)) + 2 * exponent);
            }
        }
        curve.finish();
        return curve;
    }

    private BlockTransform transformOf(int layer) {
        return layer == 0 ? first : later;
    }

    private void finish(ValueBuffer sum, BlockCursor box, int layers, boolean unit) {
        if (layers == 0) {
            sum.set(scheme.center(), box.values());
        }
        if (unit) {
            UnitRows.restore(sum, scheme.unitWidth());
        }
    }

    @Override
    public void decode(byte[] in, int at, int size, BlockCursor box, boolean @Nullable [] skip, ValueBuffer values) {
        if (decoder == null) {
            decoder = new RunDecoder(scheme.tuning(), kernels, capacity);
        }
        reader.open(in, at, size, AnsDecoder.overrun(capacity));
        boolean unit = scheme.unitWidth() > 0 && size > 0 && reader.flag();
        int layers = 0;
        for (; reader.remaining() > 0 && reader.flag(); layers++) {
            MalformedException.require(layers < MAX_LAYERS, "it has too many layers");
            transformOf(layers).readSide(reader, box, skip, runs);
            decoder.decode(reader, runs, work, step);
            addLayer(box, skip, values, layers);
        }
        finish(values, box, layers, unit);
    }

    /** Under a bit a value a code can be worse than none. Replaces the coefficients by the decoded ones, and tells. */
    private boolean helps(RunEncoder coded, int exponent) {
        wanted = wanted.length > 0 ? wanted : new float[capacity];
        System.arraycopy(work, 0, wanted, 0, runs.values());
        coded.decoded(runs, work, step);
        double size = Math.scalb(step.mantissa(), step.exponent() - exponent);
        return 2 * kernels.dot(wanted, work, 0, runs.values()) > size * kernels.energy(work, 0, runs.values());
    }

    private void addLayer(BlockCursor box, boolean @Nullable [] skip, ValueBuffer sum, int layer) {
        transformOf(layer).inverse(work, box, skip, runs);
        if (layer == 0) {
            sum.set(scheme.center(), work, step, box.values());
        } else {
            sum.add(work, step);
        }
    }

    /** The anchors that would have suited the block last encoded. */
    public Tuning idealTuning() {
        return encoder == null ? scheme.tuning() : encoder.idealTuning();
    }
}
