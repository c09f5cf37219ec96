package io.fevq.codec;

import io.fevq.codec.block.Blocks;
import io.fevq.codec.block.Scheme;
import io.fevq.codec.file.Entry;
import io.fevq.codec.file.Header;
import io.fevq.codec.file.PagedOutput;
import io.fevq.codec.file.Storage;
import io.fevq.codec.plan.FilePlan;
import io.fevq.codec.plan.Member;
import io.fevq.codec.stream.ArrayEncoder;
import io.fevq.codec.stream.Progress;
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
        for (Member member : plan.members()) {
            items.add(write(member, body));
        }
        body.finish();
        progress.finish();
        return new Report(header.fileBytes(), settings.kernels().name(), items);
    }

    private Report.Item write(Member member, OutputStream body) throws IOException {
        Entry entry = member.entry();
        ArraySource source = member.source();
        member.model().transferTo(body);
        member.mask().transferTo(body);
        String method = entry.storage().label();
        Distortion distortion = Distortion.NONE;
        if (entry.storage() == Storage.BLOCKS) {
            Scheme scheme = member.scheme();
            method = scheme.name();
            ArrayEncoder encoder = member.encoder(new Blocks(scheme, entry.blockBytes(), entry.dataBytes()));
            distortion = new Distortion(encoder.encode(body, measure, progress::coded));
        } else {
            if (entry.storage() == Storage.VERBATIM) {
                source.transferTo(0, entry.dataBytes(), body);
            } else {
                member.data().transferTo(body);
            }
            // The signal of an array that happened to fit counts towards the file's SNR.
            if (measure && !member.isExact() && plan.isLossy()) {
                distortion = Distortion.between(source, source, settings.missing());
            }
            progress.coded(entry.info().bytes());
        }
        return new Report.Item(entry.info(), method, entry.bytes(), distortion, member.suspectedFill());
    }
}
