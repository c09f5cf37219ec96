package io.fevq.codec.plan;

import io.fevq.codec.Warning;
import io.fevq.codec.mask.MaskRules;
import io.fevq.codec.scheme.SchemeCode;
import io.fevq.codec.stream.PatternEncoder;
import io.fevq.codec.train.BoundedSchemes;
import io.fevq.codec.train.Coding;
import io.fevq.codec.train.ScannedArray;
import io.fevq.codec.values.ErrorBound;
import io.fevq.codec.values.ValueLimits;
import java.io.IOException;
import java.util.Optional;
import java.util.function.LongConsumer;

/** The ways to keep more of one array than its squared error. Each says whether it could, within the bytes that it is given. */
final class Safeguards {
    /** How far a value of a small array of one sign may move, as a share of itself. */
    private static final double SMALL_SHARE = 0.01;

    /** Zeros under this share of the values are only masked if that costs next to nothing: {@link #CHEAP_BITS} a value, which is 0.02 dB. */
    private static final double RARE_ZEROS = 0.01;

    private static final double CHEAP_BITS = 0.003;

    private Safeguards() {}

    /** Masks the array's zeros if they are common and the mask then takes at most so many bytes. If only that fails, it warns. */
    static void keepZeros(PlannedArray array, long limit) throws IOException {
        if (!ArrayKinds.hasCommonZeros(array)) {
            return;
        }
        boolean rare = (double) array.census().zeros()
                < RARE_ZEROS * (double) array.census().unmasked();
        MaskRules rules =
                new MaskRules(array.rules().missing(), true, array.rules().signedZeros());
        ScannedArray masked = array.rescanned(rules);
        long bytes = masked.scan().stored().size();
        if (rare
                && 8 * (double) (bytes - array.maskBytes())
                        > CHEAP_BITS * (double) array.info().values()) {
            return;
        }
        if (bytes <= limit) {
            array.adopt(rules, masked);
        } else {
            array.warnings().add(Warning.Kind.ZEROS);
        }
    }

    /** Stores the array without loss in at most so many bytes, its mask included, or leaves it as it is. */
    static boolean keepExactly(PlannedArray array, long limit) throws IOException {
        long room = Math.min(limit, array.info().bytes() - 1) - array.maskBytes();
        if (array.census().isConstant()
                && array.leastCodedBytes() <= Math.min(limit, array.info().bytes())) {
            array.storeConstant();
            return true;
        }
        boolean coded =
                room > 0 && store(array, BoundedSchemes.exact(array.scanned(), array.sample(), room), room, done -> {});
        if (!coded && array.info().bytes() <= limit) {
            array.storeVerbatim();
        }
        return coded || array.info().bytes() <= limit;
    }

    /** Stores each value to within 1% of itself, or nearer where the values are close together, in at most so many bytes. */
    static boolean keepRelatively(PlannedArray array, long limit) throws IOException {
        ValueLimits range = array.scanned().range();
        double share = SMALL_SHARE * Math.min(1, (range.high() - range.low()) / range.peak() / 4);
        long room = Math.min(limit, array.info().bytes()) - array.maskBytes();
        return store(
                        array,
                        BoundedSchemes.within(array.scanned(), array.sample(), new ErrorBound(share, true)),
                        room,
                        done -> {})
                || store(
                        array,
                        BoundedSchemes.within(array.scanned(), array.sample(), new ErrorBound(SMALL_SHARE, true)),
                        room,
                        done -> {})
                || keepExactly(array, limit);
    }

    /** Codes the array by a chosen scheme, and stores that if its model and data take at most so many bytes. */
    static boolean store(PlannedArray array, Optional<BoundedSchemes.Choice> choice, long room, LongConsumer progress)
            throws IOException {
        if (choice.isEmpty()) {
            return false;
        }
        ErrorBound bound = choice.get().bound();
        Optional<PatternEncoder.Coded> coded = array.scanned()
                .encoder(choice.get().scheme(), bound)
                .encode(room, array.job().results(), array.job().measure(), progress);
        if (coded.isPresent()) {
            array.store(coded.get(), bound.isExact());
        }
        return coded.isPresent();
    }

    /** Whole numbers that no transform of neighbours suits are more likely names than measurements. */
    static void warnOfIdentifiers(PlannedArray array, Coding coding) throws IOException {
        SchemeCode code = coding.blocks().scheme().code();
        if ((code != SchemeCode.DCT && code != SchemeCode.WAVELET
                        || array.info().type().isInteger()
                                && array.info().type().bits() == Long.SIZE)
                && !array.warnings().contains(Warning.Kind.COORDINATES)
                && ArrayKinds.isIdentifiers(array)) {
            array.warnings().add(Warning.Kind.IDENTIFIERS);
        }
        array.forgetSample();
    }
}
