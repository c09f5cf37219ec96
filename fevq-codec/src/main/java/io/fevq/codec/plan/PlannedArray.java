package io.fevq.codec.plan;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Warning;
import io.fevq.codec.bits.FormatVersion;
import io.fevq.codec.calibrated.Calibration;
import io.fevq.codec.file.Entry;
import io.fevq.codec.file.Region;
import io.fevq.codec.file.Storage;
import io.fevq.codec.mask.Census;
import io.fevq.codec.mask.MaskRules;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.scheme.LimitedScheme;
import io.fevq.codec.scheme.Scheme;
import io.fevq.codec.scheme.SizedScheme;
import io.fevq.codec.scheme.SlicedScheme;
import io.fevq.codec.stream.DeflatedArray;
import io.fevq.codec.stream.PatternEncoder;
import io.fevq.codec.stream.Schemes;
import io.fevq.codec.train.PatternSample;
import io.fevq.codec.train.ScaledSlices;
import io.fevq.codec.train.ScannedArray;
import io.fevq.codec.train.SchemeChooser;
import io.fevq.codec.values.ErrorSum;
import io.fevq.codec.values.RawValues;
import io.fevq.codec.values.ValueBits;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One array on its way into a file: what is known about it, and in the end how it is stored. */
public final class PlannedArray {
    private final ArraySource source;
    private final Job job;
    private final Set<Warning.Kind> warnings = EnumSet.noneOf(Warning.Kind.class);
    private double weight;

    /** How many arrays this one stands for, itself included, among those that share the budget. */
    private int names = 1;

    private MaskRules rules;
    private @Nullable ScannedArray scanned;
    private @Nullable ScannedArray view;
    private @Nullable PatternSample sample;
    private Stored stored;

    /** The moments of its inputs, if it is to be judged by its output. */
    @Nullable
    Calibration calibration;

    /**
     * How an array is stored.
     *
     * @param data the data section if it is already made
     * @param index that of blocks which are still to be coded, if they have one
     * @param given their scheme, if it has more to it than the model section
     * @param error that of a finished data section, if it has any
     */
    public record Stored(
            Storage storage,
            Region model,
            Region mask,
            Region data,
            long dataBytes,
            int blockBytes,
            @Nullable Region index,
            @Nullable Scheme given,
            @Nullable ErrorSum error) {
        static Stored plain(Storage storage, Region mask, Region data, long dataBytes, int blockBytes) {
            return new Stored(storage, Region.EMPTY, mask, data, dataBytes, blockBytes, null, null, null);
        }

        /** Whether blocks are still to be coded. */
        public boolean isPending() {
            return storage.hasBlocks() && data.size() == 0;
        }
    }

    PlannedArray(ArraySource source, double weight, Job job) {
        if (!(weight >= 0)) {
            throw new IllegalArgumentException(
                    "the weight of \"" + source.info().name() + "\" is " + weight);
        }
        this.source = source;
        this.weight = weight;
        this.job = job;
        rules = new MaskRules(job.settings().missing(), false, false);
        stored = Stored.plain(
                Storage.VERBATIM, Region.EMPTY, Region.EMPTY, source.info().bytes(), 0);
    }

    public ArraySource source() {
        return source;
    }

    ArrayInfo info() {
        return source.info();
    }

    Job job() {
        return job;
    }

    double weight() {
        return weight;
    }

    /** The values for which it draws on the budget: its own and its copies'. */
    long claimedValues() {
        return names * info().values();
    }

    public boolean isExact() {
        return source.isExact() || source.isKey() || !info().type().isNumeric() || weight == Double.POSITIVE_INFINITY;
    }

    public Stored stored() {
        return stored;
    }

    public Set<Warning.Kind> warnings() {
        return warnings;
    }

    MaskRules rules() {
        return rules;
    }

    /** Sets what the first pass will mask. */
    void maskBy(MaskRules other) {
        rules = other;
    }

    /** Passes over the array on first use. */
    public ScannedArray scanned() throws IOException {
        if (scanned == null) {
            scanned = ScannedArray.of(source, rules, job.settings(), job.scans(), job.progress()::scanned);
        }
        return scanned;
    }

    /** The array under other rules, with its mask in the smallest form. It counts once it is {@link #adopt}ed. */
    ScannedArray rescanned(MaskRules other) throws IOException {
        return (other.equals(rules)
                        ? scanned()
                        : ScannedArray.of(source, other, job.settings(), job.scans(), done -> {}))
                .compacted(job.results());
    }

    void adopt(MaskRules other, ScannedArray rescanned) {
        rules = other;
        scanned = rescanned;
        view = null;
        sample = null;
    }

    /** What a transform is trained on: the array, or its scaled slices. */
    ScannedArray view() throws IOException {
        if (view == null) {
            OptionalInt axis = job.settings().relativeAxis();
            view = axis.isPresent()
                    ? ScaledSlices.of(scanned(), axis.getAsInt()).orElse(scanned())
                    : scanned();
        }
        return view;
    }

    PatternSample sample() throws IOException {
        sample = sample != null ? sample : new PatternSample(scanned());
        return sample;
    }

    /** Lets go of the sample, since a file may have thousands of arrays. */
    void forgetSample() {
        sample = null;
    }

    Census census() throws IOException {
        return scanned().scan().census();
    }

    long maskBytes() throws IOException {
        return scanned().scan().stored().size();
    }

    /** What a transform's array takes beside its own model and blocks: the mask, the limits and the slices' scales. */
    long overheadBytes() throws IOException {
        return maskBytes()
                + LimitedScheme.bytes(scanned().range())
                + (view().source() instanceof ScaledSlices slices ? SlicedScheme.bytes(slices.scales()) : 0);
    }

    /** The fewest bytes that hold the array, its mask included, if it is not stored verbatim. */
    long leastCodedBytes() throws IOException {
        return census().isConstant()
                ? maskBytes() + info().type().valueType().bits() / 8
                : overheadBytes() + SchemeChooser.leastBytes(view());
    }

    void storeVerbatim() {
        stored = Stored.plain(Storage.VERBATIM, Region.EMPTY, Region.EMPTY, info().bytes(), 0);
    }

    /** Stores a deflated section, if that is smaller than what is stored now. */
    void storeDeflated() throws IOException {
        Region section = DeflatedArray.write(source, job.settings().threads(), job.scans());
        if (section.size() < entry().bytes()) {
            stored = Stored.plain(Storage.DEFLATED, Region.EMPTY, section, section.size(), 0);
        }
    }

    void storeConstant() throws IOException {
        RawValues value = new RawValues(info().type(), 1);
        value.fill(0, 1, census().pattern(new ValueBits(info().type())));
        Region bytes = Region.of(Arrays.copyOf(value.bytes(), value.valueBytes()));
        stored = Stored.plain(Storage.CONSTANT, scanned().scan().stored(), bytes, bytes.size(), 0);
    }

    /** Stores nothing but the number of an equal array, which takes over this one's claim. */
    void storeAsCopyOf(PlannedArray original, int number) {
        if (!original.isExact()) {
            original.weight += weight;
            original.names++;
            original.calibration = original.calibration != null ? original.calibration : calibration;
        }
        stored = Stored.plain(Storage.COPY, Region.EMPTY, Region.EMPTY, 0, number);
    }

    /** Stores the blocks of a scheme that was trained on the {@link #view}. */
    void store(Blocks blocks) throws IOException {
        Blocks whole = view().source() instanceof ScaledSlices slices
                ? blocks.with(new SlicedScheme((SizedScheme) blocks.scheme(), slices.scales(), info().type()))
                : blocks;
        storePending(scanned().limited(whole), false);
    }

    /** Stores blocks whose scheme has more to it than the file will hold, and whose values are left as it gives them. */
    void storeGiven(Blocks blocks) throws IOException {
        storePending(blocks, true);
    }

    private void storePending(Blocks blocks, boolean keep) throws IOException {
        stored = new Stored(
                storageOf(blocks),
                job.scans().keep(blocks.scheme().toBytes()),
                scanned().scan().stored(),
                Region.EMPTY,
                blocks.dataBytes(),
                blocks.blockBytes(),
                blocks.index(),
                keep ? blocks.scheme() : null,
                null);
    }

    /** Stores finished blocks. */
    void store(PatternEncoder.Coded coded, boolean exact) throws IOException {
        Blocks blocks = coded.blocks();
        stored = new Stored(
                storageOf(blocks),
                job.scans().keep(coded.model()),
                scanned().scan().stored(),
                coded.data(),
                blocks.dataBytes(),
                blocks.blockBytes(),
                null,
                null,
                exact ? null : coded.error());
    }

    private static Storage storageOf(Blocks blocks) {
        return blocks.index() == null ? Storage.BLOCKS : Storage.INDEXED;
    }

    public Entry entry() {
        return new Entry(
                info(),
                isExact(),
                stored.storage,
                stored.model.size(),
                stored.mask.size(),
                stored.dataBytes,
                stored.blockBytes);
    }

    /** The stored blocks, with their scheme as the decoder will read it. */
    public Blocks blocks() throws IOException {
        Scheme scheme = stored.given != null
                ? stored.given
                : Schemes.read(stored.model.read(0, (int) stored.model.size()), info(), FormatVersion.CURRENT, null);
        return new Blocks(scheme, stored.blockBytes, stored.dataBytes, stored.index);
    }

    /** Whether some value may come back changed. */
    public boolean isLossy() {
        return stored.isPending() || stored.error != null;
    }
}
