package io.fevq.formats.signal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.fevq.codec.ArrayInfo;
import io.fevq.codec.DataType;
import io.fevq.formats.FormatException;
import io.fevq.formats.io.JsonFaults;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** A SigMF metadata file: the fields that say how to read the samples, and edits that leave the rest of the text as it was. */
final class SigmfMeta {
    static final int MAX_BYTES = 1 << 26;
    private static final String CHECKSUM = "core:sha512";
    private static final String OFFSET = "core:offset";
    private static final List<String> OTHER_LAYOUTS = List.of("core:header_bytes", "core:trailing_bytes");

    /** A global field's value, and where it stands in the text. */
    private record Field(String value, int from, int to) {}

    private final String name;
    private final String text;
    private final Map<String, Field> globals = new HashMap<>();
    private int globalStart;

    SigmfMeta(String name, byte[] bytes) throws IOException {
        this.name = name;
        try {
            text = UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException invalid) {
            throw new FormatException(name, "it is not UTF-8, as SigMF requires");
        }
        try (JsonParser json =
                new JsonFactory().createParser(text.replaceFirst("^\uFEFF", " ").toCharArray())) {
            for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
                take(json, token);
            }
        } catch (JsonProcessingException invalid) {
            throw new FormatException(
                    name,
                    (invalid.getLocation() == null
                                    ? ""
                                    : "line " + invalid.getLocation().getLineNr() + ": ") + "not valid JSON: "
                            + JsonFaults.cause(invalid));
        }
    }

    private void take(JsonParser json, JsonToken token) throws IOException {
        JsonStreamContext context = json.getParsingContext();
        boolean global = context.getNestingDepth() == 2
                && context.inObject()
                && "global".equals(context.getParent().getCurrentName());
        int from = (int) json.currentTokenLocation().getCharOffset();
        if (global && token == JsonToken.START_OBJECT) {
            globalStart = from + 1;
        }
        if (!token.isScalarValue() || !context.inObject()) {
            return;
        }
        String value = json.getText();
        if (OTHER_LAYOUTS.contains(json.currentName()) && !value.equals("0")) {
            throw new FormatException(
                    name,
                    "line " + json.currentLocation().getLineNr() + ": " + json.currentName()
                            + " marks a non-conforming dataset, which is not read");
        }
        if (global) {
            globals.put(
                    json.currentName(),
                    new Field(
                            value,
                            from,
                            token == JsonToken.VALUE_STRING
                                    ? (int) json.currentLocation().getCharOffset()
                                    : from + value.length()));
        }
    }

    /** The least that describes an array which did not come from SigMF. */
    static Optional<byte[]> describing(ArrayInfo info) {
        DataType value = info.type().valueType();
        long[] shape = info.shape();
        boolean pairs = value.isInteger() && shape.length > 1 && shape[shape.length - 1] == 2;
        boolean complex = pairs || info.type().kind() == DataType.Kind.COMPLEX;
        String datatype =
                (complex ? "c" : "r") + value.name().charAt(0) + value.bits() + (value.bits() > 8 ? "_le" : "");
        return SampleType.named(datatype).map(type -> """
    {
      "global": {"core:datatype": "%s", "core:num_channels": %s, "core:version": "1.0.0", "core:sha512": ""},
      "captures": [{"core:sample_start": 0}],
      "annotations": []
    }
    """.formatted(
                        datatype, Math.max(1, info.rowValues() / (complex ? 2 : 1)))
                .getBytes(UTF_8));
    }

    SampleType sampleType() throws FormatException {
        Field field = globals.get("core:datatype");
        if (field == null) {
            throw new FormatException(name, "\"global\" has no core:datatype");
        }
        return SampleType.named(field.value)
                .orElseThrow(() -> fault(
                        field,
                        "the core:datatype \"" + field.value + "\" is unknown; examples are cf32_le, ci16_le and ru8"));
    }

    long channels() throws FormatException {
        return number("core:num_channels", 1, 1 << 24);
    }

    private long number(String key, long least, long most) throws FormatException {
        Field field = globals.get(key);
        if (field == null) {
            return least;
        }
        long number = field.value.matches("\\d{1,18}(\\.0+)?") ? new BigDecimal(field.value).longValue() : -1;
        if (number < least || number > most) {
            throw fault(field, key + " must be a whole number from " + least + " to " + most);
        }
        return number;
    }

    private FormatException fault(Field field, String cause) {
        return new FormatException(
                name,
                "line "
                        + (1
                                + text.chars()
                                        .limit(field.from)
                                        .filter(c -> c == '\n')
                                        .count()) + ": " + cause);
    }

    /** The text for other samples. Sample indices in SigMF are absolute, so a cut only moves the offset. */
    byte[] edited(byte[] sha512, String dataName, long firstSample) throws FormatException {
        Map<Field, String> edits = new TreeMap<>(Comparator.comparingInt(field -> -field.from));
        Field checksum = globals.get(CHECKSUM);
        if (checksum != null) {
            edits.put(checksum, '"' + HexFormat.of().formatHex(sha512) + '"');
        }
        Field dataset = globals.get("core:dataset");
        if (dataset != null) {
            edits.put(dataset, '"' + new String(JsonStringEncoder.getInstance().quoteAsString(dataName)) + '"');
        }
        if (firstSample > 0) {
            String offset = Long.toString(number(OFFSET, 0, 1L << 59) + firstSample);
            edits.put(
                    globals.getOrDefault(OFFSET, new Field("", globalStart, globalStart)),
                    globals.containsKey(OFFSET) ? offset : '"' + OFFSET + "\": " + offset + ",");
        }
        StringBuilder result = new StringBuilder(text);
        edits.forEach((field, value) -> result.replace(field.from, field.to, value));
        return result.toString().getBytes(UTF_8);
    }
}
