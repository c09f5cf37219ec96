package io.fevq.bench;

import io.fevq.codec.Compressor;
import io.fevq.codec.FevqFile;
import java.io.IOException;

/** Ours, through the public API, with the whole file counted. */
final class FevqContender implements Contender {
    private final Compressor compressor;
    private final int threads;
    private final float[] values;
    private final long[] shape;
    private byte[] file = new byte[0];

    FevqContender(Compressor compressor, int threads, float[] values, long... shape) {
        this.compressor = compressor.withThreads(threads);
        this.threads = threads;
        this.values = values;
        this.shape = shape;
    }

    @Override
    public long encode() {
        file = compressor.compress(values, shape);
        return file.length;
    }

    @Override
    public void decode(float[] into) throws IOException {
        try (FevqFile opened = FevqFile.open(file)) {
            opened.withThreads(threads).array().toFloats(into, 0);
        }
    }
}
