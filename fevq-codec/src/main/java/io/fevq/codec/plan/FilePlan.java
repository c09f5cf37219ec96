package io.fevq.codec.plan;

import io.fevq.codec.ArraySource;
import io.fevq.codec.Dataset;
import io.fevq.codec.block.Blocks;
import io.fevq.codec.file.Entry;
import io.fevq.codec.file.Header;
import io.fevq.codec.file.Spool;
import io.fevq.codec.file.Storage;
import io.fevq.codec.stream.Progress;
import io.fevq.codec.stream.Settings;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/** How every array of a dataset will be stored, and so the header and the exact size of the file. */
public record FilePlan(Header header, List<Member> members) {
    public static FilePlan of(
            Dataset dataset,
            Goal goal,
            ToDoubleFunction<String> weights,
            Settings settings,
            Spool spool,
            Progress progress)
            throws IOException {
        byte[] text = Header.text(dataset);
        List<Member> members = new ArrayList<>();
        List<Member> free = new ArrayList<>();
        for (ArraySource source : dataset.arrays()) {
            Member member =
                    new Member(source, weights.applyAsDouble(source.info().name()), settings, spool, progress);
            members.add(member);
            if (member.isExact()) {
                member.storeDeflated();
            } else if (source.info().values() > 0) {
                free.add(member);
            }
        }
        int pageShift = Header.MIN_PAGE_SHIFT;
        if (goal instanceof Goal.Quality quality) {
            for (Member member : free) {
                storeAtQuality(member, quality.decibels());
            }
        } else if (goal instanceof Goal.Codes codes) {
            for (Member member : free) {
                Blocks blocks = codes.blocks().apply(member.info(), settings.effort());
                if (member.scan().census().isConstant()) {
                    member.storeConstant();
                } else {
                    member.storeGiven(blocks);
                }
            }
        } else {
            pageShift = new Budget(goal, text.length, members, free).share();
        }
        List<Entry> entries = new ArrayList<>();
        members.forEach(member -> entries.add(member.entry()));
        return new FilePlan(Header.of(text, dataset.metadata(), entries, pageShift), members);
    }

    private static void storeAtQuality(Member member, double decibels) throws IOException {
        if (member.leastCodedBytes() >= member.info().bytes()) {
            return;
        }
        if (member.scan().census().isConstant()) {
            member.storeConstant();
            return;
        }
        Optional<Coding> coding = QualitySearch.least(member, decibels);
        if (coding.isPresent()) {
            member.store(coding.get());
        }
    }

    public boolean isLossy() {
        for (Entry entry : header.entries()) {
            if (entry.storage() == Storage.BLOCKS) {
                return true;
            }
        }
        return false;
    }
}
