package io.fevq.bench;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** SPERR or SZ3 in a Python process of its own, which holds the values and ends with this one. Only a line of text crosses the pipe for a run. */
final class PythonContender implements Contender {
    private final Path file = Files.createTempFile("fevq-bench", ".f32");
    private final BufferedWriter requests;
    private final BufferedReader answers;

    /** Takes the peer and its rate or bound as peers.py does. */
    PythonContender(String peer, double amount, float[] values, long... shape) throws IOException {
        file.toFile().deleteOnExit();
        ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * values.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asFloatBuffer().put(values);
        Files.write(file, bytes.array());
        List<String> command = new ArrayList<>(List.of(
                variable("FEVQ_PYTHON"), variable("FEVQ_PEERS"), peer, Double.toString(amount), file.toString()));
        Arrays.stream(shape).forEach(length -> command.add(Long.toString(length)));
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().put("OMP_NUM_THREADS", "1");
        Process process = builder.start();
        requests = process.outputWriter();
        answers = process.inputReader();
    }

    private static String variable(String name) {
        return Objects.requireNonNull(System.getenv(name), "fevq-bench/run sets " + name);
    }

    private long ask(String request) throws IOException {
        requests.write(request + "\n");
        requests.flush();
        String answer = answers.readLine();
        if (answer == null) {
            throw new IOException("the peer ended on the request to " + request);
        }
        return Long.parseLong(answer);
    }

    @Override
    public long encode() throws IOException {
        return ask("encode");
    }

    @Override
    public void decode(float[] into) throws IOException {
        ask(into.length == 0 ? "decode" : "save");
        if (into.length > 0) {
            ByteBuffer.wrap(Files.readAllBytes(file))
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .asFloatBuffer()
                    .get(into);
        }
    }
}
