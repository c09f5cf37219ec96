package io.fevq.codec.train;

import io.fevq.codec.file.Spool;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.values.ErrorSum;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;

/** Finds about the fewest bytes at which an array reaches an SNR. The answer is measured on the whole array. */
public final class QualitySearch {
    private static final double DB_PER_BIT = 6.0206;
    private static final double CLOSE_DB = 0.08;
    private static final int ROUNDS = 8;
    private static final long ESTIMATE_VALUES = 1 << 19;

    private QualitySearch() {}

    /** Returns nothing if only storing the array verbatim would do. Its bytes are already shared, and an index is in the spool. */
    public static Optional<Coding> least(ScannedArray array, double decibels, Spool spool) throws IOException {
        SchemeChooser chooser = new SchemeChooser(array);
        long values = array.info().values();
        double bytesPerDb = (double) values / 8 / DB_PER_BIT;
        long tooFew = SchemeChooser.leastBytes(array) - 1;
        long enough = array.info().bytes() - array.scan().stored().size();
        long bytes = (long) ((decibels + 0.6) * bytesPerDb) + 16;
        long chosenAt = 0;
        Coding coding = null;
        Coding best = null;
        for (int round = 0; enough - tooFew > 1 && (best == null || round < ROUNDS); round++) {
            bytes = bytes > tooFew && bytes < enough
                    ? bytes
                    : tooFew + (enough - tooFew) / (bytes <= tooFew ? 4 : 2) + 1;
            bytes = Math.min(bytes, enough - 1);
            Optional<Coding> kept = coding != null && Math.abs(bytes - chosenAt) < values / 16
                    ? SchemeChooser.resized(coding.blocks().scheme(), bytes)
                    : Optional.empty();
            chosenAt = kept.isPresent() ? chosenAt : bytes;
            coding = kept.isPresent() ? kept.get() : chooser.choose(bytes);

            boolean estimate = round < 2 && values > 4 * ESTIMATE_VALUES;
            Blocks shared = estimate ? coding.blocks() : BlockSharing.of(array, coding.blocks(), spool);
            ErrorSum error = estimate
                    ? BlockSharing.trial(array, shared, ESTIMATE_VALUES)
                    : array.encoder(array.limited(shared)).encode(OutputStream.nullOutputStream(), true, done -> {});
            double surplus = error.snrDb() - decibels;
            if (!estimate && surplus >= 0) {
                best = new Coding(coding.model(), shared);
                enough = bytes;
                if (surplus < CLOSE_DB) {
                    break;
                }
            } else if (!estimate) {
                tooFew = bytes;
            }
            double change = (CLOSE_DB / 2 - Math.min(Math.max(surplus, -60), 60)) * bytesPerDb;
            bytes += (long) (round < ROUNDS ? change : change * (round - ROUNDS + 2)) + (surplus < 0 ? 1 : -1);
        }
        return Optional.ofNullable(best);
    }
}
