package io.fevq.codec.plan;

/** What the user asked of the file. */
public sealed interface Goal {
    /** So many bits a value. */
    record Rate(double bits) implements Goal {}

    /** So many bytes in all. */
    record Size(long bytes) implements Goal {}

    /** So many decibels in every array. */
    record Quality(double decibels) implements Goal {}
}
