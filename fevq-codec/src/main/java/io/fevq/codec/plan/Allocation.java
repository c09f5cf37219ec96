package io.fevq.codec.plan;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.bits.FormatVersion;
import io.fevq.codec.calibrated.CalibratedEncoder;
import io.fevq.codec.file.Region;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.scheme.Scheme;
import io.fevq.codec.stream.Schemes;
import io.fevq.codec.train.BlockSharing;
import io.fevq.codec.train.Coding;
import io.fevq.codec.train.QualitySearch;
import io.fevq.codec.train.SchemeChooser;
import io.fevq.knapsack.Problem;
import io.fevq.knapsack.Solution;
import io.fevq.knapsack.Solver;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/**
 * Shares bytes among arrays by a multiple-choice knapsack: a group for each array, an option for each rate, and as the
 * loss its weight times its values times its error relative to its variance. For a calibrated array those are the error and the variance of its output.
 */
final class Allocation {

    /** The SNR that a small array gets, about that of bfloat16 less a bit. */
    private static final double SMALL_DECIBELS = 45;

    /** Those floors may take one part in this many of the pool. */
    private static final int SMALL_SHARE = 20;

    /** A scheme chosen for one rate is kept for rates within this many bits of it. */
    private static final double SAME_RATE = 0.5;

    /** How often the knapsack is solved again after a measured size proved worse than foretold. */
    private static final int MAX_PROBES = 4;

    /** One more byte a value divides the squared error by two to this power: six decibels a bit. */
    private static final double OCTAVES_PER_BYTE = 16;

    /** Weights count as no more than this, so that losses stay finite. */
    private static final double MAX_WEIGHT = 1e100;

    /** An exact trial counts as having this logarithm of its relative error. */
    private static final double LEAST_LOG_ERROR = -200;

    /** A size that is foretold to gain under 6 dB, this many octaves of error, has too little to lose for a trial. */
    private static final double WORTH_PROBING = -2;

    /** The knapsack's options for each bit a value, over all arrays, which bounds its size. */
    private static final int OPTIONS_PER_BIT_IN_ALL = 8192;

    /** And for one array: 0.1 dB apart. */
    private static final int MAX_OPTIONS_PER_BIT = 64;

    /** A trial gets at least half a bit a value and a header, or it would show nothing. */
    private static final double LEAST_TRIAL_BYTES_PER_VALUE = 1 / 16.0;

    /** That header's bytes. */
    private static final int TRIAL_HEADER_BYTES = 32;

    private Allocation() {}

    /** One array's claim. Its bytes are those of model and blocks; the mask is paid for first. */
    private static final class Claim {
        final PlannedArray array;
        final double values;
        final long verbatim;
        long least;
        long bytes;

        /** Whether the array's stored coding is the cheapest that gives a small array its decibels. */
        boolean guaranteed;

        /** The trial: its bytes, and the base-2 logarithm of its relative error. */
        long tried;

        /** The model section of its scheme, which is kept out of the heap. */
        Region trial = Region.EMPTY;

        double logError;

        /** A smaller size that proved much worse than the trial foretold, if any did, and its logarithm likewise. */
        long failed;

        double failedLogError;

        Claim(PlannedArray array) throws IOException {
            this.array = array;
            values = (double) array.info().values();
            verbatim = array.info().bytes() - array.overheadBytes();
            least = SchemeChooser.leastBytes(array.view());
        }

        /** Six decibels a bit around the trial, bent so that no bits give no gain, and never under the line through a failure. */
        double logError(long size) {
            double gain = logError + OCTAVES_PER_BYTE * (double) tried / values;
            double reached = Math.sqrt(Math.sqrt(Math.min(1, (double) size / (double) tried)));
            double usual = size <= least && !guaranteed
                    ? 0
                    : Math.min(0, gain * reached - OCTAVES_PER_BYTE * (double) size / values);
            if (failed == 0 || size >= tried) {
                return usual;
            }
            double line = size <= failed
                    ? failedLogError * (double) size / (double) failed
                    : failedLogError
                            + (logError - failedLogError) * (double) (size - failed) / (double) (tried - failed);
            return Math.max(usual, line);
        }

        Scheme triedScheme() throws IOException {
            return Schemes.read(trial.read(0, (int) trial.size()), array.view().info(), FormatVersion.CURRENT, null);
        }

        double loss(long size) {
            return size >= verbatim ? 0 : Math.min(array.weight(), MAX_WEIGHT) * values * Log2.pow(logError(size));
        }

        /** A transform's gain has a fixed cost, so a size far below the trial is measured. Returns whether it fails. */
        boolean probe() throws IOException {
            double foretold = logError(bytes);
            if (guaranteed || array.calibration != null || bytes > tried / 2 || foretold > WORTH_PROBING) {
                return false;
            }
            SchemeChooser chooser = new SchemeChooser(array.view());
            double found = Math.min(0, chooser.logRelativeError(chooser.choose(bytes)));
            if (found < foretold + 1) {
                return false;
            }
            failed = bytes;
            failedLogError = found;
            return true;
        }
    }

    /** Stores each array within the pool, which covers at least their masks, limits and least bytes. */
    static void share(List<PlannedArray> arrays, long pool) throws IOException {
        List<Claim> claims = new ArrayList<>();
        long left = pool;
        for (PlannedArray array : arrays) {
            claims.add(new Claim(array));
            left -= array.overheadBytes();
        }
        if (claims.size() == 1) {
            claims.get(0).bytes = left;
        } else if (!claims.isEmpty()) {
            guaranteeSmall(claims, left);
            tryEvenRate(claims, left);
            solve(claims, left);
            for (int round = 0; round < MAX_PROBES && anyFails(claims); round++) {
                solve(claims, left);
            }
        }
        for (Claim claim : claims) {
            settle(claim);
        }
    }

    /** Biases and norms are tiny and sensitive, so they get a floor, smallest first, while that costs little. */
    private static void guaranteeSmall(List<Claim> claims, long pool) throws IOException {
        long room = pool;
        for (Claim claim : claims) {
            room -= claim.least;
        }
        room = Math.min(room, pool / SMALL_SHARE);
        for (Claim claim : claims) {
            ArrayInfo info = claim.array.info();

            if (ArrayKinds.isSmall(info)
                    && claim.array.calibration == null
                    && !info.type().isInteger()
                    && claim.array.weight() > 0
                    && info.values() / 2 < room) {
                Optional<Coding> coding = QualitySearch.least(
                        claim.array.view(), SMALL_DECIBELS, claim.array.job().results());
                long bytes = Math.max(claim.least, coding.map(Coding::bytes).orElse(claim.verbatim));
                if (bytes <= room) {
                    room -= bytes;
                    claim.least = bytes;
                    claim.guaranteed = true;
                    if (coding.isPresent()) {
                        claim.array.store(coding.get().blocks());
                    }
                }
            }
        }
    }

    private static void tryEvenRate(List<Claim> claims, long pool) throws IOException {
        double values = 0;
        for (Claim claim : claims) {
            values += claim.values;
        }
        for (Claim claim : claims) {
            long even = (long) Math.max(
                    (double) pool * claim.values / values,
                    claim.values * LEAST_TRIAL_BYTES_PER_VALUE + TRIAL_HEADER_BYTES);
            claim.tried = Math.max(claim.least, Math.min(even, claim.verbatim - 1));
            Optional<CalibratedEncoder> calibrated = Calibrated.encoder(claim.array);
            if (calibrated.isPresent()) {
                claim.logError =
                        Math.min(0, Math.max(LEAST_LOG_ERROR, calibrated.get().logRelativeError(claim.tried)));
                continue;
            }
            SchemeChooser chooser = new SchemeChooser(claim.array.view());
            Coding coding = chooser.choose(claim.tried);
            claim.logError = Math.min(0, Math.max(LEAST_LOG_ERROR, chooser.logRelativeError(coding)));
            if (!claim.guaranteed) {
                claim.trial = claim.array.job().scans().keep(coding.model());
            }
        }
    }

    private static boolean anyFails(List<Claim> claims) throws IOException {
        boolean any = false;
        for (Claim claim : claims) {
            any |= claim.probe();
        }
        return any;
    }

    private static void solve(List<Claim> claims, long pool) {
        int perBit = Math.min(Math.max(OPTIONS_PER_BIT_IN_ALL / claims.size(), 1), MAX_OPTIONS_PER_BIT);
        int[] sizes = new int[claims.size()];
        LongStream.Builder costs = LongStream.builder();
        DoubleStream.Builder losses = DoubleStream.builder();
        for (int i = 0; i < sizes.length; i++) {
            Claim claim = claims.get(i);
            long stride = Math.max(1, (long) (claim.values / 8 / perBit));
            for (long bytes = claim.least; ; bytes = Math.min(claim.verbatim, bytes + stride)) {
                costs.add(bytes);
                losses.add(claim.loss(bytes));
                sizes[i]++;
                if (bytes >= claim.verbatim) {
                    break;
                }
            }
        }
        Problem problem =
                Problem.of(sizes, costs.build().toArray(), losses.build().toArray());
        Solution plan = Solver.lp().solve(problem, pool);
        double open = 0;
        for (int i = 0; i < sizes.length; i++) {
            Claim claim = claims.get(i);
            claim.bytes = problem.cost(i, plan.choice(i)).longValue();
            open += claim.bytes < claim.verbatim ? claim.values : 0;
        }
        // The options are a fraction of a bit apart; what that leaves is spread evenly.
        long left = pool - plan.cost().longValue();
        double perValue = (double) left / open;
        for (Claim claim : claims) {
            long more = claim.bytes < claim.verbatim ? Math.min(left, (long) (perValue * claim.values)) : 0;
            claim.bytes += more;
            left -= more;
        }
    }

    private static void settle(Claim claim) throws IOException {
        PlannedArray array = claim.array;
        double margin = SAME_RATE * claim.values / 8;
        if (claim.bytes >= claim.verbatim) {
            array.storeVerbatim();
        } else if (!Calibrated.store(array, claim.bytes + array.overheadBytes() - array.maskBytes())
                && (!claim.guaranteed || (double) (claim.bytes - claim.least) > margin)) {
            boolean reusable = !claim.guaranteed
                    && claim.trial.size() > 0
                    && (double) Math.abs(claim.bytes - claim.tried) <= margin;
            Optional<Coding> kept =
                    reusable ? SchemeChooser.resized(claim.triedScheme(), claim.bytes) : Optional.empty();
            Coding coding = kept.isPresent() ? kept.get() : new SchemeChooser(array.view()).choose(claim.bytes);
            array.store(
                    BlockSharing.of(array.view(), coding.blocks(), array.job().results()));
            Safeguards.warnOfIdentifiers(array, coding);
        }
    }
}
