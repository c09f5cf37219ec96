package io.fevq.codec.kernel;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.reflect.Proxy;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;

class RehearsalTest {
    @Test
    void everyCallReturns() throws InterruptedException {
        Set<String> returned = ConcurrentHashMap.newKeySet();
        Kernels watched = (Kernels) Proxy.newProxyInstance(
                Kernels.class.getClassLoader(), new Class<?>[] {Kernels.class}, (proxy, method, arguments) -> {
                    Object result = method.invoke(KernelChoice.best(), arguments);
                    returned.add(method.getName());
                    return result;
                });
        Rehearsal.start(watched).join();
        assertEquals(
                Set.of("survey dot affine peak move fix search pairTokens pair walk widen clamp multiplyAdd"
                        .split(" ")),
                returned);
    }
}
