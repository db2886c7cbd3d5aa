package org.pdolsr.namespace;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.pdolsr.lab.Commands;

/** The .deb, built once for all tests. */
final class Packages {
    static final Path ROOT = LabTestBase.LAUNCHER.getParent();
    static final Path DIRECTORY = ROOT.resolve("build/test-packages");

    private static final Set<String> BUILT = new HashSet<>();

    private Packages() {}

    static synchronized Path deb(String version) throws IOException {
        if (BUILT.add(version)) {
            Commands.run(
                    "env",
                    "DEB_VERSION=" + version,
                    ROOT.resolve("packaging/build").toString(),
                    DIRECTORY.toString());
        }
        return DIRECTORY.resolve("pdolsr_" + version + "_all.deb");
    }
}
