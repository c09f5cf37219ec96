package io.fevq.codec;

import io.fevq.codec.file.Entry;
import io.fevq.codec.file.Header;
import io.fevq.codec.file.PagedOutput;
import io.fevq.codec.file.Storage;
import io.fevq.codec.parallel.Progress;
import io.fevq.codec.plan.FilePlan;
import io.fevq.codec.plan.PlannedArray;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.scheme.Scheme;
import io.fevq.codec.stream.ArrayEncoder;
import io.fevq.codec.stream.Settings;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/** Carries out a plan: the header, then each array's model, mask and data. */
final class FileEncoder {
    private final FilePlan plan;
    private final Settings settings;
    private final Progress progress;
    private final boolean measure;

    FileEncoder(FilePlan plan, Settings settings, Progress progress, boolean measure) {
        this.plan = plan;
        this.settings = settings;
        this.progress = progress;
        this.measure = measure;
    }

    Report writeTo(OutputStream out) throws IOException {
        Header header = plan.header();
        header.writeTo(out);
        PagedOutput body = new PagedOutput(out, header.pageShift());
        List<Report.Item> items = new ArrayList<>();
        for (PlannedArray array : plan.arrays()) {
            items.add(write(array, body));
        }
        body.finish();
        progress.finish();
        return new Report(header.fileBytes(), settings, items);
    }

    private Report.Item write(PlannedArray array, OutputStream body) throws IOException {
        Entry entry = array.entry();
        ArraySource source = array.source();
        array.model().transferTo(body);
        array.mask().transferTo(body);
        String method = entry.storage().label();
        Distortion distortion = Distortion.NONE;
        if (entry.storage() == Storage.BLOCKS) {
            Scheme scheme = array.scheme();
            method = scheme.code().label();
            ArrayEncoder encoder = array.input().encoder(new Blocks(scheme, entry.blockBytes(), entry.dataBytes()));
            distortion = new Distortion(encoder.encode(body, measure, progress::coded));
        } else {
            if (entry.storage() == Storage.VERBATIM) {
                source.transferTo(0, entry.dataBytes(), body);
            } else {
                array.data().transferTo(body);
            }
            // The signal of an array that happened to fit counts towards the file's SNR.
            if (measure && !array.isExact() && plan.isLossy()) {
                distortion = Distortion.between(source, source, settings.missing());
            }
            progress.coded(entry.info().bytes());
        }
        return new Report.Item(entry.info(), method, entry.bytes(), distortion, array.suspectedFill());
    }
}
