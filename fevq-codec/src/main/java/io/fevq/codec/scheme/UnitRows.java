package io.fevq.codec.scheme;

import io.fevq.codec.kernel.Log2;
import io.fevq.codec.values.ValueBuffer;
import org.jspecify.annotations.Nullable;

/** Rows of length one, as embeddings often are. Restoring that length takes out the part of the error that a search feels most. */
public final class UnitRows {
    private UnitRows() {}

    /** Whether each row is all masked, or whole and so near length one that an error of this many bits would not show it. */
    public static boolean holds(ValueBuffer values, int width, boolean @Nullable [] skip, double bits) {
        double tolerance = Math.max(Log2.pow(-bits - 5), 2e-6);
        for (int row = 0; row < values.count(); row += width) {
            int masked = 0;
            for (int i = row; skip != null && i < row + width; i++) {
                masked += skip[i] ? 1 : 0;
            }
            if (masked < width && (masked > 0 || bits > 14 || !(Math.abs(values.energy(row, width) - 1) < tolerance))) {
                return false;
            }
        }
        return true;
    }

    public static void restore(ValueBuffer values, int width) {
        for (int row = 0; row < values.count(); row += width) {
            values.scale(row, width, factor(values.energy(row, width)));
        }
    }

    /** What a decoded row of this energy is multiplied by. One far from length one is left alone. */
    public static float factor(double energy) {
        return energy > 0x1p-10 && energy < 0x1p10 ? (float) (1 / Math.sqrt(energy)) : 1;
    }
}
