package io.fevq.codec;

/** What a {@link VectorModel.Scorer} computes between its query and a coded vector. */
public enum Similarity {
    /** The dot product. */
    DOT_PRODUCT,
    /** The cosine of the angle; zero if either vector is zero. */
    COSINE,
    /** The Euclidean distance, so smaller is nearer. */
    EUCLIDEAN
}
