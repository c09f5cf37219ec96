package io.fevq.bench;

import io.fevq.codec.Compressor;
import io.fevq.codec.Effort;
import java.io.IOException;
import java.util.List;

/** Encoding and decoding Gaussian values at about 4 bits, on one thread unless the job says otherwise. */
final class CodecSuite extends Suite {
    /** Rows of 384 for the peers that need them, and a grid of 384 by 128 by 128 for zfp. */
    private static final int VALUES = 384 << 14;

    private interface Maker {
        Contender make(float[] values) throws IOException;
    }

    CodecSuite() {
        both("fevq default", VALUES, values -> ours(values, Effort.DEFAULT, 1));
        both("fevq fast", VALUES, values -> ours(values, Effort.FAST, 1));
        both("fevq best", VALUES, values -> ours(values, Effort.BEST, 1));
        both("fevq default, two threads", VALUES, values -> ours(values, Effort.DEFAULT, 2));
        both("fevq default, scalar kernels", VALUES, values -> ours(values, Effort.DEFAULT, 1));
        both("ggml Q4_K", VALUES, values -> new GgmlContender("Q4_K", values));
        both("ggml IQ3_XXS", VALUES, values -> new GgmlContender("IQ3_XXS", values));
        both("zfp", VALUES, values -> new ZfpContender(4, values, 384, 128, 128));
        both("Lucene int4", VALUES, values -> new LuceneContender(values, 384));
        both("JVector PQ", VALUES / 8, values -> new JVectorContender(values, 384));
        job("encode fevq default, arrays of 64,000", () -> BlockJobs.smallArrays(true));
        job("decode fevq default, arrays of 64,000", () -> BlockJobs.smallArrays(false));
        job("fetch one row of 1 GiB", BlockJobs::oneRow);
        job("encode one block", () -> BlockJobs.prepare(true));
        job("decode one block", () -> BlockJobs.prepare(false));
        for (String other : List.of("ggml Q4_K", "zfp", "fevq default, scalar kernels")) {
            ratio("encode fevq default", "encode " + other);
        }
        ratio("encode fevq default, arrays of 64,000", "encode fevq default");
        ratio("decode fevq default, arrays of 64,000", "decode fevq default");
        ratio("fetch one row of 1 GiB", "decode one block");
        ratio("encode fevq fast", "encode ggml Q4_K");
        ratio("encode fevq best", "encode ggml Q4_K");
        ratio("decode fevq default", "decode ggml IQ3_XXS");
        ratio("encode fevq default, two threads", "encode fevq default");
        ratio("decode fevq default, two threads", "decode fevq default");
    }

    @Override
    String unit() {
        return "values";
    }

    private static Contender ours(float[] values, Effort effort, int threads) {
        return new FevqContender(Compressor.atBits(4).withEffort(effort), threads, values);
    }

    private void both(String name, int count, Maker maker) {
        job("encode " + name, () -> {
            float[] values = Inputs.gaussian(count);
            return encoding(maker.make(values), values);
        });
        job("decode " + name, () -> decoding(maker.make(Inputs.gaussian(count)), count));
    }

    static Job encoding(Contender contender, float[] values) {
        return new Job(
                values.length,
                contender::encode,
                () -> contender.measure(values).inWords());
    }

    static Job decoding(Contender contender, int count) throws IOException {
        contender.encode();
        // A native peer has already written its output, and is not charged for a copy into Java.
        boolean isNative = contender instanceof GgmlContender
                || contender instanceof ZfpContender
                || contender instanceof PythonContender;
        float[] into = new float[isNative ? 0 : count];
        return new Job(count, () -> {
            contender.decode(into);
            return into;
        });
    }
}
