package org.pdolsr.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import org.pdolsr.core.wire.Message;
import org.pdolsr.core.wire.TopologyMode;
import org.pdolsr.lab.Layout;
import org.pdolsr.sim.Freifunk;
import org.pdolsr.sim.Meshes;
import org.pdolsr.sim.Outages;
import org.pdolsr.sim.SimTraffic;
import org.pdolsr.sim.Simulation;

/** What each mode sends on lossy meshes, in whole Ethernet frames. */
record QuietScenario(String name, Freifunk city, int cellNodes) implements Scenario {
    private static final int FLOWS = 10;
    private static final int FLOW_PERMILLE = 20;

    /** For every hundred nodes, a link falls silent this often. It returns half a minute later. */
    private static final int CUT_EVERY_MS = 10_000;

    private static final int CHURN_S = 100;

    /** Broadcasts go at the lowest rate, so in a cell they are a load of their own. */
    private static final double BROADCAST_MBPS = 1;

    /** HELLOs, the channel's load, beats, probes and trains. */
    private static final Set<Integer> SENSING_TYPES = Set.of(201, 210, 214, 215, 223);

    @Override
    public String summary() {
        return "virtual time: control traffic of each topology mode on lossy " + city + ", and in a cell of "
                + cellNodes;
    }

    @Override
    public void run(Trials trials, Report report) throws IOException, InterruptedException {
        long seed = trials.seeds().get(0);
        List<Callable<List<String>>> runs = new ArrayList<>();
        if (city.isPresent()) {
            for (TopologyMode mode : TopologyMode.values()) {
                runs.add(() -> inCity(city.layout(), mode, seed));
            }
        } else {
            System.err.println("tests/bench: the city is left out, as " + city.absence());
        }
        for (int percent : List.of(85, 100)) {
            runs.add(() -> inCell(percent, seed));
        }
        report.text("Bytes sent per node and second, in one run with seed " + seed + ".");
        report.table(
                List.of("Mesh", "Mode", "At rest", FLOWS + " flows, links failing", "Of that, for the topology"),
                Trials.onAllCores(runs),
                row -> row);
    }

    private List<String> inCity(Layout layout, TopologyMode mode, long seed) {
        Simulation simulation = Virtual.start(layout, seed, "topology.mode=" + mode);
        SimTraffic traffic = new SimTraffic(simulation, true);
        double atRest = RestScenario.bytesAtRest(simulation);
        List<String> names = layout.nodes();
        Random random = new Random(seed);
        for (int flow = 0; flow < FLOWS; flow++) {
            traffic.udp(
                    names.get(random.nextInt(names.size())), names.get(random.nextInt(names.size())), FLOW_PERMILLE);
        }
        simulation.every(CUT_EVERY_MS * 100L / names.size(), new Outages(layout, 3 * names.size() / 100, seed)::cutOne);
        simulation.run(30_000);
        AtomicLong topologyBytes = new AtomicLong();
        double busy = simulation.bytesPerNodeS(CHURN_S, sent -> topologyBytes.addAndGet(topologyBytes(sent)));
        return row(
                city + ", " + names.size() + " nodes",
                mode,
                atRest,
                busy,
                (double) topologyBytes.get() / CHURN_S / names.size());
    }

    /** What is left of a frame without link sensing, which is the same in every mode. */
    private static int topologyBytes(Simulation.Sent sent) {
        List<Message> messages = sent.messages();
        return messages.stream().noneMatch(message -> SENSING_TYPES.contains(message.type()))
                ? sent.frameBytes()
                : messages.stream()
                        .filter(message -> !SENSING_TYPES.contains(message.type()))
                        .mapToInt(Message::sizeBytes)
                        .sum();
    }

    private List<String> inCell(int deliveryPercent, long seed) {
        Simulation simulation = Virtual.start(Meshes.cell(cellNodes, deliveryPercent / 100.0), seed);
        new SimTraffic(simulation, true).controlMbps = BROADCAST_MBPS;
        String mesh = "A cell of " + cellNodes + ", " + deliveryPercent + " % delivery";
        return row(mesh, TopologyMode.FLOOD, RestScenario.bytesAtRest(simulation));
    }

    private static List<String> row(String mesh, TopologyMode mode, double... rates) {
        List<String> row = new ArrayList<>(List.of(mesh, mode.toString(), "", "", ""));
        for (int i = 0; i < rates.length; i++) {
            row.set(2 + i, Figures.round(rates[i], 0));
        }
        System.err.println("quiet: " + row);
        return row;
    }
}
