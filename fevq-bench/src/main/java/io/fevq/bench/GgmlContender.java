package io.fevq.bench;

import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Structure;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One of ggml's block types, in the native library that ships with java-llama.cpp. Its buffers are native, so no copy is timed. */
final class GgmlContender implements Contender {
    /** The values of ggml's type enumeration. */
    private static final Map<String, Integer> TYPES = Map.of(
            "Q4_0", 2, "Q2_K", 10, "Q3_K", 11, "Q4_K", 12, "Q5_K", 13, "Q6_K", 14, "IQ2_XXS", 16, "IQ3_XXS", 18,
            "IQ4_XS", 23);

    private static final int ROW = 256;
    private static @Nullable NativeLibrary loaded;

    private final int type;
    private final long count;
    private final Function quantize;
    private final Function dequantize;
    private final Memory input;
    private final Memory coded;
    private final Memory output;
    private final @Nullable Memory importance;

    /** The argument of {@code ggml_init}. */
    @Structure.FieldOrder({"size", "buffer", "noAlloc"})
    public static final class InitParams extends Structure implements Structure.ByValue {
        public long size = 1024;
        public long buffer;
        public byte noAlloc;
    }

    GgmlContender(String name, float[] values) throws IOException {
        NativeLibrary library = library();
        type = Objects.requireNonNull(TYPES.get(name));
        count = values.length;
        quantize = library.getFunction("ggml_quantize_chunk");
        dequantize = library.getFunction(
                "dequantize_row_" + name.toLowerCase(Locale.ROOT).replace("_k", "_K"));
        input = new Memory(4 * count);
        input.write(0, values, 0, values.length);
        coded = new Memory(count);
        output = new Memory(4 * count);
        importance = name.contains("XXS") ? new Memory(4 * ROW) : null;
        for (int i = 0; importance != null && i < ROW; i++) {
            importance.setFloat(4L * i, 1);
        }
    }

    /** Loaded once and kept, because unloading one of two copies corrupts the native heap. */
    private static synchronized NativeLibrary library() throws IOException {
        if (loaded == null) {
            String system = Platform.isMac() ? "Mac" : "Linux";
            String arch = Platform.isARM() ? "aarch64" : "x86_64";
            String resource = "/de/kherud/llama/" + system + "/" + arch + "/" + System.mapLibraryName("jllama");
            loaded = NativeLibrary.getInstance(
                    Native.extractFromResourcePath(resource).getPath());
            // Without this call the half-float table is empty and everything decodes to zero.
            loaded.getFunction("ggml_init").invokePointer(new Object[] {new InitParams()});
        }
        return loaded;
    }

    @Override
    public long encode() {
        return quantize.invokeLong(
                new @Nullable Object[] {type, input, coded, 0L, count / ROW, (long) ROW, importance});
    }

    @Override
    public void decode(float[] into) {
        dequantize.invokeVoid(new Object[] {coded, output, count});
        output.read(0, into, 0, into.length);
    }
}
