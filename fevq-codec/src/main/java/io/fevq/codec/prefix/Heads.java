package io.fevq.codec.prefix;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.search.Step;
import java.util.Arrays;
import java.util.stream.IntStream;

/** How a model's codes write their {@link Head}. A usual vector has a short one that counts from the model's anchors. Immutable. */
public final class Heads {
    static final int MAX_STEP_BITS = 16;
    static final int MAX_ENERGY_BITS = 7;

    /** A long head has this many bits for the octave of its step, which covers all floats. */
    private static final int STEP_OCTAVE_BITS = 9;

    private static final int ENERGY_OCTAVE_BITS = 6;

    /** And this many for that of its stretch, which starts at one half. */
    private static final int STRETCH_OCTAVE_BITS = 2;

    /** A short head's energy and stretch may be this many notches off, which is less than a scan's other errors. */
    static final int SLACK = 1;

    /** The fractional bits of a step's exponent: a notch moves a code's length by some three bits. */
    final int resolution;

    /** The same for the energy and the stretch, which only scans use. Their other errors fall with the root of the width. */
    final int energyResolution;

    private final boolean hasPrefix;
    private final Field step;
    private final Field energy;
    private final Field stretch;
    private final Field longEnergy;
    private final Field longStretch;
    /** What each number in a short head's fields stands for. */
    private final double[] shortEnergies;

    private final double[] shortStretches;
    private final double[] shortSteps;

    private final double[] stepFractions;
    private final double[] energyFractions;

    /** A number that a short head gives in so many bits, counted from an anchor. */
    record Field(int anchor, int bits) {
        static final Field NONE = new Field(0, 0);

        int last() {
            return anchor + (1 << bits) - 1;
        }

        boolean nearlyHolds(int number) {
            return number >= anchor - SLACK && number <= last() + SLACK;
        }

        void put(int number, BitWriter out) {
            out.write(Math.min(Math.max(number, anchor), last()) - anchor, bits);
        }

        void write(BitWriter out) {
            out.signed(anchor);
            out.unsigned(bits);
        }

        static Field read(BitReader in, int mostAnchor, int mostBits) {
            return new Field(
                    in.signed(mostAnchor, "an anchor"), in.unsigned(0, mostBits, "the size of a head's field"));
        }
    }

    Heads(int width, boolean hasPrefix, Field step, Field energy, Field stretch) {
        resolution = Step.resolution(width);
        energyResolution = (resolution + 2) / 2;
        this.hasPrefix = hasPrefix;
        this.step = step;
        this.energy = energy;
        this.stretch = stretch;
        longEnergy = new Field(0, hasPrefix ? ENERGY_OCTAVE_BITS + energyResolution : 0);
        longStretch = new Field(-(1 << energyResolution), hasPrefix ? STRETCH_OCTAVE_BITS + energyResolution : 0);
        stepFractions = fractions(resolution);
        energyFractions = fractions(energyResolution);
        shortSteps = values(step, resolution, stepFractions);
        shortSteps[0] = Double.NaN;
        shortEnergies = values(energy, energyResolution, energyFractions);
        shortStretches = values(stretch, energyResolution, energyFractions);
    }

    private static double[] values(Field field, int resolution, double[] fractions) {
        return IntStream.rangeClosed(field.anchor, field.last())
                .mapToDouble(notches -> power(notches, resolution, fractions))
                .toArray();
    }

    private static double[] fractions(int resolution) {
        double[] fractions = new double[1 << resolution];
        Arrays.setAll(fractions, i -> StrictMath.pow(2, Math.scalb((double) i, -resolution)));
        return fractions;
    }

    /** The size of the head of a code with that profile. */
    int bits(int profile) {
        return 1
                + step.bits
                + (profile == Head.USUAL
                        ? energy.bits + stretch.bits
                        : 3 + longStepBits() + longEnergy.bits + longStretch.bits);
    }

    private int longStepBits() {
        return STEP_OCTAVE_BITS + resolution;
    }

    int finest() {
        return -(1 << longStepBits() - 1);
    }

    int coarsest() {
        return (1 << longStepBits() - 1) - 1;
    }

    boolean fitsShort(Head head) {
        return head.notches > step.anchor
                && head.notches <= step.last()
                && (!hasPrefix || energy.nearlyHolds(head.energy) && stretch.nearlyHolds(head.stretch));
    }

    void write(Head head, BitWriter out) {
        out.flag(head.profile == Head.NONE ? head.centered : head.unit);
        if (head.profile == Head.USUAL) {
            out.write(head.notches - step.anchor, step.bits);
            energy.put(head.energy, out);
            stretch.put(head.stretch, out);
            return;
        }
        out.write(0, step.bits);
        if (head.profile != Head.NONE) {
            out.write(head.profile, 2);
            out.flag(head.centered);
            out.write(head.notches, longStepBits());
            longEnergy.put(head.energy, out);
            longStretch.put(head.stretch, out);
        }
    }

    /** Reads a head from the top bits of a word. */
    public void read(long word, Head head) {
        head.unit = word < 0;
        int offset = top(word << 1, step.bits);
        long rest = word << 1 + step.bits;
        if (offset == 0) {
            readLong(rest, head);
            return;
        }
        head.profile = Head.USUAL;
        head.centered = true;
        head.notches = step.anchor + offset;
        head.energy = energy.anchor + top(rest, energy.bits);
        head.stretch = stretch.anchor + top(rest << energy.bits, stretch.bits);
    }

    private void readLong(long word, Head head) {
        int profile = top(word, 2);
        head.profile = profile == 0 ? Head.NONE : profile;
        head.centered = profile == 0 ? head.unit : word << 2 < 0;
        head.unit &= profile != 0;
        head.notches = (int) (word << 3 >> Long.SIZE - longStepBits());
        long rest = word << 3 + longStepBits();
        head.energy = top(rest, longEnergy.bits);
        head.stretch = longStretch.anchor + top(rest << longEnergy.bits, longStretch.bits);
    }

    private static int top(long word, int bits) {
        return (int) (word >>> 1 >>> 63 - bits);
    }

    public double step(Head head) {
        return power(head.notches, resolution, stepFractions);
    }

    /** The decoded coefficients' sum of squares, in squared steps, to a few percent. */
    public double energy(Head head) {
        return power(head.energy, energyResolution, energyFractions);
    }

    public double stretch(Head head) {
        return power(head.stretch, energyResolution, energyFractions);
    }

    /** The step of the head in the top bits of a word, if that is a short one, and else NaN. */
    public double shortStep(long word) {
        return shortSteps[(int) (word >>> 63 - step.bits) & shortSteps.length - 1];
    }

    public double shortEnergy(long word) {
        return shortEnergies[(int) (word >>> 63 - step.bits - energy.bits) & shortEnergies.length - 1];
    }

    public double shortStretch(long word) {
        return shortStretches[(int) (word >>> 63 - step.bits - energy.bits - stretch.bits) & shortStretches.length - 1];
    }

    private static double power(int notches, int resolution, double[] fractions) {
        return fractions[notches & fractions.length - 1]
                * Double.longBitsToDouble((long) (notches >> resolution) + Double.MAX_EXPONENT << 52);
    }

    void writeFields(BitWriter out) {
        step.write(out);
        energy.write(out);
        stretch.write(out);
    }

    static Heads readFields(BitReader in, int width, boolean hasPrefix) {
        int resolution = Step.resolution(width);
        Field step = Field.read(
                in, 1 << STEP_OCTAVE_BITS - 1 + resolution, Math.min(MAX_STEP_BITS, STEP_OCTAVE_BITS - 1 + resolution));
        int most = 1 << ENERGY_OCTAVE_BITS + (resolution + 2) / 2;
        return new Heads(
                width, hasPrefix, step, Field.read(in, most, MAX_ENERGY_BITS), Field.read(in, most, MAX_ENERGY_BITS));
    }
}
