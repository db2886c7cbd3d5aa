package org.pdolsr.core.model;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A bounded table of tuples with an expiry time each, which is the shape of nearly every set in RFC 3626. Every
 * mutator says whether the contents changed, since a mere refresh needs no new routes.
 *
 * @deprecated Not API. It is public only for the other packages of the core.
 */
@Deprecated
public final class ExpiringMap<K, V> {
    private static final class Entry<V> {
        V value;
        long expiresMs;

        Entry(V value, long expiresMs) {
            this.value = value;
            this.expiresMs = expiresMs;
        }
    }

    private final Map<K, Entry<V>> entries = new HashMap<>();
    private final Quota quota;

    /** Lets most calls of {@link #expire} return without looking at any entry. */
    private long earliestExpiryMs = Long.MAX_VALUE;

    public ExpiringMap(Quota quota) {
        this.quota = quota;
    }

    public boolean put(K key, V value, long expiresMs) {
        earliestExpiryMs = Math.min(earliestExpiryMs, expiresMs);
        Entry<V> entry = entries.get(key);
        if (entry == null) {
            boolean admitted = quota.acquire();
            if (admitted) {
                entries.put(key, new Entry<>(value, expiresMs));
            }
            return admitted;
        }
        boolean changed = !entry.value.equals(value);
        entry.value = value;
        entry.expiresMs = expiresMs;
        return changed;
    }

    public @Nullable V get(K key) {
        Entry<V> entry = entries.get(key);
        return entry == null ? null : entry.value;
    }

    /** When an entry expires. The key must be present. */
    public long expiresMs(K key) {
        return requireNonNull(entries.get(key)).expiresMs;
    }

    public boolean containsKey(K key) {
        return entries.containsKey(key);
    }

    public Set<K> keys() {
        return Collections.unmodifiableSet(entries.keySet());
    }

    public boolean isEmpty() {
        return entries.isEmpty();
    }

    public void forEach(BiConsumer<K, V> action) {
        entries.forEach((key, entry) -> action.accept(key, entry.value));
    }

    public boolean remove(K key) {
        boolean present = entries.remove(key) != null;
        quota.release(present ? 1 : 0);
        return present;
    }

    public boolean removeIf(BiPredicate<K, V> doomed) {
        return removeEntries(entry -> doomed.test(entry.getKey(), entry.getValue().value));
    }

    public boolean clear() {
        return removeEntries(entry -> true);
    }

    /** Makes every entry expire by {@code deadlineMs}, unless it is put again. */
    public void expireBy(long deadlineMs) {
        for (Entry<V> entry : entries.values()) {
            entry.expiresMs = Math.min(entry.expiresMs, deadlineMs);
        }
        earliestExpiryMs = Math.min(earliestExpiryMs, deadlineMs);
    }

    /** No entry expires before this. */
    public long earliestExpiryMs() {
        return earliestExpiryMs;
    }

    public boolean expire(long nowMs) {
        if (nowMs < earliestExpiryMs) {
            return false;
        }
        int before = entries.size();
        earliestExpiryMs = Long.MAX_VALUE;
        for (Iterator<Entry<V>> all = entries.values().iterator(); all.hasNext(); ) {
            long expiresMs = all.next().expiresMs;
            if (expiresMs <= nowMs) {
                all.remove();
            } else {
                earliestExpiryMs = Math.min(earliestExpiryMs, expiresMs);
            }
        }
        return releaseSince(before);
    }

    private boolean removeEntries(Predicate<Map.Entry<K, Entry<V>>> doomed) {
        int before = entries.size();
        entries.entrySet().removeIf(doomed);
        return releaseSince(before);
    }

    /** Gives back the quota of the entries that have gone since the map had this size. Returns whether any has. */
    private boolean releaseSince(int before) {
        quota.release(before - entries.size());
        return entries.size() < before;
    }
}
