package io.fevq.codec.minimal.adaptive;

import io.fevq.codec.minimal.Bits;
import io.fevq.codec.minimal.Feature;
import java.util.Set;

/** Reads the levels of one block of the wavelet, band after band. */
final class Levels {
    private final int rate;
    private final int trust;
    private final int[] grades;
    private final NumberCode code;
    private int bandsRead;
    private int state;

    Levels(Bits in, int bands, int rate, int trust, Set<Feature> met) {
        this.rate = rate;
        this.trust = trust;
        grades = new int[bands];
        for (int b = 0; b < bands; b++) {
            grades[b] = (b == 0 ? 24 : grades[b - 1]) + (int) in.s(1);
            if (grades[b] == 0) {
                met.add(Feature.ZERO_BAND);
            }
        }
        code = new NumberCode(in, met);
    }

    long[] nextBand(Volume band, Priors map) {
        int grade = grades[bandsRead++];
        long[] levels = new long[band.size()];
        if (grade == 0) {
            return levels;
        }
        long[] priors = map.of(band, (grade % 2 == 1 ? 2L : 3L) << ((grade - 1) / 2 + 1));
        Means means = new Means(band, rate, priors[0]);
        for (int i = 0; i < levels.length; i++) {
            boolean odd = state % 2 == 1;
            long number = code.next((trust * means.local(i) + (16 - trust) * priors[i]) >> 4, odd);
            levels[i] = 2 * number - (odd ? Long.signum(number) : 0);
            means.learn(i, 512 * Math.abs(levels[i]));
            state = (state ^ (odd ? 013 : 0) ^ (number % 2 != 0 ? 04 : 0)) >> 1;
        }
        return levels;
    }

    void finish() {
        code.finish();
    }
}
