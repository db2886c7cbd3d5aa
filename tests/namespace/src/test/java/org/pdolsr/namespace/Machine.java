package org.pdolsr.namespace;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.pdolsr.lab.Commands;
import org.pdolsr.lab.Lab;

/** A Debian system under a real systemd, in the network namespace of a lab's node. The packages are in /shared. */
final class Machine {
    private long systemdPid;

    /** The directory of the system that each machine starts as a copy of. */
    static String root() throws IOException {
        List<String> lines = Commands.run(
                        Packages.ROOT.resolve("tests/system/root").toString(), "amd64")
                .lines()
                .toList();
        return lines.get(lines.size() - 1);
    }

    Machine(Lab lab, String node) throws Exception {
        root();
        Process container = lab.start(
                lab.node(node),
                List.of(Packages.ROOT.resolve("tests/system/systemd").toString(), Packages.DIRECTORY.toString()));
        Patient.eventually(() -> {
            systemdPid = container
                    .descendants()
                    .filter(process -> process.info().command().orElse("").endsWith("/systemd/systemd"))
                    .findFirst()
                    .orElseThrow(AssertionError::new)
                    .pid();
            assertThat(sh("systemctl is-system-running").output()).containsAnyOf("running", "degraded");
        });
        must("mkdir -p /etc/NetworkManager/conf.d");
    }

    LabTestBase.Result sh(String script) throws Exception {
        return LabTestBase.run(List.of(
                "nsenter",
                "--all",
                "--root",
                "--wd",
                "--target",
                String.valueOf(systemdPid),
                "env",
                "-i",
                "PATH=/usr/sbin:/usr/bin",
                "bash",
                "-ec",
                script));
    }

    /** As {@link #sh}, for a script that must succeed. */
    String must(String script) throws Exception {
        return sh(script).successful(script).strip();
    }
}
