package io.fevq.codec;

import io.fevq.codec.file.Entry;
import io.fevq.codec.file.Header;
import io.fevq.codec.file.PagedOutput;
import io.fevq.codec.file.Storage;
import io.fevq.codec.plan.FilePlan;
import io.fevq.codec.plan.Job;
import io.fevq.codec.plan.PlannedArray;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.scheme.LimitedScheme;
import io.fevq.codec.train.RuinedSlices;
import io.fevq.codec.values.ErrorBound;
import io.fevq.codec.values.ErrorSum;
import io.fevq.codec.values.RawValues;
import io.fevq.codec.values.ValueBits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Carries out a plan: the header, then each array's model, mask and data. */
final class FileEncoder {
    private final FilePlan plan;
    private final Job job;
    private final boolean lossy;
    private final List<Warning> warnings = new ArrayList<>();

    /** A plan tells a file's size, so this stream neither grows nor copies. */
    static final class InMemory extends ByteArrayOutputStream {
        private void reserve(long size) {
            buf = new byte[(int) Math.min(size, Integer.MAX_VALUE - 8)];
        }

        byte[] bytes() {
            return count == buf.length ? buf : toByteArray();
        }
    }

    FileEncoder(FilePlan plan, Job job) {
        this.plan = plan;
        this.job = job;
        lossy = plan.isLossy();
        warnings.addAll(plan.warnings());
    }

    Report writeTo(OutputStream out, @Nullable ErrorBound bound) throws IOException {
        Header header = plan.header();
        if (out instanceof InMemory memory) {
            memory.reserve(header.fileBytes());
        }
        header.writeTo(out);
        PagedOutput body = new PagedOutput(out, header.pageShift());
        List<Report.Item> items = new ArrayList<>();
        for (PlannedArray array : plan.arrays()) {
            items.add(write(array, body));
        }
        for (int i = 0; i < items.size(); i++) {
            Entry entry = header.entries().get(i);
            if (entry.storage() == Storage.COPY) {
                items.set(
                        i,
                        new Report.Item(
                                entry.info(),
                                entry.storage().label(),
                                0,
                                items.get(entry.blockBytes()).distortion(),
                                OptionalDouble.empty()));
            }
        }
        body.finish();
        job.progress().finish();
        return new Report(header.fileBytes(), job.settings(), bound, items, warnings);
    }

    private Report.Item write(PlannedArray array, OutputStream body) throws IOException {
        Entry entry = array.entry();
        PlannedArray.Stored stored = array.stored();
        ArraySource source = array.source();
        stored.model().transferTo(body);
        stored.mask().transferTo(body);
        Blocks blocks = entry.storage().hasBlocks() ? array.blocks() : null;
        ErrorSum error = stored.error();
        if (blocks != null && stored.isPending()) {
            error = array.scanned().encoder(blocks).encode(body, job.measure(), job.progress()::coded);
            addWarnings(array, blocks, error);
        } else if (entry.storage() == Storage.VERBATIM) {
            source.transferTo(0, entry.dataBytes(), body);
        } else {
            stored.data().transferTo(body);
        }
        if (!array.isLossy()) {
            job.progress().coded(entry.info().bytes());
        }
        Distortion distortion = Distortion.NONE;
        if (error != null) {
            error.addZeros(array.scanned().scan().census().maskedZeros());
            addKeyPlaces(source, error);
            distortion = new Distortion(error);
        } else if (job.measure() && lossy && !array.isExact() && entry.storage() != Storage.COPY) {
            // The signal of an array that happened to fit counts towards the file's SNR.
            distortion = Distortion.between(source, source, job.settings().missing());
        }
        OptionalDouble fill =
                stored.isPending() ? array.scanned().scan().census().suspectedFill() : OptionalDouble.empty();
        return new Report.Item(
                entry.info(),
                blocks != null ? blocks.scheme().label() : entry.storage().label(),
                entry.bytes(),
                distortion,
                fill);
    }

    private void addKeyPlaces(ArraySource source, ErrorSum error) throws IOException {
        ValueBits type = new ValueBits(source.info().type());
        RawValues one = new RawValues(source.info().type(), 1);
        for (long place : source.keyPlaces()) {
            one.read(source, place, 0, 1);
            double value = type.value(one.pattern(0));
            if (Double.isFinite(value) && value != job.settings().missing().orElse(Double.NaN)) {
                error.addApart(value);
            }
        }
    }

    private void addWarnings(PlannedArray array, Blocks blocks, ErrorSum error) throws IOException {
        if (!job.measure() || error.maxError() == 0) {
            return;
        }
        ArrayInfo info = array.source().info();
        array.warnings().forEach(kind -> warnings.add(new Warning(kind, info, OptionalInt.empty())));
        if (job.settings().relativeAxis().isEmpty() && blocks.scheme() instanceof LimitedScheme) {
            OptionalInt axis = RuinedSlices.axisOf(array.scanned(), blocks, error);
            if (axis.isPresent()) {
                warnings.add(new Warning(Warning.Kind.UNLIKE_SLICES, info, axis));
            }
        }
    }
}
