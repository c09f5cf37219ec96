package io.fevq.codec.minimal;

import java.util.Set;

/** Schemes 0 to 3: a block is its centres plus layers of transformed coefficients. */
final class Scheme {
    private final Set<Feature> met;
    private final Coefficients coefficients;
    private final Centres centres;
    private final int unitWidth;
    private final LayerTransform transform;

    Scheme(int number, Bits in, int rank, boolean floatCentres, Set<Feature> met) {
        this.met = met;
        coefficients = new Coefficients(in, met);
        centres = new Centres(in, floatCentres, met);
        unitWidth = in.u();
        transform = switch (number) {
            case 0 -> Rotate.read(in, met);
            case 1 -> new Identity(met);
            case 2 -> new Pca(in, met);
            default -> new Dct(in, rank, met);
        };
    }

    double[] readBlock(Block block) {
        Bits in = new Bits(block.bytes());
        boolean[] masked = block.masked();
        boolean unit = unitWidth > 0 && in.hasMore() && in.flag();
        double[] values = centres.first(masked.length);
        int layers = 0;
        while (layers < 16 && in.hasMore() && in.flag()) {
            LayerTransform used = layers == 0 ? transform : new Rotate(new long[1], met);
            add(values, used.readLayer(in, coefficients, block.extents(), masked));
            layers++;
        }
        if (layers != 1) {
            met.add(layers == 0 ? Feature.NO_LAYER : Feature.SEVERAL_LAYERS);
        }
        if (unit) {
            met.add(Feature.UNIT_ROWS);
            normalise(values, unitWidth);
        }
        return values;
    }

    double[] readCode(byte[] code, int width) {
        Bits in = new Bits(code);
        boolean coded = in.flag();
        boolean second = in.flag();
        if (!coded) {
            met.add(second ? Feature.CENTRE_CODE : Feature.ZERO_CODE);
            return second ? centres.first(width) : new double[width];
        }
        met.add(second ? Feature.UNIT_CODE : Feature.VECTOR_CODE);
        double[] values = centres.first(width);
        add(values, transform.readLayer(in, coefficients, new int[] {width}, new boolean[width]));
        if (second) {
            normalise(values, width);
        }
        return values;
    }

    private static void add(double[] values, double[] layer) {
        for (int i = 0; i < values.length; i++) {
            values[i] += layer[i];
        }
    }

    private static void normalise(double[] values, int width) {
        for (int row = 0; row < values.length; row += width) {
            double squared = 0;
            for (int i = row; i < row + width; i++) {
                squared += values[i] * values[i];
            }
            if (squared >= 0x1p-10 && squared <= 0x1p10) {
                for (int i = row; i < row + width; i++) {
                    values[i] /= Math.sqrt(squared);
                }
            }
        }
    }
}
