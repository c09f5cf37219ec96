package io.fevq.codec.scheme;

import io.fevq.codec.DataType;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.FormatVersion;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.search.Tuning;
import io.fevq.codec.transform.TransformModel;
import io.fevq.codec.transform.dct.DctModel;
import io.fevq.codec.transform.pca.PcaModel;
import io.fevq.codec.transform.rotate.RowModel;
import io.fevq.codec.values.Center;

/**
 * The codec proper: center, transform, search, entropy code.
 *
 * @param unitWidth the width of rows that a block may declare to be of length one, or zero
 */
public record LayeredScheme(
        Layout layout, DataType type, Center center, int unitWidth, TransformModel transform, Tuning tuning)
        implements SizedScheme {
    @Override
    public SchemeCode code() {
        return switch (transform.kind()) {
            case NONE -> SchemeCode.NONE;
            case PCA -> SchemeCode.PCA;
            case DCT -> SchemeCode.DCT;
            default -> SchemeCode.ROTATE;
        };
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

        tuning.write(out);
        center.write(out);
        out.unsigned(unitWidth);
        transform.write(out);
    }

    public static LayeredScheme read(
            BitReader in, SchemeCode code, Layout layout, DataType type, FormatVersion version) {
        Tuning tuning = Tuning.read(in, version);
        Center center = Center.read(in, type);
        int unitWidth = in.unsigned(0, Layout.MAX_BLOCK_VALUES, "the width of unit rows");
        MalformedException.require(
                layout.holdsWholeRows(center.width()) && layout.holdsWholeRows(Math.max(1, unitWidth)),
                "its blocks are not whole rows");
        TransformModel transform =
                switch (code) {
                    case ROTATE -> RowModel.read(in, layout);
                    case NONE -> RowModel.IDENTITY;
                    case PCA -> PcaModel.read(in, layout);
                    case DCT -> DctModel.read(in, layout);
                    default -> throw new MalformedException("the scheme " + code.label() + " has no transform");
                };
        return new LayeredScheme(layout, type, center, unitWidth, transform, tuning);
    }
}
