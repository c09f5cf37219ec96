package io.fevq.codec.search;

import io.fevq.codec.entropy.AnsTable;
import io.fevq.codec.entropy.PairTable;
import org.jspecify.annotations.Nullable;

/**
 * How coefficients of one variance class are quantised and coded.
 * @param pairs the table for two symbols at once, if long sequences are to use one
 * @param shift how many low bits of each symbol are sent raw
 * @param gain what a level is multiplied by when it is decoded
 * @param shrink what a coefficient is multiplied by before the search; this is the knapsack's multiplier at work, since
 *     pricing Gaussian costs against squared error only pulls the input towards zero
 * @param variance that of the coefficients it is made for, in squared steps
 * @param bits the mean cost of such a coefficient
 * @param slope how many bits that cost rises when the variance doubles, to first order
 */
public record Alphabet(
        AnsTable table,
        @Nullable PairTable pairs,
        int shift,
        float gain,
        float shrink,
        double variance,
        double bits,
        double slope) {}
