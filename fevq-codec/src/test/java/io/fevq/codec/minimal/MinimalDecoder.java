package io.fevq.codec.minimal;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * A decoder written from docs/format.md alone, to show that the page is enough. It shares no code with fevq. It
 * verifies checksums but not ranges, and holds whole arrays in memory.
 */
final class MinimalDecoder {
    /** An opaque array's values are its bytes. */
    record Array(String name, long[] shape, double[] values) {}

    private record Entry(
            int storage,
            ValueType type,
            long[] shape,
            int values,
            int modelBytes,
            int maskBytes,
            int dataBytes,
            int blockBytes) {}

    private interface BlockReader {
        double[] read(byte[] block, int[] extents, boolean[] masked);
    }

    private final Set<Feature> met = EnumSet.noneOf(Feature.class);

    /** The features of all files decoded so far. */
    Set<Feature> met() {
        return met;
    }

    /** The model file may be null unless an array refers to one. */
    List<Array> decode(byte[] file, byte[] modelFile) {
        Bytes in = new Bytes(file);
        Bytes header = new Bytes(in.checked(10));
        header.expectMark("FEVQ");
        long pageBytes = 1L << header.fixed(1);
        Bytes directory = new Bytes(in.checked(header.fixed(4)));
        Bytes body = readBody(in, pageBytes);
        Bytes text = new Bytes(Bytes.inflate(directory.take(directory.varint())));
        for (int i = 2 * text.count(); i > 0; i--) {
            text.string();
        }
        List<Array> arrays = new ArrayList<>();
        for (int i = directory.count(); i > 0; i--) {
            Entry entry = readEntry(directory);
            String name = text.string();
            text.string();
            if (entry.type.kind() == Feature.OPAQUE) {
                text.string();
            }
            arrays.add(new Array(name, entry.shape, readValues(entry, body, modelFile)));
        }
        Bytes.require(directory.left() + text.left() + body.left() == 0, "no bytes to spare");
        if (arrays.size() > 1) {
            met.add(Feature.SEVERAL_ARRAYS);
        }
        return arrays;
    }

    /** Decodes a code that is stored outside any file. */
    double[] decodeCode(byte[] code, byte[] modelFile) {
        return readVectorModel(modelFile).apply(code);
    }

    private Bytes readBody(Bytes in, long pageBytes) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        while (in.left() > 0) {
            body.writeBytes(in.checked(Math.min(pageBytes, in.left() - 4)));
        }
        if (body.size() > pageBytes) {
            met.add(Feature.SEVERAL_PAGES);
        }
        return new Bytes(body.toByteArray());
    }

    private Entry readEntry(Bytes in) {
        int storage = in.count() / 2;
        int kind = in.count();
        int elementBits = in.count();
        ValueType type = ValueType.of(kind, elementBits);
        met.add(type.kind());
        long[] shape = new long[in.count()];
        long bits = elementBits;
        for (int axis = 0; axis < shape.length; axis++) {
            shape[axis] = in.varint();
            bits *= shape[axis];
        }
        int values = Math.toIntExact(bits / type.bits());
        return new Entry(storage, type, shape, values, in.count(), in.count(), in.count(), in.count());
    }

    private double[] readValues(Entry entry, Bytes body, byte[] modelFile) {
        Bits model = new Bits(body.take(entry.modelBytes));
        Mask mask = new Mask(body.take(entry.maskBytes), entry.values, met);
        byte[] data = body.take(entry.dataBytes);
        met.add(List.of(Feature.VERBATIM, Feature.DEFLATED, Feature.CONSTANT, Feature.BLOCKS)
                .get(entry.storage));
        double[] values =
                switch (entry.storage) {
                    case 0 -> parse(data, entry.type, entry.values);
                    case 1 -> parse(inflateChunks(data, entry), entry.type, entry.values);
                    case 2 -> constant(data, entry);
                    default -> readBlocks(entry, model, mask, data, modelFile);
                };
        mask.apply(values, entry.type);
        return values;
    }

    private static double[] parse(byte[] data, ValueType type, int count) {
        Bytes in = new Bytes(data);
        double[] values = new double[count];
        for (int i = 0; i < count; i++) {
            values[i] = type.value(in.fixed(type.bits() / 8));
        }
        return values;
    }

    private static double[] constant(byte[] data, Entry entry) {
        double[] values = new double[entry.values];
        Arrays.fill(values, parse(data, entry.type, 1)[0]);
        return values;
    }

    private byte[] inflateChunks(byte[] data, Entry entry) {
        List<byte[]> chunks = Bytes.chunks(data, entry.values * (entry.type.bits() / 8), 1 << 18);
        if (chunks.size() > 1) {
            met.add(Feature.SEVERAL_CHUNKS);
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (byte[] chunk : chunks) {
            out.writeBytes(Bytes.inflate(chunk));
        }
        return out.toByteArray();
    }

    private double[] readBlocks(Entry entry, Bits model, Mask mask, byte[] data, byte[] modelFile) {
        int[] grid = new int[model.u() + 1];
        grid[0] = entry.values;
        for (int axis = 1; axis < grid.length; axis++) {
            grid[axis] = model.u() + 1;
            grid[0] /= grid[axis];
        }
        int[] edges = new int[grid.length];
        for (int axis = 0; axis < grid.length; axis++) {
            edges[axis] = model.u() + 1;
        }
        BlockReader reader = readScheme(model, grid.length, entry.type, modelFile);
        List<Box> boxes = Box.cut(grid, edges);
        Bytes in = new Bytes(data);
        double[] values = new double[entry.values];
        for (int b = 0; b < boxes.size(); b++) {
            byte[] block = in.take(b < boxes.size() - 1 ? entry.blockBytes : in.left());
            int[] extents = boxes.get(b).extents();
            int[] indices = boxes.get(b).indices();
            boolean[] masked = new boolean[indices.length];
            for (int i = 0; i < indices.length; i++) {
                masked[i] = mask.covers(indices[i]);
            }
            if (Arrays.stream(indices).allMatch(mask::covers)) {
                met.add(Feature.MASKED_BLOCK);
                continue;
            }
            if (grid.length > 1 && !Arrays.equals(extents, edges)) {
                met.add(Feature.PARTIAL_BOX);
            }
            double[] decoded = reader.read(block, extents, masked);
            for (int i = 0; i < indices.length; i++) {
                values[indices[i]] = entry.type.round(decoded[i]);
            }
        }
        return values;
    }

    private BlockReader readScheme(Bits model, int rank, ValueType type, byte[] modelFile) {
        int number = model.u();
        if (number <= 3) {
            return new Scheme(number, model, rank, type.fitsFloat(), met)::readBlock;
        }
        if (number == 4) {
            byte[] deflated = new byte[model.u()];
            for (int i = 0; i < deflated.length; i++) {
                deflated[i] = (byte) model.bits(8);
            }
            IndexedSet set = new IndexedSet(Design.parse(Bytes.inflate(deflated)), met);
            return (block, extents, masked) -> set.readBlock(block, masked.length);
        }
        Bytes.require(number == 5 && modelFile != null, "scheme 5 and a model file");
        long checksum = Bytes.checksum(Arrays.copyOf(modelFile, modelFile.length - 4));
        Bytes.require(model.bits(32) == checksum, "the model that made the codes");
        Function<byte[], double[]> codes = readVectorModel(modelFile);
        return (block, extents, masked) -> codes.apply(block);
    }

    private Function<byte[], double[]> readVectorModel(byte[] modelFile) {
        Bytes content = new Bytes(new Bytes(modelFile).checked(modelFile.length - 4));
        content.expectMark("FEVM");
        Bits in = new Bits(content.take(content.left()));
        int width = in.u();
        int codeBytes = in.u();
        in.bits(32); // The training SNR has no part in decoding.
        Scheme scheme = new Scheme(in.u(), in, 1, true, met);
        return code -> {
            Bytes.require(code.length == codeBytes, "a code of the model's length");
            return scheme.readCode(code, width);
        };
    }
}
