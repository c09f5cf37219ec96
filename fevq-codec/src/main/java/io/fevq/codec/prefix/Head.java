package io.fevq.codec.prefix;

/** What a code says about its vector as a whole. Mutable, so that reading one allocates nothing. */
public final class Head {
    /** The profile of vectors like those the model was trained on, whose heads are short. */
    public static final int USUAL = 0;

    /** The profile that uses a plain rotation in place of the model's transform. */
    public static final int PLAIN = 3;

    /** In place of a profile: there are no coefficients, and the vector is zero or the center. */
    public static final int NONE = -1;

    public int profile;

    /** Whether the coefficients are of the vector less the model's center. */
    public boolean centered;

    /** Whether the vector has length one. */
    public boolean unit;

    /** The base-2 logarithm of the step, in the units of {@link Heads#resolution}. */
    int notches;

    /** That of the decoded coefficients' sum of squares, in squared steps, in the units of {@link Heads#energyResolution}. */
    int energy;

    /**
     * The same for the <em>stretch</em>: what the guess that the cells give must be multiplied by, so that its product with the
     * decoded coefficients is their sum of squares. It makes a scan's estimates right on average, as in RaBitQ (Gao and Long, 2024).
     */
    int stretch;
}
