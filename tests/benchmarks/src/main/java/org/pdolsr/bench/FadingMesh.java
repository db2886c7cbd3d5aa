package org.pdolsr.bench;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.pdolsr.bench.ns3.LiveChannel;
import org.pdolsr.bench.ns3.Simulator;
import org.pdolsr.bench.ns3.World;
import org.pdolsr.kernel.NetworkNamespace;
import org.pdolsr.lab.Commands;
import org.pdolsr.lab.Lab;
import org.pdolsr.lab.LabNode;
import org.pdolsr.lab.Layout;

/** A lab whose interfaces are taps on a fading channel of its own. Each node's name is its number. */
final class FadingMesh implements Closeable {
    /** Static routes need these, and no daemon is to lose by a default that it leaves to the operator. */
    private static final Map<String, String> SYSCTLS = Map.of(
            "ipv4/conf/%s/forwarding", "1",
            "ipv4/conf/%s/rp_filter", "0",
            "ipv4/conf/%s/send_redirects", "0",
            "ipv6/conf/%s/router_solicitations", "0");

    private final List<Process> daemons = new ArrayList<>();
    private final Lab lab;
    private final LiveChannel channel;

    /** Nothing routes yet. */
    FadingMesh(Simulator simulator, long seed, List<World.Place> places) throws IOException {
        Layout unlinked = new Layout();
        IntStream.range(0, places.size()).mapToObj(String::valueOf).forEach(unlinked::add);
        lab = new Lab(unlinked, Checkout.ROOT.resolve("pdolsr"));
        try {
            channel = replaceInterfaces(simulator, seed, places);
        } catch (IOException e) {
            lab.close();
            throw e;
        }
    }

    private LiveChannel replaceInterfaces(Simulator simulator, long seed, List<World.Place> places) throws IOException {
        List<LiveChannel.Tap> taps = new ArrayList<>();
        for (LabNode node : lab.nodes()) {
            node.ip("link delete " + LabNode.INTERFACE);
            Path namespace = NetworkNamespace.DIRECTORY.resolve(node.namespace().name());
            taps.add(new LiveChannel.Tap(namespace, LabNode.INTERFACE, places.get(taps.size())));
        }
        LiveChannel started = new LiveChannel(simulator, seed, taps);
        try {
            for (LabNode node : lab.nodes()) {
                bringUp(node);
                fillArpTable(node);
            }
            return started;
        } catch (IOException e) {
            started.close();
            throw e;
        }
    }

    private static void bringUp(LabNode node) throws IOException {
        node.namespace().call(() -> {
            for (Map.Entry<String, String> sysctl : SYSCTLS.entrySet()) {
                for (String scope : List.of("all", LabNode.INTERFACE)) {
                    Files.writeString(Path.of("/proc/sys/net", sysctl.getKey().formatted(scope)), sysctl.getValue());
                }
            }
            return node;
        });
        // With no link-local address, IPv6 is silent until a daemon's starter adds one.
        node.ip("link set " + LabNode.INTERFACE + " addrgenmode none");
        node.ip("address add " + node.address() + "/16 broadcast + dev " + LabNode.INTERFACE);
        node.ip("link set " + LabNode.INTERFACE + " up");
    }

    /** ARP's broadcasts are not retried by the radio, so luck would decide whether a lossy hop is usable at all. */
    private void fillArpTable(LabNode node) throws IOException {
        StringBuilder entries = new StringBuilder();
        for (int other = 0; other < lab.nodes().size(); other++) {
            entries.append("neigh add %s lladdr %s dev %s nud permanent%n"
                    .formatted(node(other).address(), LiveChannel.macAddress(other), LabNode.INTERFACE));
        }
        Commands.feed(entries.toString(), "ip", "-n", node.namespace().name(), "-batch", "-");
    }

    Lab lab() {
        return lab;
    }

    LabNode node(int number) {
        return lab.nodes().get(number);
    }

    void startDaemons(Peer peer) throws IOException {
        for (LabNode node : lab.nodes()) {
            daemons.add(peer.starter().start(lab, node));
        }
    }

    /** Adds static routes to both ends of a path. */
    void route(List<Integer> path) throws IOException {
        LabNode first = node(path.get(0));
        LabNode last = node(path.get(path.size() - 1));
        for (int hop = 1; hop < path.size(); hop++) {
            LabNode near = node(path.get(hop - 1));
            LabNode far = node(path.get(hop));
            near.ip("route add " + last.address() + " via " + far.address());
            far.ip("route add " + first.address() + " via " + near.address());
        }
    }

    /** Ends the channel. It fails if a daemon has ended, whose crash would otherwise pass for poor routing. */
    LiveChannel.Lag end() throws IOException {
        for (int number = 0; number < daemons.size(); number++) {
            if (!daemons.get(number).isAlive()) {
                throw new IOException("the daemon of node " + number + " ended: "
                        + Files.readString(node(number).log()));
            }
        }
        return channel.end();
    }

    @Override
    public void close() throws IOException {
        channel.close();
        lab.close();
    }
}
