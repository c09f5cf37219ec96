package io.fevq.bench;

import java.io.IOException;
import java.util.Locale;

/** A way to store an array of floats, ours or a peer's, set up for one array. */
interface Contender {
    /** Encodes the array and returns the bytes it takes, side information included. */
    long encode() throws IOException;

    /** Decodes what was last encoded. */
    void decode(float[] into) throws IOException;

    /** Encodes and decodes, and says at what rate and SNR. */
    default Measured measure(float[] values) throws IOException {
        double bits = 8.0 * (double) encode() / values.length;
        float[] decoded = new float[values.length];
        decode(decoded);
        double signal = 0;
        double noise = 0;
        double largest = 0;
        for (int i = 0; i < values.length; i++) {
            double error = (double) values[i] - decoded[i];
            signal += (double) values[i] * values[i];
            noise += error * error;
            largest = Math.max(largest, Math.abs(error));
        }
        return new Measured(bits, 10 * Math.log10(signal / noise), largest);
    }

    /** A point on a rate-distortion curve. */
    record Measured(double bits, double snr, double maxError) {
        String inWords() {
            return String.format(Locale.ROOT, "%.2f bits, %.2f dB", bits, snr);
        }
    }
}
