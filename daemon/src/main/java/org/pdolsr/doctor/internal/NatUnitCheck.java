package org.pdolsr.doctor.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.pdolsr.doctor.Finding;

/** Finds an enabled {@code pdolsr-nat@} unit whose interface is missing, as when predictable names rename eth0. */
public final class NatUnitCheck {
    private static final Pattern UNIT = Pattern.compile("pdolsr-nat@(.+)\\.service");
    private static final Pattern ESCAPE = Pattern.compile("\\\\x(\\p{XDigit}{2})");

    private NatUnitCheck() {}

    /** {@code root} is that of the file system. */
    public static List<Finding> of(Path root, List<String> interfaceNames) throws IOException {
        Path enabled = root.resolve("etc/systemd/system/multi-user.target.wants");
        if (!Files.isReadable(enabled)) {
            return List.of();
        }
        try (Stream<Path> units = Files.list(enabled)) {
            return units.map(unit -> UNIT.matcher(String.valueOf(unit.getFileName())))
                    .filter(Matcher::matches)
                    .filter(unit -> !interfaceNames.contains(unescaped(unit.group(1))))
                    .map(unit -> Finding.warning(
                            "NAT",
                            unit.group() + " names no interface of this host, so it masquerades nothing",
                            "ip route show default    # names the uplink; enable pdolsr-nat@ for that"))
                    .toList();
        }
    }

    private static String unescaped(String instance) {
        return ESCAPE.matcher(instance)
                .replaceAll(code -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
    }
}
