package io.fevq.codec.train;

import io.fevq.codec.stream.ArrayEncoder;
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

    /** Returns nothing if only storing the array verbatim would do. */
    public static Optional<Coding> least(ScannedArray array, double decibels) throws IOException {
        SchemeChooser chooser = new SchemeChooser(array);
        long values = array.info().values();
        double bytesPerDb = (double) values / 8 / DB_PER_BIT;
        long tooFew = SchemeChooser.leastBytes(array) - 1;
        long enough = array.info().bytes() - array.scan().mask().size();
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
            ArrayEncoder encoder = array.encoder(coding.blocks());
            boolean estimate = round < 2 && values > 4 * ESTIMATE_VALUES;
            ErrorSum error = estimate
                    ? encoder.sample(ESTIMATE_VALUES)
                    : encoder.encode(OutputStream.nullOutputStream(), true, done -> {});
            double surplus = error.snrDb() - decibels;
            if (!estimate && surplus >= 0) {
                best = coding;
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
