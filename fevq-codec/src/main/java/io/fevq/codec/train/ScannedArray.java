package io.fevq.codec.train;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.bounded.PatternScheme;
import io.fevq.codec.file.Spool;
import io.fevq.codec.mask.MaskRules;
import io.fevq.codec.mask.Scan;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.scheme.LimitedScheme;
import io.fevq.codec.scheme.SizedScheme;
import io.fevq.codec.stream.ArrayEncoder;
import io.fevq.codec.stream.PatternEncoder;
import io.fevq.codec.stream.Settings;
import io.fevq.codec.values.ErrorBound;
import io.fevq.codec.values.ValueBits;
import io.fevq.codec.values.ValueLimits;
import java.io.IOException;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * An array to be coded, with the user's settings and what one pass over it found.
 *
 * @param limits what its decoded values are held to; none for a view that is scaled back first
 */
public record ScannedArray(
        ArraySource source, Scan scan, @Nullable ValueLimits limits, Settings settings) {
    public static ScannedArray of(
            ArraySource source, MaskRules rules, Settings settings, Spool spool, LongConsumer progress)
            throws IOException {
        Scan scan = Scan.of(source, rules, settings.kernels(), settings.threads(), spool, progress);
        return new ScannedArray(
                source,
                scan,
                scan.census()
                        .limits(
                                new ValueBits(source.info().type()),
                                source.digits().orElse(null)),
                settings);
    }

    public ArrayInfo info() {
        return source.info();
    }

    /** The limits of an array that is no view. */
    public ValueLimits range() {
        return Objects.requireNonNull(limits);
    }

    /** With the mask in its smallest form, which goes into another spool than the scan did. */
    public ScannedArray compacted(Spool spool) throws IOException {
        return new ScannedArray(source, scan.compacted(info(), settings.threads(), spool), limits, settings);
    }

    public ArrayEncoder encoder(Blocks blocks) {
        return new ArrayEncoder(source, scan.mask(), blocks, settings);
    }

    public PatternEncoder encoder(PatternScheme scheme, ErrorBound bound) {
        return new PatternEncoder(source, scan.mask(), scheme, bound, settings);
    }

    /** The blocks, with their decoded values held to the limits. */
    public Blocks limited(Blocks blocks) {
        return limits == null ? blocks : blocks.with(new LimitedScheme((SizedScheme) blocks.scheme(), limits));
    }
}
