package io.fevq.bench;

import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.util.ArrayList;
import java.util.List;

/** zfp in its fixed-rate mode, from the system's library. Its buffers are native, so no copy is timed. */
final class ZfpContender implements Contender {
    private static final int FLOAT = 3;

    private final NativeLibrary library = NativeLibrary.getInstance("zfp");
    private final Memory input;
    private final Memory output;
    private final Memory coded;
    private final Pointer stream;
    private final long[] shape;

    ZfpContender(double bits, float[] values, long... shape) {
        this.shape = shape;
        input = new Memory(4L * values.length);
        input.write(0, values, 0, values.length);
        output = new Memory(input.size());
        coded = new Memory(2 * input.size());
        stream = call("zfp_stream_open", 0L);
        library.getFunction("zfp_stream_set_rate").invokeDouble(new Object[] {stream, bits, FLOAT, shape.length, 0});
    }

    private Pointer call(String function, Object... arguments) {
        return library.getFunction(function).invokePointer(arguments);
    }

    private long run(String function, Memory data) {
        List<Object> arguments = new ArrayList<>(List.of(data, FLOAT));
        for (int axis = shape.length - 1; axis >= 0; axis--) {
            arguments.add(shape[axis]);
        }
        Pointer field = call("zfp_field_" + shape.length + "d", arguments.toArray());
        Pointer bits = call("stream_open", coded, coded.size());
        call("zfp_stream_set_bit_stream", stream, bits);
        long size = library.getFunction(function).invokeLong(new Object[] {stream, field});
        call("stream_close", bits);
        call("zfp_field_free", field);
        return size;
    }

    @Override
    public long encode() {
        return run("zfp_compress", input);
    }

    @Override
    public void decode(float[] into) {
        run("zfp_decompress", output);
        output.read(0, into, 0, into.length);
    }
}
