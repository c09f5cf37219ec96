package io.fevq.codec.plan;

import io.fevq.codec.Warning;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Settles the arrays that need more than a small squared error, before the others share what is left. Size wins over all of it: a claim that does not fit becomes a warning.
 */
final class FirstClaims {
    /** The share of an array's bytes that the mask of its zeros may take. */
    private static final double ZEROS_SHARE = 0.75;

    /** Beyond their own shares, coordinates may take one part in this many of the pool, and so may the 1% of small arrays. */
    private static final int VITAL_PART = 2;

    /** The same for labels, and for small arrays to be exact. */
    private static final int EXACT_PART = 10;

    /** What exact arrays leave may let others fit, so they are tried again, this often in all. */
    private static final int ROUNDS = 3;

    private final List<PlannedArray> open;
    private final long whole;

    /** The bytes not yet taken, and of those the least that the open arrays need. */
    private long pool;

    private long least;
    private long values;

    /** The arrays of the list that get settled are removed from it. */
    FirstClaims(List<PlannedArray> open, long pool) throws IOException {
        this.open = open;
        this.pool = pool;
        whole = pool;
        for (PlannedArray array : open) {
            least += array.leastCodedBytes();
            values += array.claimedValues();
        }
    }

    /** Returns the bytes that are left for the open arrays. */
    long settle(List<PlannedArray> all) throws IOException {
        Set<PlannedArray> left = new LinkedHashSet<>(open);
        long vital = whole / VITAL_PART;
        long labels = whole / EXACT_PART;
        for (PlannedArray array : open) {
            long before = array.leastCodedBytes();
            long share = share(array);
            Safeguards.keepZeros(
                    array, Math.min((long) (ZEROS_SHARE * (double) share), room(array) - before + array.maskBytes()));
            least += array.leastCodedBytes() - before;
            boolean coordinate = ArrayKinds.isCoordinate(array);
            boolean labelled = !coordinate && ArrayKinds.isLabels(array);
            if (Safeguards.keepExactly(
                    array,
                    Math.min(
                            room(array),
                            array.census().isConstant()
                                    ? Long.MAX_VALUE
                                    : share + (coordinate ? vital : labelled ? labels : 0)))) {
                long beyond = Math.max(0, array.entry().bytes() - share);
                vital -= coordinate ? beyond : 0;
                labels -= labelled ? beyond : 0;
                take(array, left);
            } else if (coordinate || labelled && !array.sample().isBellShaped()) {
                array.warnings().add(coordinate ? Warning.Kind.COORDINATES : Warning.Kind.IDENTIFIERS);
            }
            array.forgetSample();
        }
        settleSmall(
                ArrayKinds.smallBesideLarge(all).stream().filter(left::contains).toList(), left);
        double tried = (double) whole
                / (double) open.stream().mapToLong(PlannedArray::claimedValues).sum();
        for (int round = 1; round < ROUNDS && (double) pool > 1.1 * tried * (double) values; round++) {
            tried = (double) pool / (double) values;
            for (PlannedArray array : List.copyOf(left)) {
                if (Safeguards.keepExactly(array, Math.min(room(array), share(array)))) {
                    take(array, left);
                }
                array.forgetSample();
            }
        }
        open.retainAll(left);
        return pool;
    }

    private long share(PlannedArray array) {
        return (long) ((double) pool * ((double) array.claimedValues() / (double) values));
    }

    /** The most that an array can take and leave the others their least. */
    private long room(PlannedArray array) throws IOException {
        return pool - least + array.leastCodedBytes();
    }

    private void take(PlannedArray array, Set<PlannedArray> left) throws IOException {
        pool -= array.entry().bytes();
        least -= array.leastCodedBytes();
        values -= array.claimedValues();
        left.remove(array);
    }

    /** Small arrays are exact while that is cheap, those of one sign first. The others of one sign get their 1%. */
    private void settleSmall(List<PlannedArray> small, Set<PlannedArray> left) throws IOException {
        List<PlannedArray> order = new ArrayList<>();
        List<PlannedArray> signed = new ArrayList<>();
        for (PlannedArray array : small) {
            (ArrayKinds.hasOneSign(array) ? order : signed).add(array);
        }
        order.addAll(signed);
        long exact = whole / EXACT_PART;
        long vital = whole / VITAL_PART;
        for (PlannedArray array : order) {
            long limit = Math.min(room(array), exact);
            if (Safeguards.keepExactly(array, limit)) {
                exact -= array.entry().bytes();
                take(array, left);
            } else if (ArrayKinds.hasOneSign(array) && Safeguards.keepRelatively(array, Math.min(room(array), vital))) {
                vital -= array.entry().bytes();
                take(array, left);
            } else if (ArrayKinds.hasOneSign(array)) {
                array.warnings().add(Warning.Kind.SMALL_ARRAY);
            }
            array.forgetSample();
        }
    }
}
