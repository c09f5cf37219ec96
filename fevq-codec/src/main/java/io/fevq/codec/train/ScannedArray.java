package io.fevq.codec.train;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.file.Spool;
import io.fevq.codec.mask.Scan;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.stream.ArrayEncoder;
import io.fevq.codec.stream.Settings;
import java.io.IOException;
import java.util.function.LongConsumer;

/** An array to be coded, with the user's settings and what one pass over it found. */
public record ScannedArray(ArraySource source, Scan scan, Settings settings) {
    public static ScannedArray of(ArraySource source, Settings settings, Spool spool, LongConsumer progress)
            throws IOException {
        return new ScannedArray(
                source,
                Scan.of(source, settings.missing(), settings.kernels(), settings.threads(), spool, progress),
                settings);
    }

    public ArrayInfo info() {
        return source.info();
    }

    public ArrayEncoder encoder(Blocks blocks) {
        return new ArrayEncoder(source, scan.mask(), blocks, settings);
    }
}
