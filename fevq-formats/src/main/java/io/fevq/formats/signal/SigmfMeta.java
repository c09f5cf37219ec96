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
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;

/** A SigMF metadata file: the fields that say how to read the samples, and edits that leave the rest of the text as it was. */
final class SigmfMeta {
    static final int MAX_BYTES = 1 << 26;
    private static final String CHECKSUM = "core:sha512";
    private static final String CAPTURES = "captures";
    private static final String ANNOTATIONS = "annotations";
    private static final String DATASET = "core:dataset";
    private static final String OFFSET = "core:offset";
    private static final List<String> OTHER_LAYOUTS = List.of("core:header_bytes", "core:trailing_bytes");

    /** A global field's value, and where it stands in the text. */
    private record Field(String value, int from, int to) {}

    private final String name;
    private final String text;
    private final Map<String, Field> globals = new HashMap<>();

    /** The lists of captures and of annotations: where each stands, and its objects. */
    private final Map<String, Field> lists = new HashMap<>();

    private final Map<String, List<Map<String, String>>> segments = new HashMap<>();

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
                if (token == JsonToken.START_ARRAY
                        && json.getParsingContext().getNestingDepth() == 2
                        && List.of(CAPTURES, ANNOTATIONS).contains(String.valueOf(json.currentName()))) {
                    takeList(json);
                } else {
                    take(json, token);
                }
            }
        } catch (JsonProcessingException invalid) {
            throw new FormatException(name, JsonFaults.withLine(invalid));
        }
    }

    private void takeList(JsonParser json) throws IOException {
        String key = json.currentName();
        int from = (int) json.currentTokenLocation().getCharOffset();
        List<Map<String, String>> objects = new ArrayList<>();
        while (json.nextToken() == JsonToken.START_OBJECT) {
            Map<String, String> fields = new LinkedHashMap<>();
            for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
                take(json, json.nextToken());
                int start = (int) json.currentTokenLocation().getCharOffset();
                boolean bare = json.currentToken().isScalarValue() && !json.hasToken(JsonToken.VALUE_STRING);
                fields.put(
                        field,
                        bare
                                ? json.getText()
                                : text.substring(start, (int)
                                        json.skipChildren().currentLocation().getCharOffset()));
            }
            objects.add(fields);
        }
        if (!json.hasToken(JsonToken.END_ARRAY)) {
            throw new FormatException(
                    name, "line " + json.currentLocation().getLineNr() + ": \"" + key + "\" must be a list of objects");
        }
        lists.put(key, new Field("", from, (int) json.currentLocation().getCharOffset()));
        segments.put(key, objects);
    }

    private void take(JsonParser json, JsonToken token) throws IOException {
        JsonStreamContext context = json.getParsingContext();
        boolean global = context.getNestingDepth() == 2
                && context.inObject()
                && "global".equals(context.getParent().getCurrentName());
        int from = (int) json.currentTokenLocation().getCharOffset();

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

    /** A global field's value. */
    private Optional<String> global(String key) {
        return Optional.ofNullable(globals.get(key)).map(Field::value);
    }

    Optional<String> checksum() {
        return global(CHECKSUM).filter(digest -> !digest.isEmpty());
    }

    /** The name of the samples' file, if the metadata gives one. */
    Optional<String> dataset() {
        return global(DATASET);
    }

    boolean isMetadataOnly() {
        return global("core:metadata_only").equals(Optional.of("true"));
    }

    static String quoted(String value) {
        return '"' + new String(JsonStringEncoder.getInstance().quoteAsString(value)) + '"';
    }

    /** The text for other samples. Without a checksum the old one stays; with a first sample they are a cut of so many. */
    byte[] edited(Optional<String> sha512, String dataName, OptionalLong firstSample, long samples)
            throws FormatException {
        Map<Field, String> edits = new TreeMap<>(Comparator.comparingInt(field -> -field.from));
        Optional.ofNullable(globals.get(CHECKSUM))
                .ifPresent(field -> sha512.ifPresent(digest -> edits.put(field, quoted(digest))));
        Optional.ofNullable(globals.get(DATASET)).ifPresent(field -> edits.put(field, quoted(dataName)));
        if (firstSample.isPresent()) {
            long from = firstSample.getAsLong();
            double rate = global("core:sample_rate")
                    .filter(value -> value.matches("\\d+(\\.\\d+)?([eE][+-]?\\d+)?"))
                    .map(Double::parseDouble)
                    .orElse(0.0);
            SigmfSegments all = new SigmfSegments(
                    segments.getOrDefault(CAPTURES, List.of()),
                    segments.getOrDefault(ANNOTATIONS, List.of()),
                    number(OFFSET, 0, 1L << 59),
                    rate);
            Optional.ofNullable(globals.get(OFFSET)).ifPresent(field -> edits.put(field, "0"));
            Optional.ofNullable(lists.get(CAPTURES))
                    .ifPresent(field -> edits.put(field, SigmfSegments.json(all.capturesOf(from, from + samples))));
            Optional.ofNullable(lists.get(ANNOTATIONS))
                    .ifPresent(field -> edits.put(field, SigmfSegments.json(all.annotationsOf(from, from + samples))));
        }
        StringBuilder result = new StringBuilder(text);
        edits.forEach((field, value) -> result.replace(field.from, field.to, value));
        return result.toString().getBytes(UTF_8);
    }
}
