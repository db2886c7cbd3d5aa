package org.pdolsr.sim;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.pdolsr.core.NextHops;
import org.pdolsr.core.load.Flow;
import org.pdolsr.core.load.LoadSample;
import org.pdolsr.core.model.Counter;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;

/** Data flows in a simulation. They follow the routers' tables, and each router is told what it would measure. */
public final class SimTraffic {
    /** The IP, UDP and 802.11 headers, and a preamble of about as much. */
    private static final int FRAME_OVERHEAD_BYTES = 90;

    /** One UDP flow, or one TCP session. It goes to a node, or to an address in a network that some announce. */
    public record Transfer(String from, String to, TrafficClass traffic, double permille, int tag) {}

    public final List<Transfer> transfers = new ArrayList<>();

    /** The bit rate at which control frames count as airtime. They count for nothing at the default. */
    public double controlMbps = Double.POSITIVE_INFINITY;

    /** By interface, the airtime of other networks. Only a node that surveys its channel sees it. */
    public final Map<String, Double> foreignPermille = new HashMap<>();

    /** The interfaces that count only the frames that they send or are sent, whatever the others do. */
    public final Set<String> onCounters = new HashSet<>();

    private final Map<SimNode, Long> sentBytes = new HashMap<>();
    private final Simulation sim;
    private final boolean overhearing;

    /** Without {@code overhearing}, a node counts only the frames that it sends or is sent. */
    public SimTraffic(Simulation sim, boolean overhearing) {
        this.sim = sim;
        this.overhearing = overhearing;
        sim.every(LoadSample.INTERVAL_MS, this::measure);
    }

    public void udp(String from, String to, double permille) {
        transfers.add(new Transfer(from, to, TrafficClass.UDP, permille, 0));
    }

    public void tcp(String from, String to, int sessions, double permille) {
        for (int i = 0; i < sessions; i++) {
            transfers.add(new Transfer(from, to, TrafficClass.TCP, permille, sim.random.nextInt(1 << 16)));
        }
    }

    private static final class Meter {
        double sent;
        double detected;
        final Set<Integer> handled = new HashSet<>();
        final Set<Integer> overheard = new HashSet<>();
        final Map<Flow, Double> flows = new HashMap<>();

        void detect(Transfer transfer, boolean party) {
            detected += transfer.permille();
            if (transfer.traffic() == TrafficClass.TCP) {
                (party ? handled : overheard).add(transfer.tag());
            }
        }
    }

    private Prefix routeOf(String from, Address destination) {
        Prefix host = Prefix.host(destination);
        return sim.node(from) == null
                ? host
                : host.longestMatch(sim.node(from).routes.keySet()).orElse(host);
    }

    private void measure() {
        Map<String, Meter> meters = new HashMap<>();
        sim.layout.nodes().forEach(name -> meters.put(name, new Meter()));
        for (Transfer transfer : transfers) {
            Address node = sim.address(transfer.to());
            Flow flow = new Flow(node != null ? node : Address.parse(transfer.to()), transfer.traffic());
            Prefix route = routeOf(transfer.from(), flow.destination());
            Function<NextHops, LinkId> table = next -> linkOf(transfer, next);
            List<String> hops = sim.hops(transfer.from(), route, table);
            for (String host : hops.subList(0, hops.size() - 1)) {
                LinkId link = sim.node(host) == null
                        ? new LinkId(host, sim.address(hops.get(hops.indexOf(host) + 1)))
                        : table.apply(sim.node(host).routes.get(route));
                send(transfer, flow, link, meters);
            }
        }
        if (Double.isFinite(controlMbps)) {
            sim.nodes().forEach(node -> measureControl(node, meters));
        }
        for (SimNode node : sim.nodes()) {
            for (LocalInterface local : node.router.state().self().interfaces()) {
                String name = local.name();
                Meter meter = meters.get(name);
                double detected = meter.detected + (surveys(name) ? foreignPermille.getOrDefault(name, 0.0) : 0);
                LoadSample sample = new LoadSample(
                        meter.sent, detected, meter.handled, meter.overheard, meter.flows, Set.of(), surveys(name));
                sim.tell(node, router -> router.loadMeasured(name, sample, sim.nowMs()));
            }
        }
    }

    private boolean surveys(String interfaceName) {
        return overhearing && !onCounters.contains(interfaceName);
    }

    /** A session's tag stands for the kernel's hash. */
    private static LinkId linkOf(Transfer transfer, NextHops next) {
        List<LinkId> buckets = new ArrayList<>();
        if (transfer.traffic() == TrafficClass.TCP) {
            next.tcpWeights().forEach((link, weight) -> buckets.addAll(Collections.nCopies(weight, link)));
        }
        return buckets.isEmpty() ? next.of(transfer.traffic()) : buckets.get(transfer.tag() % buckets.size());
    }

    private void send(Transfer transfer, Flow flow, LinkId link, Map<String, Meter> meters) {
        Meter sender = meters.get(link.interfaceName());
        sender.sent += transfer.permille();
        // Flows are sampled, so they are less exact than the counters.
        sender.flows.merge(flow, transfer.permille() * (1 + 0.07 * sim.random.nextGaussian()), Double::sum);
        sender.detect(transfer, true);
        for (String hearer : sim.layout.hearersOf(link.interfaceName())) {
            boolean addressed = hearer.equals(sim.nameOf(link.remote()));
            if (surveys(hearer) || addressed) {
                meters.get(hearer).detect(transfer, addressed);
            }
        }
    }

    private void measureControl(SimNode node, Map<String, Meter> meters) {
        long bytes = node.count(Counter.BYTES_SENT) + FRAME_OVERHEAD_BYTES * node.count(Counter.PACKETS_SENT);
        Long before = sentBytes.put(node, bytes);
        double permille = before == null ? 0 : (bytes - before) * Byte.SIZE / controlMbps / LoadSample.INTERVAL_MS;
        meters.get(node.name).sent += permille;
        meters.get(node.name).detected += permille;
        for (String hearer : sim.layout.hearersOf(node.name)) {
            meters.get(hearer).detected += permille * sim.layout.delivery(node.name, hearer);
        }
    }
}
