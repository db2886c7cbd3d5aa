package org.pdolsr.bench;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pdolsr.lab.Lab;
import org.pdolsr.lab.LabNode;
import org.pdolsr.lab.Layout;

/** A lab with one kind of daemon on every node. */
final class LiveMesh implements Closeable {
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    /** Something to wait for. */
    interface Condition {
        boolean holds() throws IOException;
    }

    /** What to do while a measurement runs. */
    interface Pastime {
        void pass() throws IOException, InterruptedException;
    }

    /** Reads one figure of a node's daemon. */
    interface Gauge {
        double read(String node) throws IOException;
    }

    private final Map<String, Process> daemons = new LinkedHashMap<>();
    private final Lab lab;
    private final Peer peer;

    /** Starts no daemon yet. */
    LiveMesh(Layout layout, Peer peer) throws IOException {
        this.peer = peer;
        lab = new Lab(layout, Checkout.ROOT.resolve("pdolsr"));
    }

    Lab lab() {
        return lab;
    }

    void start(String node) throws IOException {
        daemons.put(node, peer.starter().start(lab, lab.node(node)));
    }

    /** Starts the daemons that do not run yet, and waits until every pair is routed. */
    void startAll() throws IOException, InterruptedException {
        for (String node : lab.layout().nodes()) {
            if (!daemons.containsKey(node)) {
                start(node);
            }
        }
        await("every pair is routed", 100, this::isAllRouted);
    }

    /** From /proc, since running {@code ip} for each node would take the daemons' CPU. */
    private boolean isAllRouted() throws IOException {
        for (String from : daemons.keySet()) {
            String routes = proc(from, "net/route");
            for (String to :
                    lab.layout().hopsFrom(from, Lab.DEPENDABLE_DELIVERY).keySet()) {
                int destination = ByteBuffer.wrap(lab.node(to).address().bytes())
                        .order(ByteOrder.nativeOrder())
                        .getInt();
                if (!to.equals(from) && !routes.contains(LabNode.INTERFACE + "\t%08X".formatted(destination))) {
                    return false;
                }
            }
        }
        return true;
    }

    void await(String what, long everyMs, Condition condition) throws IOException, InterruptedException {
        long startNs = System.nanoTime();
        while (!condition.holds()) {
            if (System.nanoTime() - startNs > PATIENCE.toNanos()) {
                throw new IOException("with " + peer.name() + ", gave up waiting until " + what);
            }
            Thread.sleep(everyMs);
        }
    }

    /** The CPU time of all threads of a node's daemon, and of the children that its launcher ran. */
    double cpuS(String node) throws IOException {
        String stat = proc(node, "stat");
        String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
        // utime, stime, cutime and cstime, in hundredths of a second.
        return Arrays.stream(fields, 11, 15).mapToLong(Long::parseLong).sum() / 100.0;
    }

    /** What each of these nodes' daemons takes while something else is done, in percent of one core. */
    Figures cpuPercent(List<String> nodes, Pastime meanwhile) throws IOException, InterruptedException {
        long startNs = System.nanoTime();
        Figures beforeNs = ofEach(nodes, this::runNs);
        meanwhile.pass();
        Figures afterNs = ofEach(nodes, this::runNs);
        long spanNs = System.nanoTime() - startNs;
        return new Figures(afterNs.minus(beforeNs).values().stream()
                .map(runNs -> 100 * runNs / spanNs)
                .toList());
    }

    /** Of the threads that now live. The hundredths of {@link #cpuS} are too coarse for a daemon at rest. */
    private double runNs(String node) throws IOException {
        long runNs = 0;
        try (DirectoryStream<Path> threads = Files.newDirectoryStream(procFile(node, "task"))) {
            for (Path thread : threads) {
                runNs += Long.parseLong(
                        Files.readString(thread.resolve("schedstat")).split(" ", -1)[0]);
            }
        }
        return (double) runNs;
    }

    Figures ofEach(List<String> nodes, Gauge gauge) throws IOException {
        Figures figures = Figures.empty();
        for (String node : nodes) {
            figures.values().add(gauge.read(node));
        }
        return figures;
    }

    double residentMib(String node) throws IOException {
        return statusMib(node, "VmRSS");
    }

    /** The resident pages that no file backs, which the kernel can neither share nor drop. */
    double anonymousMib(String node) throws IOException {
        return statusMib(node, "RssAnon");
    }

    private double statusMib(String node, String field) throws IOException {
        return Long.parseLong(proc(node, "status").replaceAll("(?s).*" + field + ":\\s*(\\d+).*", "$1")) / 1024.0;
    }

    /** By all nodes, since the lab was made. */
    long sentBytes() throws IOException {
        long bytes = 0;
        for (String node : daemons.keySet()) {
            String counters = proc(node, "net/dev").replaceAll("(?s).*" + LabNode.INTERFACE + ":\\s*", "");
            bytes += Long.parseLong(counters.split("\\s+", -1)[8]);
        }
        return bytes;
    }

    private String proc(String node, String file) throws IOException {
        return Files.readString(procFile(node, file));
    }

    private Path procFile(String node, String file) {
        return Path.of("/proc", String.valueOf(requireNonNull(daemons.get(node)).pid()), file);
    }

    @Override
    public void close() throws IOException {
        lab.close();
    }
}
