package io.fevq.codec.plan;

import io.fevq.codec.Transform;
import io.fevq.codec.block.LayeredScheme;
import io.fevq.codec.entropy.BitWriter;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.scale.Center;
import io.fevq.codec.search.Runs;
import io.fevq.codec.search.Water;
import io.fevq.codec.transform.Columns;
import io.fevq.codec.transform.RowModel;
import java.util.Arrays;

/** Builds {@code rotate} schemes. Column centers and grades are stored only where they save more than they cost. */
final class RotateSchemes {
    /** Less gain than this, in bits a value, is not worth the time that sorting columns takes. */
    private static final double LEAST_GAIN = 0.003;

    private RotateSchemes() {}

    static LayeredScheme plain(Study study, double bits) {
        return study.scheme(
                Study.runsOf(study.member, Math.max(1, study.unitWidth)), study.flatCenter(), RowModel.PLAIN, bits);
    }

    static LayeredScheme build(Study study, double bits) {
        int width = study.sample.width();
        if (width == 1 || study.sample.rows() < 4) {
            return plain(study, bits);
        }
        Center center = center(study, bits);
        double[] variances = variancesAround(study, center);
        double water = water(variances, bits);
        Columns columns = Columns.ofVariances(variances, water / 2);
        double flat = Water.cost(mean(variances) / water);
        double graded = 0;
        for (double variance : variances) {
            graded += Water.cost(variance / water) / width;
        }
        BitWriter stored = new BitWriter();
        columns.write(stored);
        double gain = flat - graded - chance(study) - 0.0018 - stored.position() / (double) study.info.values();
        boolean grades = gain > LEAST_GAIN && columns.groups() > 1;
        if (!grades && center.width() == 1) {
            return plain(study, bits);
        }
        RowModel model = grades ? new RowModel(Transform.ROTATE, columns) : RowModel.PLAIN;
        return study.scheme(Study.runsOf(study.member, width), center, model, bits);
    }

    /** The gain, in bits a value, that fitting one number to each column shows on a sample by chance alone. */
    private static double chance(Study study) {
        return study.sample.values().length == study.info.values() ? 0 : 2 * Log2.HALF_NAT / study.sample.rows();
    }

    /** A center for each column if that pays, else one for all. */
    static Center center(Study study, double bits) {
        Moments moments = study.moments;
        Sample sample = study.sample;
        Center flat = study.flatCenter();
        double water = water(moments.columnVariances, bits);
        double[] around = variancesAround(study, flat);
        double gain = 0;
        double logVariance = 0;
        for (int column = 0; column < sample.width(); column++) {
            double variance = moments.columnVariances[column];
            gain += (Water.cost(around[column] / water) - Water.cost(variance / water)) / sample.width();
            logVariance += Log2.of(Math.max(variance, water)) / sample.width();
        }
        if (gain - chance(study) < LEAST_GAIN / 3 || !study.mayCenter()) {
            return flat;
        }
        // An error in a center costs every row a little, and a finer center costs bits once.
        double tolerance = Log2.pow(logVariance / 2) * Math.sqrt(12.0 / (double) study.info.rows());
        double[] means = new double[sample.width()];
        Arrays.setAll(means, column -> sample.unscaled(moments.columnMeans[column]));
        Center columns = Center.of(sample.unscaled(study.base()), means, sample.unscaled(tolerance), study.info.type());
        BitWriter stored = new BitWriter();
        columns.write(stored);
        return gain - chance(study) > (stored.position() + sample.width()) / (double) study.info.values()
                ? columns
                : flat;
    }

    private static double[] variancesAround(Study study, Center center) {
        double[] variances = new double[study.sample.width()];
        for (int column = 0; column < variances.length; column++) {
            double offset = study.moments.columnMeans[column] - Math.scalb(center.at(column), -study.sample.exponent());
            variances[column] = study.moments.columnVariances[column] + offset * offset;
        }
        return variances;
    }

    /** The error variance of an ideal coder for components of these variances. */
    static double water(double[] variances, double bits) {
        Runs runs = new Runs();
        for (double variance : variances) {
            runs.add(1, 0, variance);
        }
        return Log2.pow(Math.max(-400, Water.logLevel(runs, Math.min(bits, 24) * variances.length)));
    }

    private static double mean(double[] numbers) {
        double sum = 0;
        for (double number : numbers) {
            sum += number;
        }
        return sum / numbers.length;
    }
}
