package org.pdolsr.runtime.internal.names;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pdolsr.core.internal.names.Claim;
import org.pdolsr.core.internal.names.Directory;
import org.pdolsr.core.wire.internal.NameEntry;
import org.pdolsr.core.wire.internal.NameEntry.Kind;
import org.pdolsr.ip.Address;

class NameFilesTest {
    private static final String BLOCK = SharedFile.BEGIN + "\n%s\n" + SharedFile.END + "\n";

    private static Claim claim(int node, Kind kind, String text, long cost) {
        Address address = Address.parse("10.0.0." + node);
        return new Claim(
                address, new NameEntry(kind, address, text), cost < 0 ? OptionalLong.empty() : OptionalLong.of(cost));
    }

    private static Directory directory(Claim... claims) {
        return new Directory(List.of(claims), Map.of(), "olsr");
    }

    /** Node i + 1 has the i-th cost, which is negative for one out of reach. */
    private static Directory servers(long... costs) {
        return directory(IntStream.range(0, costs.length)
                .mapToObj(i -> claim(i + 1, Kind.NAME_SERVER, "", costs[i]))
                .toArray(Claim[]::new));
    }

    @Test
    void noNameLeavesTheSuffixAndEachHasOneNode() {
        assertThat(NameFiles.hosts(directory(
                        claim(1, Kind.HOST, "localhost", 1),
                        claim(2, Kind.HOST, "www.example.com", 1),
                        claim(3, Kind.HOST, "Hill.OLSR", 1),
                        claim(4, Kind.HOST, "hill", 1),
                        claim(5, Kind.HOST, "notolsr", 1))))
                .containsExactly(
                        "10.0.0.1\tlocalhost.olsr\t# 10.0.0.1",
                        "10.0.0.2\twww.example.com.olsr\t# 10.0.0.2",
                        "10.0.0.3\thill.olsr\t# 10.0.0.3",
                        "10.0.0.5\tnotolsr.olsr\t# 10.0.0.5");
    }

    @Test
    void theNearestNameServersKeepTheirPlacesWhileTheyAreReachable() {
        NameFiles files = new NameFiles();

        assertThat(files.resolver(servers(4, 3, 2, 1)))
                .map(line -> line.substring(18))
                .containsExactly("4", "3", "2");
        assertThat(files.resolver(servers(1, 2, 3, 4)))
                .map(line -> line.substring(18))
                .containsExactly("4", "3", "2");
        assertThat(files.resolver(servers(1, 2, 3, -1)))
                .map(line -> line.substring(18))
                .containsExactly("3", "2", "1");
        assertThat(files.resolver(servers(0, 2, 3, 4)))
                .as("on a node that is one itself")
                .isEmpty();
    }

    @Test
    void theHostsOwnLinesAndPermissionsStay(@TempDir Path directory) throws IOException {
        Path real = Files.writeString(
                directory.resolve("real"), "127.0.0.1 localhost\r\n# S\u00fcd", StandardCharsets.ISO_8859_1);
        Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-rw-r--"));
        SharedFile file = new SharedFile(Files.createSymbolicLink(directory.resolve("hosts"), real));

        file.write(List.of("one"));
        Files.writeString(real, "later\n", StandardOpenOption.APPEND);
        file.write(List.of("two"));

        assertThat(Files.readString(real, StandardCharsets.ISO_8859_1))
                .isEqualTo("127.0.0.1 localhost\r\n# S\u00fcd\nlater\n" + BLOCK.formatted("two"));
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(real)))
                .isEqualTo("rw-rw-r--");
        assertThat(directory.toFile().list()).containsExactlyInAnyOrder("real", "hosts");
    }

    @Test
    void aBlockThatHasLostItsEndTakesNoLineWithIt() {
        String once = SharedFile.merged(SharedFile.BEGIN + "\nmine\n", List.of("one"));

        assertThat(SharedFile.merged(once, List.of("two")))
                .isEqualTo(SharedFile.BEGIN + "\nmine\n" + BLOCK.formatted("two"));
    }

    @Test
    void theNamesThatOlsrdLeftGo() {
        String left = """
                ### this /etc/hosts file is overwritten regularly by olsrd
                ### do not edit

                127.0.0.1\tlocalhost
                192.168.1.9\tprinter # added
                10.0.0.1\troof\t# myself
                10.0.0.2\thill\t# 10.0.0.2
                10.0.1.2\tmid1.hill\t# 10.0.0.2 (mid #1)
                """;

        assertThat(SharedFile.merged(left, List.of("new")))
                .isEqualTo("127.0.0.1\tlocalhost\n192.168.1.9\tprinter # added\n" + BLOCK.formatted("new"));
    }
}
