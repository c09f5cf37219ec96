package io.fevq.formats.io;

import io.fevq.codec.ArraySource;
import io.fevq.codec.Dataset;
import io.fevq.formats.FormatException;
import io.fevq.formats.OutputFile;
import io.fevq.formats.Remedy;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** One family of files. */
public interface Format {
    /** In lower case, without the dot. */
    List<String> extensions();

    Dataset read(Source source) throws IOException;

    void write(Dataset dataset, Target target) throws IOException;

    /** A file being read. A table notes in {@code kept} why each column that is no array is kept as it is written. */
    record Source(
            Path path,
            String extension,
            Input input,
            Workspace workspace,
            TextOptions tableOptions,
            Map<String, String> kept) {
        public void warn(String message) {
            tableOptions.warnings().accept(input.name() + ": " + message);
        }

        /** Another file that is read with this one. */
        public Source with(Path other, Input bytes) {
            return new Source(other, Origin.extensionOf(other), bytes, workspace, tableOptions, kept);
        }
    }

    /** A file being written. A format that needs a second file beside it adds that to the companions. */
    record Target(
            Path path,
            String extension,
            OutputStream out,
            Workspace workspace,
            boolean replace,
            List<OutputFile> companions) {
        public FormatException fault(String cause) {
            return new FormatException(path.toString(), cause);
        }

        public FormatException misfit(long rows, long stored) {
            return fault("the arrays have " + rows + " rows and their file had " + stored
                    + "; cut them with ArrayFile.rows");
        }

        /** The dataset's one array, for a format that holds no more. */
        public ArraySource only(Dataset dataset) throws FormatException {
            List<ArraySource> arrays = Carried.payload(dataset);
            if (arrays.size() != 1) {
                throw fault(
                        "a ." + extension + " file holds one array, not " + arrays.size() + "; " + Remedy.ONE_ARRAY);
            }
            return arrays.get(0);
        }
    }
}
