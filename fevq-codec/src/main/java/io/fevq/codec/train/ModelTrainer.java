package io.fevq.codec.train;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.Effort;
import io.fevq.codec.file.Spool;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.layout.EvenSpread;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.mask.MaskRules;
import io.fevq.codec.scheme.LayeredScheme;
import io.fevq.codec.search.Ladder;
import io.fevq.codec.search.Tuning;
import io.fevq.codec.stream.Settings;
import io.fevq.codec.transform.rotate.RowModel;
import io.fevq.codec.values.Center;
import io.fevq.codec.vector.VectorCoder;
import io.fevq.codec.vector.VectorScheme;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Makes the schemes of vector models. */
public final class ModelTrainer {
    /** Fewer vectors than this show too little to be better than knowing nothing. */
    public static final int LEAST_ROWS = 16;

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
        Layout layout = Layout.runs(width, width);
        Tuning tuning = new Tuning(ArrayProfile.trellis(effort, false, true), false, null, Ladder.classFor(bits), (int)
                Math.rint(1 - bits - Log2.of(width) / 2));
        return VectorScheme.of(
                new LayeredScheme(layout, DataType.FLOAT32, Center.ZERO, 0, RowModel.PLAIN, tuning), bytes, 0);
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
            // Through its stored form, so that a model behaves alike before and after it is saved.
            byte[] stored = VectorScheme.of(
                            found.withUnitWidth(0)
                                    .withTuning(profile.tuning(
                                            ArrayProfile.trellis(settings.effort(), false, true), null, bits)),
                            bytes,
                            0)
                    .toBytes();
            // The first trial finds the anchors, and the second measures with them.
            return tried(tried(VectorScheme.read(new ByteArrayInputStream(stored)), profile), profile);
        }
    }

    /** Codes some training vectors, for the anchors that suit them and for their SNR. */
    private static VectorScheme tried(VectorScheme model, ArrayProfile profile) {
        VectorCoder coder = new VectorCoder(model, profile.settings.kernels());
        TrainingSample sample = profile.sample;
        float[] row = new float[model.width()];
        byte[] code = new byte[model.codeBytes()];
        List<Tuning> ideals = new ArrayList<>();
        double signal = 0;
        double noise = 0;
        for (int i = 0, count = Math.min(TRIAL_ROWS, sample.rows()); i < count; i++) {
            int start = (int) EvenSpread.pick(i, count, sample.rows()) * row.length;
            for (int column = 0; column < row.length; column++) {
                double value = sample.values()[start + column];
                row[column] = Double.isNaN(value) ? 0 : (float) sample.unscaled(value);
            }
            coder.vector.copyFrom(row, 0, row.length);
            if (coder.encode(code, 0)) {
                ideals.add(coder.idealTuning());
            }
            coder.decode(code, 0);
            for (int column = 0; column < row.length; column++) {
                double error = row[column] - coder.vector.get(column);
                signal += (double) row[column] * row[column];
                noise += error * error;
            }
        }
        float snr = noise > 0 ? (float) (3.0103 * Log2.of(signal / noise)) : 0;
        return VectorScheme.of(
                model.scheme().withTuning(model.scheme().tuning().withMedianAnchors(ideals)), model.codeBytes(), snr);
    }
}
