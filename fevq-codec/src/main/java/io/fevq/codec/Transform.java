package io.fevq.codec;

/** What is done to a block before it is quantised. */
public enum Transform {
    /** Tries the others on a sample and takes the best. */
    AUTO,
    /** A seeded rotation that makes any input look Gaussian. */
    ROTATE,
    /** No transform, and a probability table trained on the data. For independent values that are not Gaussian. */
    NONE,
    /** Principal components, for rows that are vectors. */
    PCA,
    /** A cosine transform, for signals and grids. */
    DCT,
    /** A wavelet whose coefficients are coded by their neighbours, for rough grids. Slower than the others. */
    WAVELET
}
