package io.fevq.codec.plan;

import io.fevq.codec.ArraySource;
import io.fevq.codec.Dataset;
import io.fevq.codec.Warning;
import io.fevq.codec.calibrated.CalibratedEncoder;
import io.fevq.codec.calibrated.Calibration;
import io.fevq.codec.file.BlockIndex;
import io.fevq.codec.file.Region;
import io.fevq.codec.file.Spool;
import io.fevq.codec.kernel.Trellis;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.stream.PatternEncoder;
import io.fevq.codec.stream.Settings;
import io.fevq.codec.train.ScannedArray;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;

/** Codes the arrays that have a calibration by it, where that can be done. */
final class Calibrated {
    /** A masked weight cannot take up the errors of others, so feedback needs nearly all of them free. */
    private static final double MOST_MASKED = 0.02;

    private Calibrated() {}

    /** Gives each array its moments, and returns a warning for those that belong to none. */
    static List<Warning> match(List<PlannedArray> arrays, Dataset moments) throws IOException {
        Map<String, ArraySource> given = new LinkedHashMap<>();
        moments.arrays().forEach(array -> given.put(array.info().name(), array));
        Map<String, ArraySource> unused = new LinkedHashMap<>(given);
        for (PlannedArray array : arrays) {
            Optional<Calibration> found = Calibration.find(array.info(), given);
            if (found.isPresent()) {
                array.calibration = found.get();
                unused.remove(found.get().moments().info().name());
            }
        }
        return unused.values().stream()
                .map(array -> new Warning(Warning.Kind.UNUSED_CALIBRATION, array.info(), OptionalInt.empty()))
                .toList();
    }

    /** The array's encoder, if it has a calibration that it can use. It is large, and made afresh each time. */
    static Optional<CalibratedEncoder> encoder(PlannedArray array) throws IOException {
        Calibration calibration = array.calibration;
        if (calibration == null) {
            return Optional.empty();
        }
        ScannedArray scanned = array.scanned();
        if ((double) array.census().unmasked()
                        < (1 - MOST_MASKED) * (double) array.info().values()
                || !CalibratedEncoder.suits(array.info(), calibration, scanned.range())) {
            return giveUp(array);
        }
        Settings settings = array.job().settings();
        int memory =
                switch (settings.effort()) {
                    case FAST -> 3;
                    case DEFAULT -> 5;
                    case BEST -> 8;
                };
        return Optional.of(new CalibratedEncoder(
                array.source(),
                scanned.scan().mask(),
                scanned.range(),
                calibration,
                new Trellis(memory, true),
                settings.kernels()));
    }

    private static <T> Optional<T> giveUp(PlannedArray array) {
        array.calibration = null;
        array.warnings().add(Warning.Kind.UNCALIBRATED);
        return Optional.empty();
    }

    /** Stores the array within so many bytes beside its mask, and returns whether it could. */
    static boolean store(PlannedArray array, long bytes) throws IOException {
        Optional<CalibratedEncoder> encoder = encoder(array);
        if (encoder.isEmpty()) {
            return false;
        }
        Spool spool = array.job().results();
        try (BlockIndex.Builder sizes = new BlockIndex.Builder()) {
            Optional<CalibratedEncoder.Result> result = encoder.get()
                    .encode(bytes, spool, sizes, array.job().settings().threads())
                    .or(() -> giveUp(array));
            if (result.isPresent()) {
                Blocks blocks = Blocks.indexed(result.get().scheme(), sizes, spool);
                Region data = new Region.Joined(
                        Objects.requireNonNull(blocks.index()), result.get().blocks());
                array.store(
                        new PatternEncoder.Coded(
                                blocks,
                                blocks.scheme().toBytes(),
                                data,
                                result.get().error()),
                        false);
                array.job().progress().coded(array.info().bytes());
            }
            return result.isPresent();
        }
    }
}
