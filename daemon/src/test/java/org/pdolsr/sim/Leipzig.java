package org.pdolsr.sim;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.pdolsr.config.ConfigException;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.LayoutFile;

/** The Freifunk Leipzig mesh. A test that needs it is skipped where it is absent. */
public final class Leipzig {
    private Leipzig() {}

    public static Layout layout() throws ConfigException {
        Path file = Path.of(System.getProperty("pdolsr.root"), "../shared/topologies/freifunk-leipzig.json");
        assumeTrue(Files.exists(file), "the Freifunk Leipzig topology is not at " + file.normalize());
        return LayoutFile.read(file);
    }
}
