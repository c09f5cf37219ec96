package io.fevq.codec.plan;

import io.fevq.codec.file.Spool;
import io.fevq.codec.parallel.Progress;
import io.fevq.codec.stream.Settings;

/**
 * What all arrays of one file share while it is planned. A spool must not grow while other threads read it, so there are two.
 *
 * @param scans holds the masks as encoders read them, and the models
 * @param results holds what is written while those masks are read
 * @param measure whether errors are measured
 */
public record Job(Settings settings, Spool scans, Spool results, Progress progress, boolean measure) {}
