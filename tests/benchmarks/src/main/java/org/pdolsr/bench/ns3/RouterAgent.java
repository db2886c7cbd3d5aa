package org.pdolsr.bench.ns3;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import org.pdolsr.config.Settings;
import org.pdolsr.core.Datagram;
import org.pdolsr.core.Router;
import org.pdolsr.core.load.Flow;
import org.pdolsr.core.load.LoadSample;
import org.pdolsr.core.model.Event;
import org.pdolsr.core.model.LinkEvidence;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.core.model.LocalInterface;
import org.pdolsr.core.model.TrafficClass;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.kernel.MacAddress;
import org.pdolsr.kernel.Station;
import org.pdolsr.measure.Airtime;
import org.pdolsr.measure.AirtimeModel;
import org.pdolsr.measure.Census;
import org.pdolsr.measure.SessionTag;
import org.pdolsr.measure.Volume;
import org.pdolsr.measure.internal.radio.StationMeter;

/** Does for a {@link Router} under ns-3 what the daemon's threads do for it on Linux. */
final class RouterAgent implements Agent {
    private static final String INTERFACE = "radio";
    private static final int MTU_BYTES = 1500;
    private static final int ALL_NEIGHBORS = -1;

    /** 10.77.0.1, as in tests/ns3/addresses.h. */
    private static final int FIRST_ADDRESS = 0x0A4D_0001;

    private final Router router;
    private final Address address;
    private final AirtimeModel model;
    private final boolean readsChannel;
    private final StationMeter stations;
    private final List<Integer> suspects = new ArrayList<>();

    /** Simulated time when this node's clock read zero. With one clock for all, frames would start in the same slot. */
    private long bootUs;

    RouterAgent(int node, Settings settings, boolean readsChannel, long seed) {
        this.readsChannel = readsChannel;
        address = addressOf(node);
        model = new AirtimeModel(settings.bitrateMbps(INTERFACE), false);
        stations = new StationMeter(model, "ns-3");
        router = new Router(settings.router(), new SplittableRandom(seed << Short.SIZE | node), this::report, 0);
    }

    /** The daemon listens for any frame over a suspect link. */
    private void report(Event event) {
        if (event instanceof Event.LinkSuspect suspect) {
            suspects.add(nodeOf(suspect.link().remote()));
        }
    }

    @Override
    public String answer(String event, long nowUs, Line details) {
        if (event.equals("boot")) {
            bootUs = nowUs;
        }
        long nowMs = (nowUs - bootUs) / 1000;
        switch (event) {
            case "boot" -> router.interfaceUp(new LocalInterface(INTERFACE, address, MTU_BYTES, false), nowMs);
            case "timer" -> {}
            case "packet" ->
                router.receive(
                        INTERFACE,
                        addressOf(details.integer()),
                        HexFormat.of().parseHex(details.word()),
                        nowUs * 1000,
                        nowMs);
            case "load" -> {
                observeStations(details, nowMs);
                router.loadMeasured(INTERFACE, sample(details), nowMs);
            }
            case "heard" -> router.linkObserved(linkTo(details.integer()), new LinkEvidence.FrameHeard(), nowMs);
            default -> throw new IllegalArgumentException("ns-3 sent the unknown event '" + event + "'");
        }
        return commands(router.poll(nowMs));
    }

    /** A station's MAC address here is its node's number. */
    private void observeStations(Line details, long nowMs) {
        List<Station> list = new ArrayList<>();
        details.repeat(() -> list.add(new Station(
                new MacAddress(details.integer()),
                details.integer(),
                direction(details),
                direction(details),
                details.number())));
        if (readsChannel) {
            for (StationMeter.Observation each :
                    stations.update(list, LoadSample.INTERVAL_MS).observations()) {
                router.linkObserved(linkTo((int) each.station().bits()), each.evidence(), nowMs);
            }
        }
    }

    private static Station.Direction direction(Line details) {
        return new Station.Direction(details.number(), details.number(), 0, details.integer());
    }

    private static LinkId linkTo(int node) {
        return new LinkId(INTERFACE, addressOf(node));
    }

    private LoadSample sample(Line details) {
        double busyUs = details.integer();
        double transmitUs = details.integer();
        Volume sent = volume(details);
        Volume received = volume(details);
        Census census = new Census();
        details.repeat(() -> {
            Address destination = addressOf(details.integer());
            boolean tcp = details.integer() == TrafficClass.TCP.ipProtocol();
            census.flows().put(new Flow(destination, tcp ? TrafficClass.TCP : TrafficClass.UDP), volume(details));
        });
        details.repeat(() -> census.handledSessions().add(sessionTag(details)));
        if (!readsChannel) {
            return census.apportion(model.estimate(sent, received, LoadSample.INTERVAL_MS), sent, model)
                    .withSurvey(false);
        }
        details.repeat(() -> census.overheardSessions().add(sessionTag(details)));
        return census.apportion(
                new Airtime(transmitUs / LoadSample.INTERVAL_MS, busyUs / LoadSample.INTERVAL_MS), sent, model);
    }

    private static Volume volume(Line details) {
        return Volume.ofIpPackets(details.integer(), details.integer());
    }

    private static int sessionTag(Line details) {
        return SessionTag.of(
                addressOf(details.integer()), details.integer(), addressOf(details.integer()), details.integer());
    }

    private String commands(Router.Output output) {
        StringBuilder lines = new StringBuilder();
        for (Datagram datagram : output.datagrams()) {
            Address neighbor = datagram.neighbor();
            lines.append(Line.of(
                    "send",
                    neighbor == null ? ALL_NEIGHBORS : nodeOf(neighbor),
                    HexFormat.of().formatHex(datagram.payload().array()),
                    "\n"));
        }
        suspects.forEach(node -> lines.append(Line.of("listen", node, "\n")));
        suspects.clear();
        output.routes().ifPresent(routes -> {
            lines.append("routes ").append(routes.size()).append('\n');
            routes.forEach((prefix, next) -> lines.append(Line.of(
                    nodeOf(prefix.network()),
                    nodeOf(next.plain().remote()),
                    nodeOf(next.tcp().remote()),
                    nodeOf(next.udp().remote()),
                    "\n")));
        });
        return lines + "wake " + (bootUs + 1000 * Math.max(0, output.nextDeadlineMs()));
    }

    private static Address addressOf(int node) {
        return Address.read(Family.IPV4, ByteBuffer.allocate(Integer.BYTES).putInt(0, FIRST_ADDRESS + node));
    }

    private static int nodeOf(Address address) {
        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES);
        address.write(bytes);
        return bytes.getInt(0) - FIRST_ADDRESS;
    }
}
