package io.fevq.codec.kernel;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/** JDK 17 may box a small kernel's vectors if it inlines it into a large caller, and it cannot inline through a handle in an instance field. */
final class Apart {
    private Apart() {}

    /** A handle on a static method of this package. */
    static MethodHandle handle(Class<?> owner, String name, Class<?> result, Class<?>... parameters)
            throws ReflectiveOperationException {
        return MethodHandles.lookup().findStatic(owner, name, MethodType.methodType(result, parameters));
    }

    /** What a kernel threw, which cannot be a checked exception. */
    static RuntimeException unchecked(Throwable fault) {
        if (fault instanceof Error error) {
            throw error;
        }
        return (RuntimeException) fault;
    }
}
