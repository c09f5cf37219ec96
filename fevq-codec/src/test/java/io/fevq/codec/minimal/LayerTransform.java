package io.fevq.codec.minimal;

/** Reads a layer's side information, has its coefficients read, and turns them into values. */
interface LayerTransform {
    double[] readLayer(Bits in, Coefficients coefficients, int[] extents, boolean[] masked);
}
