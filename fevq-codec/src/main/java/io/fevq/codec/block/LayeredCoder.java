package io.fevq.codec.block;

import io.fevq.codec.entropy.AnsDecoder;
import io.fevq.codec.entropy.BitReader;
import io.fevq.codec.entropy.BitWriter;
import io.fevq.codec.entropy.MalformedException;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.scale.Samples;
import io.fevq.codec.search.RunDecoder;
import io.fevq.codec.search.RunEncoder;
import io.fevq.codec.search.Runs;
import io.fevq.codec.search.Step;
import io.fevq.codec.search.Tuning;
import io.fevq.codec.transform.BlockTransform;
import io.fevq.codec.transform.RowModel;
import org.jspecify.annotations.Nullable;

/**
 * Codes a block as layers, each announced by a set bit. Up to 18 bits a value there is one. Floats carry no more than
 * that through a transform, so higher rates code what the earlier layers left, computed in doubles, in further layers.
 */
public final class LayeredCoder implements BlockCoder {
    private static final int LAYER_BITS = 18;
    private static final int MAX_LAYERS = 16;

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
    private @Nullable Samples scratch;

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
            Samples values,
            Box box,
            boolean @Nullable [] skip,
            byte[] out,
            int at,
            int size,
            @Nullable Samples decoded) {
        if (encoder == null || scratch == null) {
            encoder = new RunEncoder(scheme.tuning(), kernels, capacity);
            scratch = new Samples(scheme.type(), capacity, kernels);
        }
        Samples sum = decoded != null ? decoded : scratch;
        int live = box.values();
        for (int i = 0; skip != null && i < box.values(); i++) {
            live -= skip[i] ? 1 : 0;
        }
        writer.clear();
        boolean unit = scheme.unitWidth() > 0 && UnitRows.holds(values, scheme.unitWidth(), skip, 8.0 * size / live);
        writer.write(unit ? 1 : 0, Math.min(1, scheme.unitWidth()));
        int layers = 0;
        for (int exponent = values.centered(scheme.center(), skip, work, scratch);
                exponent != Samples.SILENT;
                exponent = values.less(sum, skip, work)) {
            BlockTransform transform = layers == 0 ? first : later;
            int start = writer.position();
            int left = 8 * size - start;
            int budget = left / (1 + left / (LAYER_BITS * live + 256));
            writer.flag(true);
            transform.forward(work, box, skip, budget, runs, writer);
            if (!encoder.encode(runs, work, exponent, start + budget - writer.position(), writer)) {
                writer.truncate(start);
                break;
            }
            boolean more = layers + 1 < MAX_LAYERS && 8 * size - writer.position() > live / 2 + 64;
            boolean starved = budget < live + 64;
            if (starved && !helps(encoder, exponent)) {
                writer.truncate(start);
                break;
            }
            if (more || decoded != null) {
                if (!starved) {
                    encoder.decoded(runs, work, step);
                }
                addLayer(transform, box, skip, sum, layers);
            }
            layers++;
            if (!more) {
                break;
            }
        }
        if (layers == 0 && decoded != null) {
            decoded.set(scheme.center(), box.values());
        }
        if (unit && decoded != null) {
            UnitRows.restore(decoded, scheme.unitWidth());
        }
        writer.copyTo(out, at, size);
    }

    @Override
    public void decode(byte[] in, int at, int size, Box box, boolean @Nullable [] skip, Samples values) {
        if (decoder == null) {
            decoder = new RunDecoder(scheme.tuning(), kernels, capacity);
        }
        reader.open(in, at, size, AnsDecoder.overrun(capacity));
        boolean unit = scheme.unitWidth() > 0 && reader.flag();
        int layers = 0;
        for (; reader.remaining() > 0 && reader.flag(); layers++) {
            MalformedException.require(layers < MAX_LAYERS, "it has too many layers");
            BlockTransform transform = layers == 0 ? first : later;
            transform.readSide(reader, box, skip, runs);
            decoder.decode(reader, runs, work, step);
            addLayer(transform, box, skip, values, layers);
        }
        if (layers == 0) {
            values.set(scheme.center(), box.values());
        }
        if (unit) {
            UnitRows.restore(values, scheme.unitWidth());
        }
    }

    /** Under a bit a value a code can be worse than none. Replaces the coefficients by the decoded ones, and tells. */
    private boolean helps(RunEncoder coded, int exponent) {
        wanted = wanted.length > 0 ? wanted : new float[capacity];
        System.arraycopy(work, 0, wanted, 0, runs.values());
        coded.decoded(runs, work, step);
        double size = Math.scalb(step.mantissa(), step.exponent() - exponent);
        return 2 * kernels.dot(wanted, work, 0, runs.values()) > size * kernels.energy(work, 0, runs.values());
    }

    private void addLayer(BlockTransform transform, Box box, boolean @Nullable [] skip, Samples sum, int layer) {
        transform.inverse(work, box, skip, runs);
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
