package io.fevq.codec.block;

import io.fevq.codec.DataType;
import io.fevq.codec.Transform;
import io.fevq.codec.entropy.BitReader;
import io.fevq.codec.entropy.BitWriter;
import io.fevq.codec.entropy.MalformedException;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.scale.Center;
import io.fevq.codec.search.Tuning;
import io.fevq.codec.transform.TransformModel;
import java.util.Locale;

/**
 * The codec proper: center, transform, search, entropy code.
 *
 * @param unitWidth the width of rows that a block may declare to be of length one, or zero
 */
public record LayeredScheme(
        Layout layout, DataType type, Center center, int unitWidth, TransformModel transform, Tuning tuning)
        implements Scheme {
    @Override
    public String name() {
        return transform.kind().name().toLowerCase(Locale.ROOT);
    }

    @Override
    public LayeredCoder open(Kernels kernels) {
        return new LayeredCoder(this, kernels);
    }

    public LayeredScheme withTuning(Tuning other) {
        return new LayeredScheme(layout, type, center, unitWidth, transform, other);
    }

    public LayeredScheme withUnitWidth(int width) {
        return new LayeredScheme(layout, type, center, width, transform, tuning);
    }

    @Override
    public void write(BitWriter out) {
        out.unsigned(TRANSFORMS.indexOf(transform.kind()));
        tuning.write(out);
        center.write(out);
        out.unsigned(unitWidth);
        transform.write(out);
    }

    static LayeredScheme read(BitReader in, Transform kind, Layout layout, DataType type) {
        Tuning tuning = Tuning.read(in);
        Center center = Center.read(in, type);
        int unitWidth = in.unsigned(0, Layout.MAX_BLOCK_VALUES, "the width of unit rows");
        MalformedException.require(
                layout.holdsWholeRows(center.width()) && layout.holdsWholeRows(Math.max(1, unitWidth)),
                "its blocks are not whole rows");
        return new LayeredScheme(layout, type, center, unitWidth, TransformModel.read(in, kind, layout), tuning);
    }
}
