package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pdolsr.lab.Commands;
import org.pdolsr.lab.Layout;

/** The package's files on ARM Java runtimes, under qemu-user. That emulator refuses policy rules. */
@Tag("system")
class ArmTest extends LabTestBase {
    @ParameterizedTest
    @CsvSource({"arm64, EPOLL", "armhf, NIO"})
    void findsANeighborAndInstallsARoute(String architecture, String transport, @TempDir Path files) throws Exception {
        List<String> printed = Commands.run(
                        Packages.ROOT.resolve("tests/system/root").toString(), architecture)
                .lines()
                .toList();
        Commands.run("dpkg-deb", "--extract", Packages.deb("1").toString(), files.toString());
        build(new Layout().chain("a", "b", "c"));
        daemon("b");
        daemon("c");
        Process daemon = lab.start(
                lab.node("a"),
                List.of(
                        "unshare",
                        "--mount",
                        "sh",
                        "-ec",
                        """
                mkdir -p "$1/opt"
                mount --bind "$2" "$1/opt"
                mount -t proc proc "$1/proc"
                mount -t tmpfs tmp "$1/tmp"
                root=$1; shift 2
                exec chroot "$root" /host/bin/busybox env -i PATH=/host/bin /opt/usr/bin/pdolsr "$@"
                """,
                        "-",
                        printed.get(printed.size() - 1),
                        files.toString(),
                        "run",
                        "--set",
                        "log.level=debug",
                        "mesh0"));

        awaitAllRouted();
        assertPings("a", "10.77.0.3");
        assertThat(log("a")).contains("Netty transport: " + transport, "TCP and UDP follow the main table");
        assertThat(stop(daemon)).isZero();
        assertThat(lab.node("a").routedDestinations()).isEmpty();
    }
}
