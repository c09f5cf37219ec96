package io.fevq.codec.train;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.Effort;
import io.fevq.codec.file.Spool;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.layout.EvenSpread;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.mask.MaskRules;
import io.fevq.codec.prefix.CodePlan;
import io.fevq.codec.prefix.CodePlanner;
import io.fevq.codec.scheme.LayeredScheme;
import io.fevq.codec.stream.Settings;
import io.fevq.codec.transform.pca.PcaModel;
import io.fevq.codec.transform.rotate.RowModel;
import io.fevq.codec.values.Center;
import io.fevq.codec.values.ValueBuffer;
import io.fevq.codec.vector.Basis;
import io.fevq.codec.vector.PrefixFormat;
import io.fevq.codec.vector.VectorCoder;
import io.fevq.codec.vector.VectorScheme;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** Makes the schemes of vector models. */
public final class ModelTrainer {
    /** Fewer vectors than this show too little to be better than knowing nothing. */
    public static final int LEAST_ROWS = 16;

    /** How many vectors shape the heads, and how many of those are coded for the training SNR. */
    private static final int PLANNING_ROWS = 512;

    private static final int TRIAL_ROWS = 256;

    private ModelTrainer() {}

    /** The size of a code, or a refusal that names the rates that work. */
    private static int codeBytes(long width, double bits) {
        if (width < 2 || width > VectorScheme.MAX_WIDTH) {
            throw new IllegalArgumentException(
                    "a model is for vectors of 2 to " + VectorScheme.MAX_WIDTH + " values, not " + width);
        }
        int bytes = (int) ((double) width * bits / 8 + 1e-9);
        if (bytes < VectorScheme.LEAST_BYTES || bits > VectorScheme.MAX_BITS) {
            throw new IllegalArgumentException("vectors of " + width + " values take from "
                    + Math.ceil(8000.0 * VectorScheme.LEAST_BYTES / (double) width) / 1000 + " to "
                    + VectorScheme.MAX_BITS + " bits a value, not " + bits);
        }
        return bytes;
    }

    /** A plain rotation, anchored for vectors of about length one. */
    public static VectorScheme untrained(int width, double bits, Effort effort) {
        int bytes = codeBytes(width, bits);
        return VectorScheme.of(
                new PrefixFormat(
                        Center.ZERO,
                        RowModel.PLAIN,
                        new CodePlanner(new int[width], bytes, memory(effort)).untrained(Kernels.forWork(0))),
                0);
    }

    /** A vector is short, so it gets more states than a block of an array would. */
    private static int memory(Effort effort) {
        return switch (effort) {
            case FAST -> 3;
            case DEFAULT -> 5;
            case BEST -> 8;
        };
    }

    public static VectorScheme train(ArraySource vectors, double bits, Settings settings) throws IOException {
        ArrayInfo info = vectors.info();
        if (!info.type().isNumeric() || info.shape().length < 2) {
            throw new IllegalArgumentException("training needs numbers with one vector in each row, not " + info);
        }
        long rowValues = info.values() > 0 ? info.rowValues() : info.shape()[1];
        int bytes = codeBytes(rowValues, bits);
        if (info.rows() < LEAST_ROWS) {
            return untrained((int) rowValues, bits, settings.effort());
        }
        try (Spool spool = new Spool()) {
            ArrayProfile profile = new ArrayProfile(
                    ScannedArray.of(
                            vectors, new MaskRules(settings.missing(), false, false), settings, spool, done -> {}),
                    1 << 21);
            if (profile.sample.exponent() > Float.MAX_EXPONENT) {
                throw new IllegalArgumentException(
                        "a model is for floats, and " + info + " has values beyond their range");
            }
            int width = profile.sample.width();
            LayeredScheme found = PcaSchemes.build(profile, Layout.runs(width, width), bits, Double.POSITIVE_INFINITY);
            List<float[]> rows = rowsOf(profile.sample);
            Kernels kernels = settings.kernels();
            PrefixFormat format =
                    new PrefixFormat(found.center(), found.transform(), plan(found, rows, bytes, profile));
            // Through its stored form, so that a model behaves alike before and after it is saved.
            format = (PrefixFormat) VectorScheme.read(
                            new ByteArrayInputStream(VectorScheme.of(format, 0).toBytes()))
                    .format();
            return VectorScheme.of(
                    format, snr(format.open(kernels), rows.subList(0, Math.min(rows.size(), TRIAL_ROWS)), bytes));
        }
    }

    /** Rows from all over the sample, in an order whose every start is spread over it too. */
    private static List<float[]> rowsOf(TrainingSample sample) {
        List<float[]> rows = new ArrayList<>();
        for (int i = 0, count = Math.min(PLANNING_ROWS, sample.rows()); i < count; i++) {
            float[] row = new float[sample.width()];
            int start = (int) EvenSpread.pick(i, count, sample.rows()) * row.length;
            for (int column = 0; column < row.length; column++) {
                double value = sample.values()[start + column];
                row[column] = Double.isNaN(value) ? 0 : (float) sample.unscaled(value);
            }
            rows.add(row);
        }
        Collections.shuffle(rows, new Random(1));
        return rows;
    }

    private static CodePlan plan(LayeredScheme found, List<float[]> rows, int bytes, ArrayProfile profile) {
        int width = profile.sample.width();
        Kernels kernels = profile.settings.kernels();
        Basis basis = new Basis(found.transform(), width, kernels);
        ValueBuffer vector = new ValueBuffer(DataType.FLOAT32, width, kernels);
        ValueBuffer scratch = new ValueBuffer(DataType.FLOAT32, width, kernels);
        List<float[]> sample = new ArrayList<>();
        List<Integer> exponents = new ArrayList<>();
        for (float[] row : rows) {
            float[] coefficients = new float[width];
            vector.copyFrom(row, 0, width);
            int exponent = vector.centered(found.center(), null, coefficients, scratch);
            if (exponent != ValueBuffer.SILENT && vector.peak() > 0) {
                basis.forward(coefficients);
                sample.add(coefficients);
                exponents.add(exponent);
            }
        }
        // Directions fit the rows they were learned from better than fresh ones, by about their number over that of the
        // rows.
        int rank = found.transform() instanceof PcaModel pca ? pca.basis().rank() : 0;
        double optimism = Log2.HALF_NAT * (rank + 1) / (double) profile.info.rows();
        return new CodePlanner(basis.levels(), bytes, memory(profile.settings.effort()))
                .trained(sample, exponents, optimism, kernels);
    }

    private static float snr(VectorCoder coder, List<float[]> rows, int bytes) {
        byte[] code = new byte[bytes];
        double signal = 0;
        double noise = 0;
        for (float[] row : rows) {
            coder.vector.copyFrom(row, 0, row.length);
            coder.encode(code, 0);
            coder.decode(code, 0);
            for (int column = 0; column < row.length; column++) {
                double error = row[column] - coder.vector.get(column);
                signal += (double) row[column] * row[column];
                noise += error * error;
            }
        }
        return noise > 0 ? (float) (3.0103 * Log2.of(signal / noise)) : 0;
    }
}
