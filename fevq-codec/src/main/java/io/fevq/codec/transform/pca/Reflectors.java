package io.fevq.codec.transform.pca;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.kernel.Matrix;
import io.fevq.codec.layout.Layout;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An orthonormal basis whose first vectors are given directions, as a product of Householder reflectors. Any reflector is orthogonal, so its entries can be stored coarsely. Reflector j is one at place j, zero before it, and whole multiples of its step after it.
 */
public final class Reflectors {
    private static final int MAX_WIDTH = Layout.USUAL_BLOCK_VALUES;

    /** Rows up to this wide may have a direction for each column, and wider ones {@link #WIDE_RANK}. */
    public static final int FULL_WIDTH = 1024;

    public static final int WIDE_RANK = 256;

    /** A reflector's step is two to the power of minus half its fineness. */
    private static final int MAX_FINENESS = 40;

    private final int width;
    private final int[] finenesses;
    private final int[][] entries;
    private volatile Matrix @Nullable [][] factors;

    private Reflectors(int width, int[] finenesses, int[][] entries) {
        this.width = width;
        this.finenesses = finenesses;
        this.entries = entries;
    }

    public static int maxRank(int width) {
        return width <= FULL_WIDTH ? width - 1 : WIDE_RANK;
    }

    /** Follows orthonormal directions, each to about its given step in every entry. The directions are destroyed. */
    public static Reflectors following(int width, double[][] directions, double[] steps) {
        int[] finenesses = new int[directions.length];
        int[][] entries = new int[directions.length][];
        for (int j = 0; j < directions.length; j++) {
            double[] direction = directions[j];
            double norm = Math.sqrt(dot(direction, direction, j)) + 0x1p-500;
            finenesses[j] = (int) Math.min(
                    Math.max(Math.rint(-2 * Log2.of(steps[j] / (1 + Math.abs(direction[j]) / norm))), 0), MAX_FINENESS);
            double factor = 1 / (direction[j] + Math.copySign(norm, direction[j])) / step(finenesses[j]);
            int next = j + 1;
            entries[j] = new int[width - next];
            Arrays.setAll(entries[j], i -> (int) Math.rint(direction[next + i] * factor));
            double[] reflector = vector(width, finenesses[j], entries[j]);
            double scale = 2 / dot(reflector, reflector, j);
            for (int later = next; later < directions.length; later++) {
                subtract(directions[later], scale * dot(reflector, directions[later], j), reflector, j);
            }
        }
        return new Reflectors(width, finenesses, entries);
    }

    private static double step(int fineness) {
        return Math.scalb(fineness % 2 == 0 ? 1 : Math.sqrt(0.5), -fineness / 2);
    }

    private static double[] vector(int width, int fineness, int[] entries) {
        double[] vector = new double[width];
        int lead = width - entries.length;
        vector[lead - 1] = 1;
        for (int i = 0; i < entries.length; i++) {
            vector[lead + i] = entries[i] * step(fineness);
        }
        return vector;
    }

    /** The sum of products from a place on. */
    public static double dot(double[] a, double[] b, int from) {
        double even = 0;
        double odd = 0;
        int i = from;
        for (; i + 1 < a.length; i += 2) {
            even += a[i] * b[i];
            odd += a[i + 1] * b[i + 1];
        }
        return even + odd + (i < a.length ? a[i] * b[i] : 0);
    }

    /** Takes a multiple of one vector from another, from a place on. */
    public static void subtract(double[] target, double factor, double[] other, int from) {
        for (int i = from; i < target.length; i++) {
            target[i] -= factor * other[i];
        }
    }

    public int width() {
        return width;
    }

    public int rank() {
        return entries.length;
    }

    /** The product as I - V W (Bischof and Van Loan), multiplied out when that is cheaper to apply: the factors of the forward transform, then those of the inverse. */
    private Matrix[][] factors() {
        Matrix[][] known = factors;
        if (known != null) {
            return known;
        }
        double[][] v = new double[rank()][];
        double[][] w = new double[rank()][];
        for (int j = rank() - 1; j >= 0; j--) {
            v[j] = vector(width, finenesses[j], entries[j]);
            w[j] = v[j].clone();
            for (int later = j + 1; later < rank(); later++) {
                subtract(w[j], dot(v[j], v[later], later), w[later], later);
            }
            double scale = 2 / dot(v[j], v[j], j);
            for (int i = j; i < width; i++) {
                w[j][i] *= scale;
            }
        }
        if (2 * rank() < width) {
            known = new Matrix[][] {{Matrix.of(v, true), Matrix.of(w, false)}, {Matrix.of(w, true), Matrix.of(v, false)}
            };
        } else {
            double[][] whole = new double[width][width];
            for (int row = 0; row < width; row++) {
                whole[row][row] = 1;
                for (int j = 0; j < Math.min(row + 1, rank()); j++) {
                    subtract(whole[row], v[j][row], w[j], j);
                }
            }
            known = new Matrix[][] {{Matrix.of(whole, false)}, {Matrix.of(whole, true)}};
        }
        factors = known;
        return known;
    }

    /** Turns rows into their coordinates in the basis, or back, in place. The two spares are {@link Matrix#storage} as large as the rows. */
    public void apply(float[] data, int rows, boolean inverse, float[] spare, float[] otherSpare, Kernels kernels) {
        if (rank() == 0) {
            return;
        }
        Matrix[] product = factors()[inverse ? 1 : 0];
        kernels.multiply(data, width, 1, rows, product[0], spare);
        if (product.length == 1) {
            System.arraycopy(spare, 0, data, 0, rows * width);
        } else {
            kernels.multiply(spare, rank(), 1, rows, product[1], otherSpare);
            kernels.multiplyAdd(otherSpare, -1, data, data, rows * width);
        }
    }

    void write(BitWriter out) {
        out.unsigned(width - 1);
        out.unsigned(rank());
        for (int j = 0; j < rank(); j++) {
            out.unsigned(finenesses[j]);
            out.riceList(entries[j]);
        }
    }

    static Reflectors read(BitReader in) {
        int width = 1 + in.unsigned(0, MAX_WIDTH - 1, "the width");
        int[] finenesses = new int[in.unsigned(0, maxRank(width), "the rank")];
        int[][] entries = new int[finenesses.length][];
        for (int j = 0; j < entries.length; j++) {
            finenesses[j] = in.unsigned(0, MAX_FINENESS, "a direction's fineness");
            entries[j] = in.riceList(width - 1 - j);
        }
        return new Reflectors(width, finenesses, entries);
    }
}
