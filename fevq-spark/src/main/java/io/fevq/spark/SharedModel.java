package io.fevq.spark;

import io.fevq.codec.BadFileException;
import io.fevq.codec.VectorModel;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** A vector model as it travels: the bytes of its file, which each executor parses once. */
final class SharedModel implements Serializable {
    private static final long serialVersionUID = 1;

    /** By application and model. Weak, so that Spark's cleaner releases a broadcast once no plan uses it. */
    private static final Map<String, WeakReference<Broadcast<SharedModel>>> BROADCASTS = new HashMap<>();

    private final byte[] file;
    private transient volatile @Nullable VectorModel model;

    SharedModel(VectorModel model) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            model.save(out);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        file = out.toByteArray();
        this.model = model;
    }

    /** Reads a model file from any file system that Spark knows. */
    static SharedModel read(SparkContext spark, String location) throws IOException {
        Path path = new Path(location);
        try (InputStream in = path.getFileSystem(spark.hadoopConfiguration()).open(path)) {
            return new SharedModel(VectorModel.load(in));
        } catch (BadFileException fault) {
            throw new BadFileException(fault.reason(), fault.offset(), location + ": " + fault.getMessage());
        }
    }

    /** Writes a model file that does not exist yet, under another name until it is whole. */
    void write(SparkContext spark, String location) throws IOException {
        Path path = new Path(location);
        FileSystem system = path.getFileSystem(spark.hadoopConfiguration());
        Path temporary = path.suffix("." + UUID.randomUUID() + ".tmp");
        try {
            try (OutputStream out = system.create(temporary)) {
                out.write(file);
            }
            if (system.exists(path) || !system.rename(temporary, path)) {
                throw new IOException(location + ": it exists already, or cannot be written");
            }
        } finally {
            system.delete(temporary, false);
        }
    }

    VectorModel get() {
        VectorModel known = model;
        if (known == null) {
            try {
                known = VectorModel.load(new ByteArrayInputStream(file));
            } catch (IOException impossible) {
                throw new UncheckedIOException(impossible);
            }
            model = known;
        }
        return known;
    }

    /** The one broadcast of this model in an application. */
    Broadcast<SharedModel> broadcast(SparkContext spark) {
        String key = spark.applicationId() + " " + UUID.nameUUIDFromBytes(file);
        synchronized (BROADCASTS) {
            BROADCASTS.values().removeIf(reference -> reference.get() == null);
            WeakReference<Broadcast<SharedModel>> reference = BROADCASTS.get(key);
            Broadcast<SharedModel> known = reference == null ? null : reference.get();
            if (known == null) {
                known = JavaSparkContext.fromSparkContext(spark).broadcast(this);
                BROADCASTS.put(key, new WeakReference<>(known));
            }
            return known;
        }
    }
}
