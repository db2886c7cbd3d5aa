package org.pdolsr.sim;

import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** Counts the objects that something holds, to find tables that grow. */
public final class Footprint {
    private Footprint() {}

    /** Our own objects, and the contents of the collections among them. */
    public static int objectsOf(Object root) {
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Object> open = new ArrayDeque<>(List.of(root));
        int count = 0;
        while (!open.isEmpty()) {
            Object object = open.remove();
            count++;
            if (seen.add(object)) {
                partsOf(object).filter(Objects::nonNull).forEach(open::add);
            }
        }
        return count;
    }

    private static Stream<?> partsOf(Object object) {
        if (object instanceof Map<?, ?> map) {
            return Stream.concat(map.keySet().stream(), map.values().stream());
        }
        if (object instanceof Collection<?> collection) {
            return collection.stream();
        }
        if (!object.getClass().getName().startsWith("org.pdolsr.core.")
                || object.getClass().isSynthetic()) {
            return Stream.empty();
        }
        return Stream.of(object.getClass().getDeclaredFields())
                .filter(field -> !Modifier.isStatic(field.getModifiers())
                        && !field.getType().isPrimitive())
                .map(field -> {
                    try {
                        field.setAccessible(true);
                        return field.get(object);
                    } catch (IllegalAccessException e) {
                        throw new AssertionError(e);
                    }
                });
    }
}
