package io.fevq.codec.plan;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.DataType;
import io.fevq.codec.context.NeighborCoder;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.mask.Census;
import io.fevq.codec.train.PatternSample;
import io.fevq.codec.values.ValueLimits;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Tells the arrays for which a small squared error is not enough. */
final class ArrayKinds {
    /** An array of up to this many values is small, and so is a vector of four times as many. */
    private static final int SMALL_VALUES = Layout.USUAL_BLOCK_VALUES;

    /** An array is large beside another from this many times its values. */
    private static final int LARGE = 4;

    /** Labels, flags and masks have no more values than this, unless they are a vector of whole numbers. */
    private static final int FEW_VALUES = 32;

    /** Zeros are common from this share of the values, if they are {@link #ZEROS_STAND_OUT} times as many as their neighbours. */
    private static final double COMMON_ZEROS = 0.001;

    private static final int ZEROS_STAND_OUT = 6;
    private static final int LEAST_ZEROS = 8;

    /** Token ids are padded with -1 or -100. Only hashes, of 64 bits, go lower. */
    private static final int LEAST_PADDING = -100;

    private static final Pattern COORDINATE = Pattern.compile(
            "(?:.*(?:[^a-zA-Z]|[a-z](?=L)))?(?i:x?lat(?:itude)?|x?lon(?:gitude)?|xlong|easting|northing|timestamp)s?(?i:_(?:b(?:ou)?nds|rho|psi|[uvt]|deg))?"
                    + "|(?i:(?:.*[/.])?(?:long|times?(?:_b(?:ou)?nds)?))");

    private ArrayKinds() {}

    private static boolean isVector(ArrayInfo info) {
        return Arrays.stream(info.shape()).filter(length -> length > 1).count() <= 1
                && info.type().kind() != DataType.Kind.COMPLEX;
    }

    static boolean isSmall(ArrayInfo info) {
        return info.values() <= (info.shape().length == 1 ? 4L : 1L) * SMALL_VALUES;
    }

    /** The small arrays that stand beside a large one. */
    static List<PlannedArray> smallBesideLarge(List<PlannedArray> arrays) {
        long largest =
                arrays.stream().mapToLong(array -> array.info().values()).max().orElse(0);
        return arrays.stream()
                .filter(array ->
                        isSmall(array.info()) && LARGE * array.info().values() <= largest && array.weight() > 0)
                .toList();
    }

    /** An axis rises or falls throughout. A table has already kept its own keys apart. */
    static boolean isCoordinate(PlannedArray array) throws IOException {
        return hasCoordinateName(array)
                || array.source().digits().isEmpty()
                        && isVector(array.info())
                        && array.sample().isMonotonic();
    }

    static boolean hasCoordinateName(PlannedArray array) {
        return array.source().digits().isEmpty()
                && array.info().shape().length <= 2
                && COORDINATE.matcher(array.info().name()).matches();
    }

    static boolean isLabels(PlannedArray array) throws IOException {
        PatternSample sample = array.sample();
        return array.source().digits().isEmpty()
                && (sample.hasFewValues(FEW_VALUES)
                        || isVector(array.info())
                                && !array.info().type().isInteger()
                                && sample.hasFewValues(NeighborCoder.MAX_SYMBOLS)
                                && sample.isWhole());
    }

    /** Whole numbers, in a vector or of a type too wide for samples, that do not gather around a middle as readings do. The caller knows that they are not smooth. */
    static boolean isIdentifiers(PlannedArray array) throws IOException {
        DataType type = array.info().type();
        double least = !type.isInteger() || type.bits() < Integer.SIZE
                ? 0
                : type.bits() < Long.SIZE ? LEAST_PADDING : Double.NEGATIVE_INFINITY;
        return array.scanned().range().low() >= least
                && !array.sample().isBellShaped()
                && (type.isInteger() && type.bits() > 8
                        || isVector(array.info()) && array.sample().isWhole());
    }

    static boolean hasCommonZeros(PlannedArray array) throws IOException {
        Census census = array.census();
        double share = (double) census.zeros() / (double) Math.max(1, census.unmasked());
        return census.zeros() >= LEAST_ZEROS
                && share >= COMMON_ZEROS
                && !census.isConstant()
                && array.sample().zerosStandOut(share, ZEROS_STAND_OUT);
    }

    static boolean hasOneSign(PlannedArray array) throws IOException {
        ValueLimits range = array.scanned().range();
        return !array.info().type().isInteger() && (range.low() >= 0 || range.high() <= 0);
    }
}
