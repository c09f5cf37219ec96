package io.fevq.codec.minimal;

/** A block's bytes and extents, and for each of its values the index in the array and whether it is masked. */
public record Block(byte[] bytes, int[] extents, int[] indices, boolean[] masked) {
    public int size() {
        return indices.length;
    }
}
