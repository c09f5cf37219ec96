package io.fevq.codec.train;

import io.fevq.codec.Transform;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.scheme.LayeredScheme;
import io.fevq.codec.search.Runs;
import io.fevq.codec.search.WaterFilling;
import io.fevq.codec.transform.rotate.Columns;
import io.fevq.codec.transform.rotate.RowModel;
import io.fevq.codec.values.Center;
import java.util.Arrays;

/** Builds {@code rotate} schemes. Column centers and grades are stored only where they save more than they cost. */
final class RotateSchemes {
    /** Less gain than this, in bits a value, is not worth the time that sorting columns takes. */
    private static final double LEAST_GAIN = 0.003;

    private RotateSchemes() {}

    static LayeredScheme plain(ArrayProfile profile, double bits) {
        return profile.scheme(
                ArrayProfile.runsOf(profile.array, Math.max(1, profile.unitWidth)),
                profile.flatCenter(),
                RowModel.PLAIN,
                bits);
    }

    static LayeredScheme build(ArrayProfile profile, double bits) {
        int width = profile.sample.width();
        if (width == 1 || profile.sample.rows() < 4) {
            return plain(profile, bits);
        }
        Center center = center(profile, bits);
        double[] variances = variancesAround(profile, center);
        double water = water(variances, bits);
        Columns columns = Columns.ofVariances(variances, water / 2);
        double flat = WaterFilling.cost(mean(variances) / water);
        double graded = 0;
        for (double variance : variances) {
            graded += WaterFilling.cost(variance / water) / width;
        }
        BitWriter stored = new BitWriter();
        columns.write(stored);
        double gain = flat - graded - chance(profile) - 0.0018 - stored.position() / (double) profile.info.values();
        boolean grades = gain > LEAST_GAIN && columns.groups() > 1;
        if (!grades && center.width() == 1) {
            return plain(profile, bits);
        }
        RowModel model = grades ? new RowModel(Transform.ROTATE, columns) : RowModel.PLAIN;
        return profile.scheme(ArrayProfile.runsOf(profile.array, width), center, model, bits);
    }

    /** The gain, in bits a value, that fitting one number to each column shows on a sample by chance alone. */
    private static double chance(ArrayProfile profile) {
        return profile.sample.values().length == profile.info.values() ? 0 : 2 * Log2.HALF_NAT / profile.sample.rows();
    }

    /** A center for each column if that pays, else one for all. */
    static Center center(ArrayProfile profile, double bits) {
        Moments moments = profile.moments;
        TrainingSample sample = profile.sample;
        Center flat = profile.flatCenter();
        double water = water(moments.columnVariances, bits);
        double[] around = variancesAround(profile, flat);
        double gain = 0;
        double logVariance = 0;
        for (int column = 0; column < sample.width(); column++) {
            double variance = moments.columnVariances[column];
            gain += (WaterFilling.cost(around[column] / water) - WaterFilling.cost(variance / water)) / sample.width();
            logVariance += Log2.of(Math.max(variance, water)) / sample.width();
        }
        if (gain - chance(profile) < LEAST_GAIN / 3 || !profile.mayCenter()) {
            return flat;
        }
        // An error in a center costs every row a little, and a finer center costs bits once.
        double tolerance = Log2.pow(logVariance / 2) * Math.sqrt(12.0 / (double) profile.info.rows());
        double[] means = new double[sample.width()];
        Arrays.setAll(means, column -> sample.unscaled(moments.columnMeans[column]));
        Center columns =
                Center.of(sample.unscaled(profile.base()), means, sample.unscaled(tolerance), profile.info.type());
        BitWriter stored = new BitWriter();
        columns.write(stored);
        return gain - chance(profile) > (stored.position() + sample.width()) / (double) profile.info.values()
                ? columns
                : flat;
    }

    private static double[] variancesAround(ArrayProfile profile, Center center) {
        double[] variances = new double[profile.sample.width()];
        for (int column = 0; column < variances.length; column++) {
            double offset =
                    profile.moments.columnMeans[column] - Math.scalb(center.at(column), -profile.sample.exponent());
            variances[column] = profile.moments.columnVariances[column] + offset * offset;
        }
        return variances;
    }

    /** The error variance of an ideal coder for components of these variances. */
    static double water(double[] variances, double bits) {
        Runs runs = new Runs();
        for (double variance : variances) {
            runs.add(1, 0, variance);
        }
        return Log2.pow(Math.max(-400, WaterFilling.logLevel(runs, Math.min(bits, 24) * variances.length)));
    }

    private static double mean(double[] numbers) {
        double sum = 0;
        for (double number : numbers) {
            sum += number;
        }
        return sum / numbers.length;
    }
}
