package io.fevq.formats.tensor;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.DataType;
import io.fevq.codec.Dataset;
import io.fevq.formats.io.Carried;
import io.fevq.formats.io.FileArray;
import io.fevq.formats.io.Format;
import io.fevq.formats.io.Input;
import io.fevq.formats.io.JsonFaults;
import io.fevq.formats.io.Origin;
import io.fevq.formats.io.WidenedArray;
import io.fevq.shaping.Source;
import java.io.ByteArrayOutputStream;
import java.io.CharConversionException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A JSON header of named tensors, then their bytes without gaps. Only the floats may be quantised, and of those not the scales of narrow tensors. */
public final class SafetensorsFormat implements Format {
    /** The limit of the format's reference implementation. */
    private static final int MAX_HEADER = 100_000_000;

    private static final int MAX_TEXT = 1 << 25;
    private static final int MAX_ENTRIES = 1 << 18;
    private static final String METADATA = "__metadata__";
    private static final String KEY_PREFIX = METADATA + ".";
    private static final String OPAQUE = "safetensors:";

    /** A scale may lie in another shard than its tensor, so the usual names count in any file. */
    private static final Pattern WEIGHT_SCALE =
            Pattern.compile("((weight|input|activation|[._][qkv]|[._]kv)_scale(_inv|_ub|_2)?|scale_(weight|input))$");

    private static final Pattern ANY_SCALE = Pattern.compile("(?i)scale[^.]*$");

    private record Tensor(String name, String dtype, long[] shape, long begin, long end) {}

    @Override
    public List<String> extensions() {
        return List.of("safetensors");
    }

    @Override
    public Dataset read(Source source) throws IOException {
        Input input = source.input();
        long length = input.read(0, 8, "the header's length").getLong();
        if (input.startsWith("version https://git-lfs".getBytes(US_ASCII))) {
            throw input.fault("it is only Git LFS's pointer to the weights; fetch them with git lfs pull");
        }
        if (input.size() > 8
                && "{ \t\r\n".indexOf(input.read(8, 1, "the header").get()) < 0) {
            throw input.fault(8, "not a safetensors file: its header does not start with {");
        }
        input.require(8, length, "the header");
        if (length > MAX_HEADER) {
            throw input.fault(0, "the header has " + length + " bytes, and the limit is " + MAX_HEADER);
        }
        List<Tensor> tensors = new ArrayList<>();
        Map<String, String> metadata = new LinkedHashMap<>();
        JsonFactory factory = JsonFactory.builder()
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxStringLength(MAX_TEXT)
                        .build())
                .build();
        try (JsonParser json = factory.createParser(input.slice(input.name(), 8, length).stream(0))) {
            expect(json, json.nextToken() == JsonToken.START_OBJECT, "an object");
            for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
                if (name.equals(METADATA)) {
                    readMetadata(json, metadata);
                } else {
                    tensors.add(readTensor(json, name));
                }
                expect(json, tensors.size() <= MAX_ENTRIES, "at most " + MAX_ENTRIES + " tensors");
            }
        } catch (JsonProcessingException invalid) {
            long offset = invalid.getLocation() == null
                    ? 0
                    : Math.max(0, invalid.getLocation().getByteOffset());
            throw input.fault(8 + offset, "the header cannot be read: " + JsonFaults.cause(invalid));
        } catch (CharConversionException invalid) {
            throw input.fault(8, "the header is not UTF-8");
        }
        return new Dataset(arrays(input, 8 + length, tensors), metadata);
    }

    private static void expect(JsonParser json, boolean holds, String wanted) throws IOException {
        if (!holds) {
            throw new JsonParseException(json, "expected " + wanted);
        }
    }

    private static void readMetadata(JsonParser json, Map<String, String> metadata) throws IOException {
        if (json.nextToken() == JsonToken.VALUE_NULL) {
            return;
        }
        expect(json, json.isExpectedStartObjectToken(), "an object of metadata");
        metadata.put(METADATA, "");
        for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
            expect(
                    json,
                    json.nextToken() == JsonToken.VALUE_STRING && metadata.size() < MAX_ENTRIES,
                    "text for " + key);
            metadata.put(KEY_PREFIX + key, json.getText());
        }
    }

    private static Tensor readTensor(JsonParser json, String name) throws IOException {
        expect(json, json.nextToken() == JsonToken.START_OBJECT, "an object for " + name);
        String dtype = null;
        long[] shape = null;
        long[] offsets = {};
        for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
            json.nextToken();
            switch (field) {
                case "dtype" -> dtype = json.hasToken(JsonToken.VALUE_STRING) ? json.getText() : null;
                case "shape" -> shape = readNumbers(json);
                case "data_offsets" -> offsets = readNumbers(json);
                default -> json.skipChildren();
            }
        }
        expect(
                json,
                dtype != null && shape != null && offsets.length == 2,
                "a dtype, a shape and two data_offsets for " + name);
        return new Tensor(name, Objects.requireNonNull(dtype), Objects.requireNonNull(shape), offsets[0], offsets[1]);
    }

    private static long[] readNumbers(JsonParser json) throws IOException {
        expect(json, json.isExpectedStartArrayToken(), "a list of numbers");
        long[] numbers = new long[ArrayInfo.MAX_RANK];
        int count = 0;
        while (json.nextToken() != JsonToken.END_ARRAY) {
            expect(
                    json,
                    json.hasToken(JsonToken.VALUE_NUMBER_INT) && json.getLongValue() >= 0 && count < numbers.length,
                    "at most 64 whole numbers");
            numbers[count++] = json.getLongValue();
        }
        return Arrays.copyOf(numbers, count);
    }

    private static List<ArraySource> arrays(Input input, long start, List<Tensor> tensors) throws IOException {
        tensors.sort(Comparator.comparingLong(Tensor::begin).thenComparingLong(Tensor::end));
        List<ArraySource> arrays = new ArrayList<>();
        long covered = 0;
        boolean hasByteFloats = tensors.stream().anyMatch(tensor -> tensor.dtype.startsWith("F8_"));
        for (Tensor tensor : tensors) {
            long bytes = tensor.end - tensor.begin;
            if (tensor.begin != covered || bytes < 0) {
                throw input.fault(start + covered, "\"" + tensor.name + "\" overlaps another tensor or follows a gap");
            }
            input.require(start + covered, bytes, "\"" + tensor.name + "\"");
            long elements = FileArray.describe(input, tensor.name, DataType.BOOL, tensor.shape)
                    .values();
            int bits = elements == 0 ? 8 : (int) Math.min(Math.max(1, 8 * bytes / elements), 1024);
            DataType type = typeOf(tensor.dtype).orElse(DataType.opaque(OPAQUE + tensor.dtype, bits));
            ArrayInfo info = FileArray.describe(input, tensor.name, type, tensor.shape);
            if (info.bytes() != bytes) {
                throw input.fault(
                        start + covered, info + " takes " + info.bytes() + " bytes, but its offsets span " + bytes);
            }
            ArraySource array = FileArray.of(info, input, start + covered, false);
            boolean scale = (hasByteFloats ? ANY_SCALE : WEIGHT_SCALE)
                    .matcher(tensor.name)
                    .find();
            arrays.add(type.isInteger() || type.kind() == DataType.Kind.COMPLEX || scale ? array.exact() : array);
            covered = tensor.end;
        }
        if (start + covered != input.size()) {
            throw input.fault(start + covered, "bytes follow the last tensor");
        }
        return arrays;
    }

    private static Optional<DataType> typeOf(String dtype) {
        return Optional.ofNullable(
                switch (dtype) {
                    case "BOOL" -> DataType.BOOL;
                    case "BF16" -> DataType.BFLOAT16;
                    case "F8_E4M3" -> DataType.FLOAT8_E4M3;
                    case "F8_E5M2" -> DataType.FLOAT8_E5M2;
                    case "C64" -> DataType.of(DataType.Kind.COMPLEX, 64);
                    case "F16", "F32", "F64" -> DataType.of(DataType.Kind.FLOAT, Integer.parseInt(dtype.substring(1)));
                    case "I8", "I16", "I32", "I64" ->
                        DataType.of(DataType.Kind.SIGNED, Integer.parseInt(dtype.substring(1)));
                    case "U8", "U16", "U32", "U64" ->
                        DataType.of(DataType.Kind.UNSIGNED, Integer.parseInt(dtype.substring(1)));
                    default -> null;
                });
    }

    private static Optional<String> dtypeOf(DataType type) {
        if (type.name().startsWith(OPAQUE)) {
            return Optional.of(type.name().substring(OPAQUE.length()));
        }
        return Stream.of(
                        "BOOL",
                        "BF16",
                        "F8_E4M3",
                        "F8_E5M2",
                        "C64",
                        "F" + type.bits(),
                        "I" + type.bits(),
                        "U" + type.bits())
                .filter(dtype -> typeOf(dtype).equals(Optional.of(type)))
                .findFirst();
    }

    @Override
    public void write(Dataset dataset, Target target) throws IOException {
        List<ArraySource> arrays = Carried.payload(dataset);
        arrays.replaceAll(array -> WidenedArray.of(array, true));
        if (!extensions().contains(Origin.format(dataset))) {
            // Loaders that map the file need each tensor aligned to its type.
            arrays.sort(Comparator.comparingInt(array -> -array.info().type().bits()));
        }
        ByteArrayOutputStream header = new ByteArrayOutputStream();
        try (JsonGenerator json = new JsonFactory().createGenerator(header)) {
            json.writeStartObject();
            writeMetadata(json, dataset.metadata());
            long offset = 0;
            for (ArraySource array : arrays) {
                ArrayInfo info = array.info();
                if (info.name().equals(METADATA)) {
                    throw target.fault("safetensors reserves the name " + METADATA);
                }
                json.writeObjectFieldStart(info.name().isEmpty() && arrays.size() == 1 ? "array" : info.name());
                json.writeStringField(
                        "dtype",
                        dtypeOf(info.type()).orElseThrow(() -> target.fault("safetensors has no type for " + info)));
                json.writeFieldName("shape");
                json.writeArray(info.shape(), 0, info.shape().length);
                json.writeFieldName("data_offsets");
                json.writeArray(new long[] {offset, offset + info.bytes()}, 0, 2);
                json.writeEndObject();
                offset += info.bytes();
            }
            json.writeEndObject();
        }
        header.writeBytes(" ".repeat(-header.size() & 7).getBytes(US_ASCII));
        target.out()
                .write(ByteBuffer.allocate(8)
                        .order(LITTLE_ENDIAN)
                        .putLong(header.size())
                        .array());
        header.writeTo(target.out());
        for (ArraySource array : arrays) {
            array.transferTo(0, array.info().bytes(), target.out());
        }
    }

    private static void writeMetadata(JsonGenerator json, Map<String, String> metadata) throws IOException {
        if (metadata.containsKey(METADATA)) {
            json.writeObjectFieldStart(METADATA);
            for (Map.Entry<String, String> entry : metadata.entrySet()) {
                if (entry.getKey().startsWith(KEY_PREFIX)) {
                    json.writeStringField(entry.getKey().substring(KEY_PREFIX.length()), entry.getValue());
                }
            }
            json.writeEndObject();
        }
    }
}
