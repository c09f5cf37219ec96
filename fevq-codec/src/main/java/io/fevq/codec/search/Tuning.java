package io.fevq.codec.search;

import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.FormatVersion;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.kernel.Trellis;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What all blocks of an array share about their quantisation. Blocks send their class and step relative to the two
 * anchors, so good anchors save a few bits and bad ones do no other harm.
 * @param paired whether long sequences code two symbols at once where their alphabet allows
 * @param classAnchor the usual class of a run at level zero
 * @param stepAnchor the usual step's exponent
 */
public record Tuning(
        Trellis trellis, boolean paired, @Nullable TrainedAlphabet trained, int classAnchor, int stepAnchor) {
    /** The largest trellis memory that goes with pairs. */
    public static final int MAX_PAIRED_MEMORY = 5;

    /** Pairs are marked by adding this to the stored memory. */
    private static final int PAIRED = 9;

    public Tuning withAnchors(int classAnchor, int stepAnchor) {
        int step = Math.min(Math.max(stepAnchor, -Step.MAX_OCTAVES), Step.MAX_OCTAVES);
        return new Tuning(trellis, paired, trained, Math.min(Math.max(classAnchor, -2048), 2047), step);
    }

    /** Takes the medians of some blocks' ideal anchors, if there are any. */
    public Tuning withMedianAnchors(List<Tuning> ideals) {
        int[] classes = ideals.stream().mapToInt(Tuning::classAnchor).sorted().toArray();
        int[] steps = ideals.stream().mapToInt(Tuning::stepAnchor).sorted().toArray();
        return ideals.isEmpty() ? this : withAnchors(classes[classes.length / 2], steps[steps.length / 2]);
    }

    public void write(BitWriter out) {
        out.write(trellis.memory() + (paired ? PAIRED : 0), 4);
        out.flag(trellis.isMirrored());
        out.write(classAnchor, 12);
        out.write(stepAnchor, 12);
        out.flag(trained != null);
        if (trained != null) {
            trained.write(out);
        }
    }

    public static Tuning read(BitReader in, FormatVersion version) {
        int stored = (int) in.read(4);
        boolean paired = stored >= PAIRED && version.isAtLeast(FormatVersion.V2);
        int memory = paired ? stored - PAIRED : stored;
        MalformedException.require(memory != 1 && memory <= (paired ? MAX_PAIRED_MEMORY : 8), "the trellis is unknown");
        Trellis trellis = new Trellis(memory, in.flag());
        int classAnchor = (int) in.read(12) << 20 >> 20;
        int stepAnchor = (int) in.read(12) << 20 >> 20;
        return new Tuning(trellis, paired, in.flag() ? TrainedAlphabet.read(in) : null, classAnchor, stepAnchor);
    }
}
