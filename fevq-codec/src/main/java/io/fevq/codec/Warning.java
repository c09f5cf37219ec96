package io.fevq.codec;

import java.util.OptionalInt;

/**
 * Something that the budget could not keep or that was not done as asked, and that a user of the restored array may not expect.
 *
 * @param kind what it is
 * @param array the array that it concerns
 * @param axis for {@link Kind#UNLIKE_SLICES}, the axis to give to {@link Compressor#withRelativeAxis}
 */
public record Warning(Kind kind, ArrayInfo array, OptionalInt axis) {
    /** What was given up. */
    public enum Kind {
        /** Whole numbers that look like identifiers or labels were changed. */
        IDENTIFIERS,
        /** Values that look like coordinates or times were moved. */
        COORDINATES,
        /** Zeros are common, and the record of their places would have taken most of the bytes. */
        ZEROS,
        /** A small array of one sign, such as variances, is not within 1% of its values. */
        SMALL_ARRAY,
        /** Some slices along an axis are drowned in the error of louder ones. */
        UNLIKE_SLICES,
        /** The calibration has moments under this name, and no array has it. */
        UNUSED_CALIBRATION,
        /** The array has a calibration, and was coded without it. */
        UNCALIBRATED
    }

    /** Returns what happened, in words that do not name the array. */
    public String message() {
        return switch (kind) {
            case IDENTIFIERS ->
                "its values look like identifiers or labels, and they do not fit without loss, so many have changed";
            case COORDINATES ->
                "its values look like coordinates or times, and they do not fit without loss, so they have moved";
            case UNUSED_CALIBRATION -> "the calibration has this name, and no array does";
            case UNCALIBRATED ->
                "its calibration was not used, which needs floats, at least 16 outputs, few zeros or NaNs, and some bits";
            case ZEROS -> "it has many exact zeros, and the budget is too small to keep them so";
            case SMALL_ARRAY ->
                "its values have one sign, as variances and scales do, and the budget is too small to keep each within 1% of itself";
            case UNLIKE_SLICES ->
                "some slices along axis " + axis.orElse(0)
                        + " vary far less than others, and are drowned in their error";
        };
    }
}
