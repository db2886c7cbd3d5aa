package org.pdolsr.sim;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Locale;
import java.util.Set;
import org.pdolsr.config.ConfigException;
import org.pdolsr.lab.Layout;
import org.pdolsr.lab.LayoutFile;

/** Real community meshes with their reported loss, from meshnet-lab. They are not part of the repository. */
public enum Freifunk {
    LEIPZIG,
    BERLIN,
    BREMEN;

    private Path file() {
        String name = "freifunk-" + name().toLowerCase(Locale.ROOT) + ".json";
        return Path.of(System.getProperty("pdolsr.root"), "../shared/topologies", name)
                .normalize();
    }

    public boolean isPresent() {
        return Files.exists(file());
    }

    /** Why a test or benchmark is left out where the mesh is absent. */
    public String absence() {
        return "the Freifunk topology is not at " + file();
    }

    @Override
    public String toString() {
        return name().charAt(0) + name().substring(1).toLowerCase(Locale.ROOT);
    }

    /** The largest connected part. */
    public Layout layout() throws ConfigException {
        Layout whole = LayoutFile.read(file());
        Set<String> largest = whole.nodes().stream()
                .map(node -> whole.hopsFrom(node, Double.MIN_VALUE).keySet())
                .max(Comparator.comparingInt(Set::size))
                .orElseThrow();
        Layout part = new Layout();
        whole.nodes().stream().filter(largest::contains).forEach(part::add);
        whole.deliveries().forEach((link, delivery) -> {
            if (largest.contains(link.from()) && largest.contains(link.to())) {
                part.direction(link.from(), link.to(), delivery);
            }
        });
        return part;
    }
}
