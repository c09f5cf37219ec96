package io.fevq.codec.transform.pca;

import io.fevq.codec.Transform;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Matrix;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.search.Runs;
import io.fevq.codec.transform.BlockTransform;
import io.fevq.codec.transform.TransformModel;
import io.fevq.codec.transform.rotate.RowModel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** {@code pca}: each row in the basis of its principal directions, and those coordinates then coded as {@code rotate} codes columns. */
public record PcaModel(Reflectors basis, RowModel rows) implements TransformModel {
    @Override
    public Transform kind() {
        return Transform.PCA;
    }

    @Override
    public BlockTransform open(Kernels kernels, int capacity) {
        return new RowsInBasis(basis, rows.open(kernels, capacity), kernels, capacity);
    }

    @Override
    public void write(BitWriter out) {
        basis.write(out);
        rows.write(out);
    }

    public static PcaModel read(BitReader in, Layout layout) {
        Reflectors basis = Reflectors.read(in);
        MalformedException.require(layout.holdsWholeRows(basis.width()), "its blocks are not whole rows");
        return new PcaModel(basis, RowModel.read(in, layout));
    }

    private static final class RowsInBasis implements BlockTransform {
        private final Reflectors basis;
        private final BlockTransform inner;
        private final Kernels kernels;
        private final float[] spare;
        private final float[] otherSpare;
        private final boolean[] skippedRows;

        RowsInBasis(Reflectors basis, BlockTransform inner, Kernels kernels, int capacity) {
            this.basis = basis;
            this.inner = inner;
            this.kernels = kernels;
            spare = Matrix.storage(capacity);
            otherSpare = Matrix.storage(capacity);
            skippedRows = new boolean[capacity];
        }

        /** A row with any value left has all its coordinates. */
        private boolean @Nullable [] wholeRows(BlockCursor box, boolean @Nullable [] skip) {
            for (int row = 0; skip != null && row < box.values(); row += basis.width()) {
                int end = row;
                while (end < row + basis.width() && skip[end]) {
                    end++;
                }
                Arrays.fill(skippedRows, row, row + basis.width(), end == row + basis.width());
            }
            return skip == null ? null : skippedRows;
        }

        @Override
        public void forward(
                float[] data, BlockCursor box, boolean @Nullable [] skip, int bits, Runs runs, BitWriter side) {
            basis.apply(data, box.values() / basis.width(), false, spare, otherSpare, kernels);
            inner.forward(data, box, wholeRows(box, skip), bits, runs, side);
        }

        @Override
        public void readSide(BitReader side, BlockCursor box, boolean @Nullable [] skip, Runs runs) {
            inner.readSide(side, box, wholeRows(box, skip), runs);
        }

        @Override
        public void inverse(float[] data, BlockCursor box, boolean @Nullable [] skip, Runs runs) {
            inner.inverse(data, box, skip == null ? null : skippedRows, runs);
            basis.apply(data, box.values() / basis.width(), true, spare, otherSpare, kernels);
        }
    }
}
