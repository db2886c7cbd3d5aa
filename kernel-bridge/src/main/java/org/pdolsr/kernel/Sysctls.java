package org.pdolsr.kernel;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Changes kernel settings and remembers how to put them back. Names are paths below /proc/sys. */
public final class Sysctls {
    private final Path root;

    /** Oldest first. */
    private final Map<String, String> originals = new LinkedHashMap<>();

    public Sysctls() {
        this(Path.of("/proc/sys"));
    }

    Sysctls(Path root) {
        this.root = root;
    }

    public String get(String name) throws IOException {
        // A sysctl file answers only a read at offset 0, so the first read must take the whole value.
        try (BufferedReader in = Files.newBufferedReader(root.resolve(name))) {
            return Objects.requireNonNullElse(in.readLine(), "");
        }
    }

    /** Writes only if the value differs, so a read-only /proc/sys with the right values is no error. */
    public void set(String name, String value) throws IOException {
        String original = get(name);
        if (!original.equals(value)) {
            Files.writeString(root.resolve(name), value);
            originals.putIfAbsent(name, original);
        }
    }

    /** Has a setting restored although it is not set here, because setting another one overwrites it. */
    public void remember(String name) throws IOException {
        originals.putIfAbsent(name, get(name));
    }

    /** Restores the latest change first, so that side effects unwind. Returns the names that it could not restore. */
    public List<String> restore() {
        List<Map.Entry<String, String>> changes = new ArrayList<>(originals.entrySet());
        Collections.reverse(changes);
        List<String> failed = new ArrayList<>();
        for (Map.Entry<String, String> change : changes) {
            Path file = root.resolve(change.getKey());
            try {
                // An interface that is gone took its settings with it.
                if (Files.exists(file) && !get(change.getKey()).equals(change.getValue())) {
                    Files.writeString(file, change.getValue());
                }
            } catch (IOException e) {
                failed.add(change.getKey());
            }
        }
        originals.clear();
        return failed;
    }
}
