package io.fevq.formats.signal;

import io.fevq.codec.Dataset;
import io.fevq.formats.io.Format;
import io.fevq.shaping.Source;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Bare interleaved I/Q samples, whose type the extension gives. */
public final class IqFormat implements Format {
    @Override
    public List<String> extensions() {
        return List.of("cu8", "cs8", "cs16", "cf32", "cfile");
    }

    private static SampleType typeOf(String extension) {
        return SampleType.named(extension.equals("cfile") ? "cf32" : extension.replace('s', 'i'))
                .orElseThrow();
    }

    @Override
    public Dataset read(Source source) throws IOException {
        return new Dataset(typeOf(source.extension()).read(source.input(), 1), Map.of());
    }

    @Override
    public void write(Dataset dataset, Target target) throws IOException {
        typeOf(target.extension()).write(dataset, target, target.out());
    }
}
