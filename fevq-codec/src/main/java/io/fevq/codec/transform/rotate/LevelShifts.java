package io.fevq.codec.transform.rotate;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.search.Runs;
import io.fevq.codec.search.WaterFilling;

/**
 * How far each run's level lies from what the model predicts, sent as the change from the run before. A block that
 * follows the model spends one bit on saying so.
 */
final class LevelShifts {
    private static final int MAX_SHIFT = 380;

    private int[] shifts = new int[32];

    /** Adjusts the runs' levels where that saves more than it costs, and writes the adjustment. */
    void choose(Runs runs, int bits, BitWriter side) {
        if (runs.count() == 1) {
            return;
        }
        if (shifts.length < runs.count()) {
            shifts = new int[2 * runs.count()];
        }
        double water = WaterFilling.logLevel(runs, bits);
        double perWater = Log2.pow(-water);
        double base = commonLevel(runs, perWater);
        double saving = 0;
        int before = 0;
        for (int run = 0; run < runs.count(); run++) {
            int length = runs.length(run);
            double variance = runs.variance(run) * perWater;
            double predicted = base + runs.level(run) / 4.0;
            double wanted = 4 * (Math.max(Log2.of(variance), -0.5) - predicted);
            int ideal = (int) Math.min(Math.max(Math.rint(wanted), -MAX_SHIFT), MAX_SHIFT);
            double least = Double.POSITIVE_INFINITY;
            for (int share = 0; share <= 3; share++) {
                int shift = before + (ideal - before) * share / 3;
                double cost = length * WaterFilling.cost(variance, predicted + shift / 4.0)
                        + BitWriter.signedLength(shift - before);
                if (cost < least) {
                    least = cost;
                    shifts[run] = shift;
                }
            }
            before = shifts[run];
            saving += length * WaterFilling.cost(variance, predicted) - least;
        }
        side.flag(saving > 0);
        for (int run = 0; saving > 0 && run < runs.count(); run++) {
            side.signed(shifts[run] - (run == 0 ? 0 : shifts[run - 1]));
            runs.setLevel(run, runs.level(run) + shifts[run]);
        }
    }

    /** The logarithm of the variance, over the water level, that best explains a run at level zero. */
    private static double commonLevel(Runs runs, double perWater) {
        double sum = 0;
        double values = 0;
        for (int run = 0; run < runs.count(); run++) {
            if (runs.variance(run) * perWater > 1) {
                sum += runs.energy(run) * perWater * Log2.pow(-runs.level(run) / 4.0);
                values += runs.length(run);
            }
        }
        return values == 0 ? 0 : Log2.of(sum / values);
    }

    static void read(BitReader side, Runs runs) {
        if (runs.count() > 1 && side.flag()) {
            int shift = 0;
            for (int run = 0; run < runs.count(); run++) {
                shift = BitReader.within(shift + side.signed(0), -MAX_SHIFT, MAX_SHIFT, "a level's shift");
                runs.setLevel(run, runs.level(run) + shift);
            }
        }
    }
}
