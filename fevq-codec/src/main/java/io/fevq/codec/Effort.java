package io.fevq.codec;

/** How hard the encoder searches. Decoding takes the same time for all. */
public enum Effort {
    /** The scalar quantiser of the paper: about 1.6 dB from the rate-distortion bound. */
    FAST,
    /** A small trellis: about 0.5 dB from the bound. */
    DEFAULT,
    /** A trellis of 256 states: about 0.3 dB from the bound. */
    BEST
}
