package io.fevq.formats.signal;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Dataset;
import io.fevq.formats.io.Carried;
import io.fevq.formats.io.FileArray;
import io.fevq.formats.io.Format;
import io.fevq.formats.io.Input;
import io.fevq.formats.io.Origin;
import io.fevq.formats.io.Packing;
import io.fevq.formats.io.Pieces;
import io.fevq.shaping.Source;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** WAV files of integer or float samples, as an array of frames by channels. All bytes before and after the samples are carried. */
public final class WavFormat implements Format {
    private static final String HEAD = "wav-head";
    private static final String CHUNKS = "wav-chunks";
    private static final String PADDED = "padded;";

    @Override
    public List<String> extensions() {
        return List.of("wav");
    }

    @Override
    public Dataset read(Source source) throws IOException {
        Input input = source.input();
        WavHeader header = WavHeader.read(input);
        if (header.claimed() != -1 && WavChunks.contradict(input, header)) {
            return repaired(source, header);
        }
        long size = header.claimed() == -1
                ? WavChunks.endOfStream(input, header.start(), header.order()) - header.start()
                : header.claimed();
        ArraySource samples = samples(input, header, size / header.frameBytes());
        ArrayInfo info = samples.info();
        List<ArraySource> arrays =
                new ArrayList<>(List.of(samples, Carried.of(HEAD, input.slice(input.name(), 0, header.start()))));
        // Some writers leave out the byte that pads samples of odd size.
        long end = header.start() + size;
        long pad = WavChunks.startAt(input, end, header.order()) ? 0 : size % 2;
        long[] bounds = {header.start() + info.bytes(), Math.min(input.size(), end + pad), input.size()};
        for (int part = 0; part < 2; part++) {
            if (bounds[part] < bounds[part + 1]) {
                arrays.add(Carried.of(
                        part == 0 ? Carried.TAIL : CHUNKS,
                        input.slice(input.name(), bounds[part], bounds[part + 1] - bounds[part])));
            }
        }
        return new Dataset(arrays, Map.of());
    }

    private static ArraySource samples(Input input, WavHeader header, long frames) throws IOException {
        ArrayInfo info = FileArray.describe(
                input,
                "",
                header.type(),
                header.channels() == 1 ? new long[] {frames} : new long[] {frames, header.channels()});
        boolean padded = header.padding() > 0
                && leavesPaddingZero(new FileArray(info, input, header.start(), header.packing(false)), header);
        return new FileArray(info.withNote(padded ? PADDED : ""), input, header.start(), header.packing(padded));
    }

    /** A recording that was cut short, or whose recorder stopped updating its size: all whole frames that are there, under a header that says so. */
    private static Dataset repaired(Source source, WavHeader header) throws IOException {
        Input input = source.input();
        long end = WavChunks.endOfStream(input, header.start(), header.order());
        long frames = (end - header.start()) / header.frameBytes();
        source.warn("its header speaks of "
                + Long.toUnsignedString(Long.divideUnsigned(header.claimed(), header.frameBytes()))
                + " frames and it has " + frames + "; those are read, and it will come back with its header put right");
        ArraySource samples = samples(input, header, frames);
        int pad = (int) (samples.info().bytes() % 2);
        byte[] head = input.read(0, (int) header.start(), "the header").array();
        if (!header.resize(head, frames, head.length + samples.info().bytes() + pad + input.size() - end)) {
            header.forgetSizes(head);
        }
        return Dataset.of(
                samples,
                Carried.of(HEAD, source.workspace().keep(input.name(), out -> out.write(head))),
                Carried.of(Carried.TAIL, source.workspace().keep(input.name(), out -> out.write(new byte[pad]))),
                Carried.of(CHUNKS, input.slice(input.name(), end, input.size() - end)));
    }

    /** Some writers do use the bits that the format calls unused, and then those are kept too. */
    private static boolean leavesPaddingZero(FileArray samples, WavHeader header) throws IOException {
        Packing packing = samples.packing();
        long[] used = {0};
        samples.transferTo(
                0,
                samples.info().bytes(),
                new Pieces(OutputStream.nullOutputStream(), packing.size(), packing.size() << 13, (bytes, length) -> {
                    for (int at = 0; at < length; at += packing.size()) {
                        used[0] |= packing.get(bytes, at);
                    }
                }));
        return Long.numberOfTrailingZeros(used[0]) >= header.padding();
    }

    @Override
    public void write(Dataset dataset, Target target) throws IOException {
        ArraySource array = target.only(dataset);
        ArrayInfo info = array.info();
        byte[] head = Carried.bytes(dataset, HEAD, WavHeader.MAX_BYTES)
                .orElseThrow(() -> target.fault(
                        "a WAV file needs a sample rate, so only what came from one can be written as one"));
        WavHeader header = WavHeader.read(target.workspace().keep(target.path().toString(), out -> out.write(head)));
        if (header.start() != head.length
                || !header.type().equals(info.type())
                || info.values() != info.rows() * header.channels()) {
            throw target.fault("the stored WAV header does not describe " + info);
        }
        Packing packing = header.packing(info.note().contains(PADDED));
        OptionalLong first = Origin.firstRow(dataset);
        if (first.isEmpty()) {
            if (header.claimed() >= 0 && header.claimed() / header.frameBytes() != info.rows()) {
                throw target.misfit(info.rows(), header.claimed() / header.frameBytes());
            }
            target.out().write(head);
            packing.transfer(array, target.out());
            Carried.transfer(dataset, Carried.TAIL, target.out());
            Carried.transfer(dataset, CHUNKS, target.out());
            return;
        }
        long chunkBytes = Carried.find(dataset, CHUNKS)
                .map(carried -> carried.info().bytes())
                .orElse(0L);
        if (!header.resize(head, info.rows(), head.length + info.bytes() + info.bytes() % 2 + chunkBytes)) {
            throw target.fault("the rows take over 4 GiB, which this kind of WAV file cannot hold");
        }
        WavChunks.follow(
                ByteBuffer.wrap(head).order(header.order()), WavHeader.RIFF_BYTES, first.getAsLong(), info.rows());
        target.out().write(head);
        packing.transfer(array, target.out());
        target.out().write(new byte[(int) (info.bytes() % 2)]);
        Optional<byte[]> chunks = Carried.bytes(dataset, CHUNKS, WavHeader.MAX_BYTES);
        if (chunks.isPresent()) {
            WavChunks.follow(ByteBuffer.wrap(chunks.get()).order(header.order()), 0, first.getAsLong(), info.rows());
            target.out().write(chunks.get());
        } else {
            Carried.transfer(dataset, CHUNKS, target.out());
        }
    }
}
