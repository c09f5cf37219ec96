package io.fevq.codec.minimal;

import io.fevq.codec.minimal.adaptive.Wavelet;
import io.fevq.codec.minimal.bounded.Corrected;
import io.fevq.codec.minimal.bounded.Limits;
import io.fevq.codec.minimal.bounded.Palette;
import io.fevq.codec.minimal.bounded.Predicted;
import io.fevq.codec.minimal.bounded.Ramp;
import io.fevq.codec.minimal.bounded.Slices;
import io.fevq.codec.minimal.quantizer.Design;
import io.fevq.codec.minimal.quantizer.IndexedSet;
import io.fevq.codec.minimal.vectors.Calibrated;
import io.fevq.codec.minimal.vectors.PrefixCodes;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Reads a scheme's number and fields, and gives the reader of its blocks. */
final class Schemes {
    private final Set<Feature> met;
    private final byte[] modelFile;

    /** The model file may be null unless a scheme refers to one. */
    Schemes(byte[] modelFile, Set<Feature> met) {
        this.modelFile = modelFile;
        this.met = met;
    }

    /** The reader gives a block's patterns. */
    Function<Block, long[]> read(Bits in, int[] grid, ValueType type) {
        int rank = grid.length;
        int number = in.u();
        return switch (number) {
            case 6 -> {
                met.add(Feature.LIMITED);
                Limits limits = new Limits(in, type, met);
                yield readReal(in.u(), in, rank, type).andThen(limits::limitAll);
            }
            case 9 -> new Predicted(in, type, met)::readBlock;
            case 10 -> new Corrected(in, type, () -> readReal(in.u(), in, rank, type), met)::readBlock;
            case 11 -> new Palette(in, type, met)::readBlock;
            case 13 -> new Calibrated(in, grid, type, met)::readBlock;
            case 12 -> new Ramp(in.f64(), in.f64(), type, met)::readBlock;
            default ->
                readReal(number, in, rank, type)
                        .andThen(values ->
                                Arrays.stream(values).mapToLong(type::pattern).toArray());
        };
    }

    /** The reader gives values that are not yet rounded. */
    private Function<Block, double[]> readReal(int number, Bits in, int rank, ValueType type) {
        return switch (number) {
            case 0, 1, 2, 3 -> new Scheme(number, in, rank, type.fitsFloat(), met)::readBlock;
            case 4 -> {
                IndexedSet set = new IndexedSet(Design.parse(Bytes.inflate(in.bytes(in.u()))), met);
                yield block -> set.readBlock(block.bytes(), block.size());
            }
            case 5 -> {
                Bytes.require(modelFile != null, "a model file");
                long checksum = Bytes.checksum(Arrays.copyOf(modelFile, modelFile.length - 4));
                Bytes.require(in.bits(32) == checksum, "the model that made the codes");
                yield readVectorModel().compose(Block::bytes);
            }
            case 7 -> {
                Slices slices = new Slices(in, met);
                Function<Block, double[]> inner = readReal(in.u(), in, rank, type);
                yield block -> slices.scale(inner.apply(block), block.indices());
            }
            case 8 -> new Wavelet(in, type.fitsFloat(), met)::readBlock;
            default -> throw new IllegalArgumentException("expected another scheme than " + number);
        };
    }

    private Function<byte[], double[]> readPrefixCodes(Bits in, int width) {
        double[] centre = new Centres(in, true, met).first(width);
        Rotate plain = new Rotate(new long[1], met);
        UnaryOperator<double[]> inverse = in.flag() ? new Pca(in, met)::invert : plain::invert;
        return new PrefixCodes(in, centre, inverse, plain::invert, met)::readCode;
    }

    Function<byte[], double[]> readVectorModel() {
        Bytes content = new Bytes(new Bytes(modelFile).checked(modelFile.length - 4));
        content.expectMark("FEVM");
        Bits in = new Bits(content.take(content.left()));
        int width = in.u();
        int codeBytes = in.u();
        in.bits(32); // The training SNR has no part in decoding.
        if (modelFile[4] == 2) {
            return readPrefixCodes(in, width);
        }
        Scheme scheme = new Scheme(in.u(), in, 1, true, met);
        return code -> {
            Bytes.require(code.length == codeBytes, "a code of the model's length");
            return scheme.readCode(code, width);
        };
    }
}
