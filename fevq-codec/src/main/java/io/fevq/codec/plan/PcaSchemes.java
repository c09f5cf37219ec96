package io.fevq.codec.plan;

import io.fevq.codec.Transform;
import io.fevq.codec.block.LayeredScheme;
import io.fevq.codec.block.Layout;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.scale.Center;
import io.fevq.codec.search.Water;
import io.fevq.codec.transform.Columns;
import io.fevq.codec.transform.PcaModel;
import io.fevq.codec.transform.Reflectors;
import io.fevq.codec.transform.RowModel;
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
    static LayeredScheme build(Study study, Layout layout, double bits, double served) throws IOException {
        int width = study.sample.width();
        if (width == 1) {
            return RotateSchemes.plain(study, bits);
        }
        Center center = RotateSchemes.center(study, bits);
        RowStatistics statistics = new RowStatistics(study, center);
        long rows = Math.min(study.info.rows(), rowsToRead(study, served));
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
        return study.scheme(layout, center, new PcaModel(basis, new RowModel(Transform.ROTATE, columns)), bits);
    }

    private static long rowsToRead(Study study, double served) {
        int width = study.sample.width();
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
        double least = width * Water.cost(total / width / water);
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
            spent += Water.cost(found[j] / water) + entries * (stored + chance);
            double cost = spent + entries * Water.cost(Math.max(0, total) / entries / water);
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
