package io.fevq.codec.scan;

import io.fevq.codec.prefix.CellTable;
import io.fevq.codec.prefix.Profile;
import io.fevq.codec.transform.pca.Reflectors;

/**
 * What each bit of a prefix adds to a query's product with the cells' guess when it is set, and subtracts when it is clear.
 *
 * @param energy the values' sum of squares
 * @param whole the variance of the query's product with a random vector's coefficients, in squared steps
 * @param share the part of such a vector's energy that its cells explain, which is the inverse of a typical stretch
 */
record Weights(double[] values, double energy, double whole, double share) {
    static Weights of(double[] query, Profile profile, int words) {
        double[] values = new double[Long.SIZE * words];
        double whole = 0;
        double power = 0;
        double explained = 0;
        int bit = 0;
        for (Profile.Span span : profile.spans()) {
            CellTable table = span.table();
            power += span.length() * table.power();
            explained += span.length() * table.explained();
            for (int i = span.start(); i < span.end(); i++) {
                whole += query[i] * query[i] * table.power();
                for (int place = 0; place < table.cellBits(); place++) {
                    values[bit++] = query[i] * table.bitWeight(place);
                }
            }
        }
        return new Weights(values, Reflectors.dot(values, values, 0), whole, explained / power);
    }

    int words() {
        return values.length / Long.SIZE;
    }

    double peak(int from, int count) {
        double peak = 0;
        for (int i = from; i < from + count; i++) {
            peak = Math.abs(values[i]) > peak ? Math.abs(values[i]) : peak;
        }
        return peak;
    }

    /** What rounded weights, whose product with these is the agreement, must be multiplied by to be right on average. */
    double gain(double agreement) {
        return agreement > 0 ? energy() / agreement : 0;
    }

    /** The deviation of the error that rounded weights leave, given their sum of squares after that gain. */
    double deviation(double rounded) {
        return Math.sqrt(Math.max(0, rounded - 2 * share * energy() + share * share * whole));
    }

    /** Where a bit lies in its word. Bits count from the top of each byte, and words are read little-endian. */
    static int place(int bit) {
        return bit & 63 ^ 7;
    }
}
