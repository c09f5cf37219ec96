package io.fevq.codec.train;

import io.fevq.codec.Transform;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.scheme.LayeredScheme;
import io.fevq.codec.search.WaterFilling;
import io.fevq.codec.transform.pca.PcaModel;
import io.fevq.codec.transform.pca.Reflectors;
import io.fevq.codec.transform.rotate.Columns;
import io.fevq.codec.transform.rotate.RowModel;
import io.fevq.codec.values.Center;
import java.io.IOException;
import java.util.Arrays;

/** Builds {@code pca} schemes. A direction is kept, and stored as finely, as far as it saves more bits than it takes. */
final class PcaSchemes {
    private static final int GRADING_ROWS = 4096;

    /** A Rice code's bits for a Gaussian entry, beyond the logarithm of its deviation over its step. */
    private static final double ENTRY_BITS = 2.2;

    private PcaSchemes() {}

    /**
     * Trains on the array. Rows of one value, or of more than a block holds, get a plain rotation.
     *
     * @param served how many rows will share the cost of the model; infinite if it is kept apart
     */
    static LayeredScheme build(ArrayProfile profile, Layout layout, double bits, double served) throws IOException {
        int width = profile.sample.width();
        if (width == 1) {
            return RotateSchemes.plain(profile, bits);
        }
        Center center = RotateSchemes.center(profile, bits);
        RowStatistics statistics = new RowStatistics(profile, center);
        long rows = Math.min(profile.info.rows(), rowsToRead(profile, served));
        // A direction takes about as many bytes as a row, and one that few rows show is mostly chance.
        int most = (int) Math.min(Reflectors.maxRank(width), Math.min((double) rows / 3, served / 12));
        Reflectors none = Reflectors.following(width, new double[0][], new double[0]);
        double[] variances = statistics.variances(none, rows);
        Reflectors basis = most == 0
                ? none
                : basis(Principals.of(statistics, width, most, rows), variances, bits, (double) rows, served);
        variances = statistics.variances(basis, Math.min(rows, GRADING_ROWS));
        // Beyond the directions, differences that chance explains are not worth a grade.
        evenOut(variances, basis.rank(), (double) Math.min(rows, GRADING_ROWS));
        Columns columns = Columns.ofVariances(variances, RotateSchemes.water(variances, bits) / 2);
        return profile.scheme(layout, center, new PcaModel(basis, new RowModel(Transform.ROTATE, columns)), bits);
    }

    private static long rowsToRead(ArrayProfile profile, double served) {
        int width = profile.sample.width();
        return width > Reflectors.FULL_WIDTH ? 6144 : Math.max(16384, Double.isInfinite(served) ? 48L * width : 0);
    }

    private static Reflectors basis(Principals principals, double[] columns, double bits, double rows, double served) {
        int width = columns.length;
        double[] found = principals.variances();
        double total = Arrays.stream(columns).sum();
        double[] spectrum = Arrays.copyOf(found, width);
        Arrays.fill(
                spectrum,
                found.length,
                width,
                Math.max(0, total - Arrays.stream(found).sum()) / (width - found.length));
        double water = RotateSchemes.water(spectrum, bits);
        double[] steps = new double[found.length];
        double least = width * WaterFilling.cost(total / width / water);
        int rank = 0;
        double spent = 0;
        for (int j = 0; j < found.length; j++) {
            int entries = width - 1 - j;
            // An error in an entry trades variance between this direction and a later one, which costs by how unlike
            // they are.
            double unlike = 1e-9;
            for (int i = j + 1; i < width; i++) {
                double ratio = Math.max(found[j], water) / Math.max(spectrum[i], water);
                unlike += (ratio + 1 / ratio - 2) / entries;
            }
            steps[j] = Math.min(Math.sqrt(12 / (Math.min(served, 64 * rows) * unlike)), 1.5 / Math.sqrt(entries));
            double stored = (ENTRY_BITS - Log2.of(steps[j] * Math.sqrt(entries)) + Log2.HALF_NAT) / served;
            double chance = 2 * Log2.HALF_NAT * (1 - rows / served) * rows / ((rows - j) * (rows - j));
            total -= found[j];
            spent += WaterFilling.cost(found[j] / water) + entries * (stored + chance);
            double cost = spent + entries * WaterFilling.cost(Math.max(0, total) / entries / water);
            if (cost < least) {
                least = cost;
                rank = j + 1;
            }
        }
        return Reflectors.following(width, Arrays.copyOf(principals.directions(), rank), steps);
    }

    private static void evenOut(double[] variances, int from, double rows) {
        double mean = Arrays.stream(variances, from, variances.length).average().orElseThrow();
        double spread = Arrays.stream(variances, from, variances.length)
                .map(variance -> (variance - mean) * (variance - mean))
                .average()
                .orElseThrow();
        if (spread < mean * mean * (0.02 + 8 / rows)) {
            Arrays.fill(variances, from, variances.length, mean);
        }
    }
}
