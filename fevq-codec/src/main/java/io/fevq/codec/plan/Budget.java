package io.fevq.codec.plan;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.BudgetTooSmallException;
import io.fevq.codec.file.Entry;
import io.fevq.codec.file.Header;
import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Keeps the size promise. A rate gives a <em>pool</em> of bytes for the values and an allowance on top; what the header
 * leaves of the allowance is <em>spare</em>. The spare pays for checksums and for storing tiny arrays verbatim, and
 * otherwise stays unspent, so that files come out near the rate that was asked for.
 */
final class Budget {
    /** The bytes that the size promise grants a file on top of its rate. */
    private static final int FILE_ALLOWANCE = 256;

    /** And those that it grants each array. */
    private static final int ARRAY_ALLOWANCE = 96;

    /** About what the plainest model, its range and a block's header take; the spare covers that much. */
    private static final int MODEL_ALLOWANCE = 34;

    /** Checksums may take one part in this many of the pool, 0.02 dB at 4 bits; beyond that the pages grow. */
    private static final int CHECKSUM_SHARE = 1000;

    /** No file is larger, so sums of sizes cannot overflow. */
    private static final long MAX_FILE_BYTES = 1L << 58;

    /** A refusal names its rate in thousandths of a bit. */
    private static final int RATE_DIGITS = 1000;

    private final List<PlannedArray> free;
    private final int arrayCount;
    private final long values;
    private final long exactBytes;
    private final long headerBytes;
    private final long textBytes;
    private final long fullPool;
    private final long fullSpare;
    private long pool;
    private long spare;

    Budget(Goal goal, int textBytes, List<PlannedArray> arrays, List<PlannedArray> free) {
        this.free = new ArrayList<>(free);
        this.free.sort(Comparator.comparingLong(array -> array.info().bytes()));
        this.textBytes = textBytes;
        arrayCount = arrays.size();
        long header = Header.fixedBytes(textBytes, arrayCount);
        long exact = 0;
        long count = 0;
        for (PlannedArray array : arrays) {
            header += Entry.sizeBound(array.info());
            exact += array.isExact() ? array.entry().bytes() : 0;
            count += array.isExact() ? 0 : array.info().values();
        }
        values = count;
        exactBytes = exact;
        headerBytes = header;
        if (goal instanceof Goal.Rate rate) {
            fullPool =
                    (long) ((double) values * rate.bits() / 8) + Keys.placeBytes(free) + Math.min(0, allowanceLeft());
            fullSpare = Math.max(0, allowanceLeft());
        } else {
            fullPool = Math.min(((Goal.Size) goal).bytes(), MAX_FILE_BYTES) - header - exact - textBytes;
            fullSpare = 0;
        }
    }

    long fullPool() {
        return fullPool;
    }

    private long allowanceLeft() {
        return FILE_ALLOWANCE + (long) ARRAY_ALLOWANCE * arrayCount - headerBytes;
    }

    /** Decides how each free array is stored, and returns the page shift. */
    int share() throws IOException {
        List<PlannedArray> coded = setAside(true);
        if (pool + spare < least(coded)) {
            coded = setAside(false);
        }
        long least = least(coded);
        if (pool + spare < least) {
            throw tooSmall(fullPool + fullSpare + least - pool - spare);
        }
        // Pages grow when nothing can pay for their checksums, as when every array is stored at its own width.
        long body = exactBytes + fullPool + fullSpare - (coded.isEmpty() ? pool + spare : 0);
        long payable = Math.min(pool + spare - least, spare + (coded.isEmpty() ? pool : pool / CHECKSUM_SHARE));
        int shift = Header.MIN_PAGE_SHIFT;
        while (Header.CHECKSUM_BYTES * (body >> shift) > payable) {
            shift++;
        }
        spare -= Header.CHECKSUM_BYTES * (body >> shift);
        pool = Math.max(least, pool + Math.min(spare, (long) MODEL_ALLOWANCE * coded.size()));
        pool = new FirstClaims(coded, pool).settle(free);
        Allocation.share(coded, pool);
        return shift;
    }

    int requireFit() {
        if (!fits()) {
            throw tooSmall(storedBytes());
        }
        return Header.MIN_PAGE_SHIFT;
    }

    /**
     * Stores the arrays that need no blocks and returns the others.
     *
     * @param generous whether an array whose bytes fit its own share is stored verbatim, even if others then lack bytes
     */
    private List<PlannedArray> setAside(boolean generous) throws IOException {
        pool = fullPool;
        spare = fullSpare;
        List<PlannedArray> coded = new ArrayList<>();
        for (PlannedArray array : free) {
            ArrayInfo info = array.info();
            long share = BigInteger.valueOf(Math.max(0, fullPool))
                    .multiply(BigInteger.valueOf(array.claimedValues()))
                    .divide(BigInteger.valueOf(values))
                    .longValue();
            long extra = Math.max(0, info.bytes() - share);
            if (generous && extra <= (arrayCount == 1 ? spare : Math.min(spare, ARRAY_ALLOWANCE))) {
                array.storeVerbatim();
                spare -= extra;
                pool -= info.bytes() - extra;
            } else if (array.leastCodedBytes() >= info.bytes()) {
                array.storeVerbatim();
                pool -= info.bytes();
            } else if (array.census().isConstant()) {
                array.storeConstant();
                pool -= array.leastCodedBytes();
            } else {
                coded.add(array);
            }
        }
        if (pool < 0) {
            spare += pool;
            pool = 0;
        }
        return coded;
    }

    private static long least(List<PlannedArray> coded) throws IOException {
        long sum = 0;
        for (PlannedArray array : coded) {
            sum += array.leastCodedBytes();
        }
        return sum;
    }

    private BudgetTooSmallException tooSmall(long sections) {
        long beyondAllowance = sections - allowanceLeft();
        double bits = beyondAllowance <= 0 || values == 0
                ? 0
                : Math.ceil(8.0 * RATE_DIGITS * (double) (beyondAllowance + 1) / (double) values) / RATE_DIGITS;
        return new BudgetTooSmallException(sections + headerBytes + exactBytes + textBytes, bits);
    }

    /** Whether the arrays fit as they are stored now. */
    boolean fits() {
        return storedBytes() <= fullPool + fullSpare;
    }

    private long storedBytes() {
        long sections = free.stream().mapToLong(array -> array.entry().bytes()).sum();
        return sections + Header.CHECKSUM_BYTES * (sections + exactBytes >> Header.MIN_PAGE_SHIFT);
    }
}
