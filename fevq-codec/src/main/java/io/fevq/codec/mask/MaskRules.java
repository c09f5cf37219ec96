package io.fevq.codec.mask;

import java.util.OptionalDouble;

/**
 * Which values are masked, beside NaN, the infinities and rows of zeros.
 *
 * @param missing the value that marks missing data, if any
 * @param zeros whether every zero is masked
 * @param signedZeros whether a negative zero must not return as a positive one
 */
public record MaskRules(OptionalDouble missing, boolean zeros, boolean signedZeros) {}
