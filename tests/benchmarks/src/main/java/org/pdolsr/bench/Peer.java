package org.pdolsr.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.pdolsr.lab.Lab;
import org.pdolsr.lab.LabNode;

/** A routing daemon that can run on a node of a lab. */
record Peer(String name, Starter starter) {
    static final Peer PDOLSR = pdolsr("pdolsr");

    /** The path of the real olsrd, or empty. */
    static final String OLSRD = Objects.requireNonNullElse(System.getenv("OLSRD_BIN"), "");

    /** Starts the daemon on the node's interfaces. */
    interface Starter {
        Process start(Lab lab, LabNode node) throws IOException;
    }

    static Peer pdolsr(String name, String... settings) {
        return new Peer(
                name,
                (lab, node) -> lab.startDaemon(
                        node,
                        concat(List.of("interfaces=" + String.join(",", interfacesOf(node))), List.of(settings))));
    }

    private static List<String> concat(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }

    /** The lab's interface, which is a tap on the fading channel, and then any cables. */
    static List<String> interfacesOf(LabNode node) throws IOException {
        Stream<String> veths = node.ip("-brief link show type veth").lines().map(line -> line.split("@", -1)[0]);
        return Stream.concat(Stream.of(LabNode.INTERFACE), veths).distinct().toList();
    }

    /** pdolsr, and then the others. */
    static List<Peer> all() {
        return Stream.concat(Stream.of(PDOLSR), others().stream()).toList();
    }

    /** babeld, and olsrd if {@code OLSRD_BIN} names it. */
    static List<Peer> others() {
        List<Peer> peers = new ArrayList<>(List.of(babeld("babeld")));
        if (OLSRD.isEmpty()) {
            System.err.println("tests/bench: olsrd is left out, as OLSRD_BIN does not name it");
        } else {
            peers.add(olsrd("olsrd", ""));
        }
        return peers;
    }

    static Peer babeld(String name, String... options) {
        return new Peer(name, (lab, node) -> startBabeld(lab, node, List.of(options)));
    }

    /** With these lines in the block of its interfaces. */
    static Peer olsrd(String name, String interfaceLines) {
        return new Peer(
                name,
                (lab, node) -> startOlsrd(
                        lab,
                        node,
                        "Interface \"%s\" {%n%s%n}"
                                .formatted(String.join("\" \"", interfacesOf(node)), interfaceLines)));
    }

    private static Process startBabeld(Lab lab, LabNode node, List<String> options) throws IOException {
        // Babel speaks IPv6, whatever it routes.
        String linkLocal = "fe80::" + Integer.toHexString(lab.nodes().indexOf(node) + 1) + "/64";
        List<String> interfaces = interfacesOf(node);
        for (String device : interfaces) {
            node.ip("address add " + linkLocal + " dev " + device + " nodad");
        }
        String program = Checkout.ROOT.resolve("build/babeld/usr/sbin/babeld").toString();
        List<String> command = List.of(program, "-c", "/dev/null", "-I", "", "-S", node.log() + ".state", "-w");
        return lab.start(node, concat(concat(command, options), interfaces));
    }

    static Process startOlsrd(Lab lab, LabNode node, String lines) throws IOException {
        return lab.start(node, List.of(OLSRD, "-nofork", "-f", olsrdConf(node, lines)));
    }

    /** Writes a node's olsrd.conf, and returns its path. */
    static String olsrdConf(LabNode node, String lines) throws IOException {
        Path file = Path.of(node.log() + ".conf");
        return Files.writeString(file, "DebugLevel 0\nLockFile \"%s.lock\"\n%s\n".formatted(file, lines))
                .toString();
    }
}
