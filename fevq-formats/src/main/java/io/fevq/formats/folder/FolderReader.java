package io.fevq.formats.folder;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Dataset;
import io.fevq.formats.FormatException;
import io.fevq.formats.io.Carried;
import io.fevq.formats.io.Format;
import io.fevq.formats.io.Input;
import io.fevq.formats.io.JsonFaults;
import io.fevq.formats.io.TextOptions;
import io.fevq.formats.io.Workspace;
import io.fevq.formats.tensor.SafetensorsFormat;
import java.io.CharConversionException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads a model's folder. Links are followed, since a Hugging Face cache consists of them. */
public final class FolderReader {
    /** In place of an extension. */
    public static final String FORMAT = "folder";

    /** Starts a tensor's note, before its shard's path. */
    static final String SHARD = "shard=";

    /** Starts a carried file's name, and the metadata keys of a shard: its path follows, and after a line break the shard's own key. */
    static final String FILE = "file:";

    /** Each stays open while the folder is read. */
    private static final int MAX_FILES = 4096;

    private static final long LARGE_BYTES = 1 << 25;
    private static final Set<String> TOOL_FOLDERS = Set.of(".git", ".cache");
    private static final Pattern NUMBERED =
            Pattern.compile("(.*-)(\\d{1,6})(-of-(\\d{1,6})(?:\\.\\w+)?\\.safetensors)");

    private FolderReader() {}

    public static Dataset read(Path given, Workspace workspace, TextOptions options) throws IOException {
        Path folder = snapshotOf(given);
        Map<String, Path> files = list(folder);
        Map<String, Dataset> shards = new LinkedHashMap<>();
        List<ArraySource> carried = new ArrayList<>();
        for (Map.Entry<String, Path> file : files.entrySet()) {
            String name = file.getKey();
            Format.Source source = new Format.Source(
                    file.getValue(), "", workspace.open(file.getValue()), workspace, options, Map.of());
            requireShards(name, source.input(), files.keySet(), folder);
            if (name.endsWith(".safetensors")) {
                shards.put(name, new SafetensorsFormat().read(source));
                continue;
            }
            carried.add(Carried.of(FILE + name, source.input()));
            if (source.input().size() > LARGE_BYTES) {
                source.warn(
                        "it is no safetensors file, so its " + source.input().size() / 1_000_000
                                + " MB are stored exactly; leave it out if it is another copy of the weights");
            }
        }
        if (shards.isEmpty()) {
            throw new FormatException(
                    given.toString(), "a model's folder needs .safetensors files, and this one has none");
        }
        return joined(shards, carried);
    }

    /** The top of a model's cache holds its snapshots, and says which is current. */
    private static Path snapshotOf(Path folder) throws IOException {
        Path main = folder.resolve("refs").resolve("main");
        String revision = Files.isRegularFile(main) && Files.size(main) < 100
                ? new String(Files.readAllBytes(main), StandardCharsets.US_ASCII).strip()
                : "";
        return revision.matches("\\p{XDigit}+")
                        && Files.isDirectory(folder.resolve("snapshots").resolve(revision))
                ? folder.resolve("snapshots").resolve(revision)
                : folder;
    }

    /** By their paths within the folder, with slashes. */
    private static Map<String, Path> list(Path folder) throws IOException {
        Map<String, Path> files = new TreeMap<>();
        Files.walkFileTree(folder, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, new SimpleFileVisitor<>() {
            private int seen;

            @Override
            public FileVisitResult preVisitDirectory(Path inner, BasicFileAttributes attributes) throws IOException {
                count();
                return !inner.equals(folder) && TOOL_FOLDERS.contains(String.valueOf(inner.getFileName()))
                        ? FileVisitResult.SKIP_SUBTREE
                        : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
                count();
                String name = folder.relativize(file)
                        .toString()
                        .replace(folder.getFileSystem().getSeparator(), "/");
                if (!attributes.isRegularFile()) {
                    throw new FormatException(
                            file.toString(),
                            attributes.isSymbolicLink()
                                    ? "it is a link to a file that is missing"
                                    : "it is a pipe or a device");
                }
                if (!FolderWriter.isSafe(name)) {
                    throw new FormatException(
                            file.toString(),
                            "its name has a backslash, a colon or a control character, which not every system could restore");
                }
                files.put(name, file);
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException fault) throws IOException {
                throw fault instanceof FileSystemLoopException
                        ? new FormatException(file.toString(), "it is a link to a folder that holds it")
                        : fault;
            }

            private void count() throws FormatException {
                if (++seen > MAX_FILES) {
                    throw new FormatException(folder.toString(), "it has over " + MAX_FILES + " files and folders");
                }
            }
        });
        return files;
    }

    /** Refuses a folder that lacks a shard which this file's name or, if it is an index, its text speaks of. */
    private static void requireShards(String name, Input input, Set<String> present, Path folder) throws IOException {
        Set<String> needed = new TreeSet<>();
        Matcher numbered = NUMBERED.matcher(name);
        // Some models count their shards from zero.
        int last = numbered.matches() ? Math.min(Integer.parseInt(numbered.group(4)), MAX_FILES) : 0;
        boolean fromZero = last > 0 && present.contains(shard(numbered, 0));
        for (int number = 1; number <= last - (fromZero ? 1 : 0); number++) {
            needed.add(shard(numbered, number));
        }
        if (name.matches(".*\\.safetensors\\.index(\\.\\w+)?\\.json")) {
            String beside = name.substring(0, name.lastIndexOf('/') + 1);
            shardsIn(input).forEach(shard -> needed.add(beside + shard));
        }
        needed.removeAll(present);
        if (!needed.isEmpty()) {
            throw new FormatException(
                    folder.toString(),
                    "the shard " + needed.iterator().next() + " is missing"
                            + (needed.size() > 1 ? ", and " + (needed.size() - 1) + " more" : "") + ", going by "
                            + name);
        }
    }

    private static String shard(Matcher numbered, int number) {
        return numbered.group(1)
                + String.format(Locale.ROOT, "%0" + numbered.group(2).length() + "d", number)
                + numbered.group(3);
    }

    private static Set<String> shardsIn(Input index) throws IOException {
        Set<String> shards = new HashSet<>();
        try (JsonParser json = new JsonFactory().createParser(index.stream(0))) {
            for (JsonToken token = json.nextToken();
                    token != null && shards.size() <= MAX_FILES;
                    token = json.nextToken()) {
                if (token == JsonToken.VALUE_STRING
                        && json.getParsingContext().getNestingDepth() == 2
                        && "weight_map"
                                .equals(json.getParsingContext().getParent().getCurrentName())) {
                    shards.add(json.getText());
                }
            }
        } catch (JsonProcessingException invalid) {
            throw index.fault(JsonFaults.withLine(invalid));
        } catch (CharConversionException invalid) {
            throw index.fault("it is not UTF-8");
        }
        return shards;
    }

    /** A tensor keeps its name, unless several shards have it: it then gets its shard's path in front. */
    private static Dataset joined(Map<String, Dataset> shards, List<ArraySource> carried) {
        Map<String, Long> uses = shards.values().stream()
                .flatMap(shard -> shard.arrays().stream())
                .collect(Collectors.groupingBy(array -> array.info().name(), Collectors.counting()));
        List<ArraySource> arrays = new ArrayList<>();
        Map<String, String> metadata = new LinkedHashMap<>();
        shards.forEach((path, shard) -> {
            metadata.put(FILE + path, "");
            shard.metadata().forEach((key, value) -> metadata.put(FILE + path + "\n" + key, value));
            for (ArraySource array : shard.arrays()) {
                String name = array.info().name();
                boolean plain =
                        uses.getOrDefault(name, 0L) == 1 && !name.startsWith(path + "/") && !name.startsWith(FILE);
                arrays.add(Renamed.of(array, plain ? name : path + "/" + name, SHARD + path));
            }
        });
        arrays.addAll(carried);
        return new Dataset(arrays, metadata);
    }
}
