package io.fevq.codec.minimal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The transform {@code rotate}. */
record Rotate(long[] grades, Set<Feature> met) implements LayerTransform {
    private static final int FULL = 1024;
    private static final double[] SIGNS = signs();

    static Rotate read(Bits in, Set<Feature> met) {
        int width = in.u() + 1;
        if (width == 1) {
            return new Rotate(new long[1], met);
        }
        boolean differences = in.flag();
        met.add(differences ? Feature.GRADE_DIFFERENCES : Feature.COLUMN_GRADES);
        long[] grades = in.list(width);
        if (differences) {
            for (int i = 1; i < width; i++) {
                grades[i] += grades[i - 1];
            }
        }
        return new Rotate(grades, met);
    }

    @Override
    public double[] readLayer(Bits in, Coefficients coefficients, int[] extents, boolean[] masked) {
        met.add(Feature.ROTATE);
        List<Run> runs = runs(masked);
        if (runs.size() > 1 && in.flag()) {
            met.add(Feature.LEVEL_SHIFTS);
            int shift = 0;
            for (int i = 0; i < runs.size(); i++) {
                shift += in.s();
                runs.set(i, new Run(runs.get(i).level() + shift, runs.get(i).places()));
            }
        }
        return unrotate(runs, coefficients.read(in, runs, masked.length));
    }

    /** The row whose coefficients, run after run, these are. */
    double[] invert(double[] coefficients) {
        List<Run> runs = runs(new boolean[coefficients.length]);
        double[] values = new double[coefficients.length];
        int next = 0;
        for (Run run : runs) {
            for (int place : run.places()) {
                values[place] = coefficients[next++];
            }
        }
        return unrotate(runs, values);
    }

    private double[] unrotate(List<Run> runs, double[] values) {
        for (Run run : runs) {
            double[] x = run.places().stream().mapToDouble(i -> values[i]).toArray();
            unrotate(x);
            for (int i = 0; i < x.length; i++) {
                values[run.places().get(i)] = x[i];
            }
        }
        return values;
    }

    private List<Run> runs(boolean[] masked) {
        Map<Integer, List<Integer>> groups = new TreeMap<>(Comparator.reverseOrder());
        for (int i = 0; i < masked.length; i++) {
            if (!masked[i]) {
                groups.computeIfAbsent((int) grades[i % grades.length], grade -> new ArrayList<>())
                        .add(i);
            }
        }
        List<Run> runs = new ArrayList<>();
        groups.forEach((grade, places) -> {
            int start = 0;
            while (places.size() - start >= 2 * FULL) {
                runs.add(new Run(2 * grade, places.subList(start, start + FULL)));
                start += FULL;
            }
            runs.add(new Run(2 * grade, places.subList(start, places.size())));
        });
        return runs;
    }

    private void unrotate(double[] x) {
        if (x.length == 1) {
            met.add(Feature.RUN_OF_ONE);
        } else if (x.length == FULL) {
            met.add(Feature.RUN_OF_1024);
            undoRound(x, 1, 0, FULL, 16);
            double[] turned = x.clone();
            for (int j = 0; j < 16; j++) {
                for (int i = 0; i < 64; i++) {
                    x[64 * j + (i + j) % 64] = turned[64 * j + i];
                }
            }
            undoRound(x, 0, 0, FULL, 16);
        } else {
            int n = Integer.highestOneBit(x.length);
            met.add(n == x.length ? Feature.RUN_OF_POWER_OF_TWO : Feature.RUN_OF_OTHER_LENGTH);
            for (int round = n == x.length ? 1 : 3; round >= 0; round--) {
                undoRound(x, round, round % 2 == 0 ? 0 : x.length - n, n, 1);
            }
        }
    }

    /** Butterflies commute and are their own inverses, so only the signs change sides. */
    private static void undoRound(double[] x, int round, int start, int n, int leastStride) {
        for (int stride = leastStride; stride < n; stride *= 2) {
            for (int i = 0; i < n; i++) {
                if ((i & stride) == 0) {
                    double a = x[start + i];
                    double b = x[start + i + stride];
                    x[start + i] = (a + b) / Math.sqrt(2);
                    x[start + i + stride] = (a - b) / Math.sqrt(2);
                }
            }
        }
        for (int i = 0; i < n; i++) {
            x[start + i] *= SIGNS[FULL * round + i];
        }
    }

    private static double[] signs() {
        double[] signs = new double[4 * FULL];
        long x = 0;
        for (int i = 0; i < signs.length; i++) {
            x = x * 6364136223846793005L + 1442695040888963407L;
            signs[i] = x < 0 ? -1 : 1;
        }
        return signs;
    }
}
