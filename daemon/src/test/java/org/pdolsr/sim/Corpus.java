package org.pdolsr.sim;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** For {@code tests/fuzz}: writes a fuzzer's seeds into a directory. */
public final class Corpus {
    private Corpus() {}

    public static void main(String[] arguments) throws ReflectiveOperationException, IOException {
        Path directory = Files.createDirectories(Path.of(arguments[1]));
        List<?> seeds = (List<?>) Class.forName(arguments[0]).getMethod("seeds").invoke(null);
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(directory.resolve("seed" + i), (byte[]) seeds.get(i));
        }
    }
}
