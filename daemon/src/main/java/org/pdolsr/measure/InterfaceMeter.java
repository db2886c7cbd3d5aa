package org.pdolsr.measure;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.pdolsr.core.load.LoadSample;
import org.pdolsr.core.model.LinkEvidence;
import org.pdolsr.core.model.LinkId;
import org.pdolsr.fib.internal.ArpKeeper;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.kernel.KernelLink;
import org.pdolsr.kernel.MacAddress;
import org.pdolsr.kernel.NetDevice;
import org.pdolsr.kernel.Nl80211;
import org.pdolsr.kernel.Radio;
import org.pdolsr.kernel.RouteNetlink;
import org.pdolsr.measure.internal.counters.Counters;
import org.pdolsr.measure.internal.radio.AirtimeSource;
import org.pdolsr.measure.internal.radio.RadioMeter;
import org.pdolsr.measure.internal.radio.StationMeter;
import org.pdolsr.measure.internal.sampling.FlowSampler;
import org.pdolsr.measure.internal.sampling.Overhearer;
import org.pdolsr.measure.internal.sampling.SenderDirectory;

/** Measures one interface by all the means that it offers. Each that is missing or fails leaves a note. */
public final class InterfaceMeter implements Closeable {
    /**
     * What to measure.
     *
     * @param families those in which neighbours speak
     * @param samples false to gather only evidence about links
     * @param monitor whether to add a monitor interface
     * @param keepArp whether to keep the ARP cache ready for probes
     */
    public record Plan(AirtimeModel model, List<Family> families, boolean samples, boolean monitor, boolean keepArp) {}

    /** One interval's findings. */
    public record Measurement(LoadSample sample, Method method, List<Evidence> evidence) {}

    /** What the radio says of one link. */
    public record Evidence(LinkId link, LinkEvidence evidence) {}

    private interface Opener<T> {
        T open() throws IOException;
    }

    private static final Logger LOG = Logger.getLogger(InterfaceMeter.class.getName());

    private final List<String> lastingNotes = new ArrayList<>();
    private final Set<Address> unreported = new HashSet<>();
    private final Map<Family, SenderDirectory> senders = new EnumMap<>(Family.class);
    private final KernelLink link;
    private final RouteNetlink netlink;
    private final ArpKeeper arp;
    private final Plan plan;
    private final LongSupplier clockMs;
    private @Nullable FlowSampler sampler;
    private @Nullable RadioMeter radio;

    private @Nullable Overhearer overhearer;
    private KernelLink.Counters counters;

    public InterfaceMeter(KernelLink link, Plan plan, LongSupplier clockMs) throws IOException {
        this.link = link;
        counters = link.counters();
        this.plan = plan;
        this.clockMs = clockMs;
        netlink = new RouteNetlink();
        arp = new ArpKeeper(netlink, link.index());
        if (plan.samples()) {
            sampler = attempt(
                    () -> new FlowSampler(link.index()),
                    "cannot sample packets (%s), so this node counts no TCP"
                            + " sessions and cannot tell its own traffic from others'; grant CAP_NET_RAW");
        }
        Optional<Radio> found = Optional.empty();
        try {
            found = openRadio();
        } catch (IOException e) {
            LOG.fine(link.name() + " is taken for no radio: " + e.getMessage());
        }
        for (Family family : found.isPresent() || sampler != null ? plan.families() : List.<Family>of()) {
            SenderDirectory directory = attempt(
                    () -> new SenderDirectory(family, link.index()),
                    "cannot tell which station is which neighbor (%s); grant CAP_NET_RAW");
            if (directory != null) {
                senders.put(family, directory);
            }
        }
        if (plan.samples() && plan.monitor()) {
            Optional<Radio> beside = found;
            overhearer = attempt(
                    () -> Overhearer.open(beside.orElseThrow(() -> new IOException("it is not a radio")), netlink),
                    "no monitor interface (%s), so sessions are learnt from neighbors' reports");
        }
    }

    private Optional<Radio> openRadio() throws IOException {
        Nl80211 nl80211 = Nl80211.open().orElse(null);
        if (nl80211 == null) {
            return Optional.empty();
        }
        try {
            Optional<Radio> found = nl80211.radio(link.index());
            if (found.isPresent()) {
                radio = new RadioMeter(
                        nl80211,
                        nl80211::close,
                        link.index(),
                        NetDevice.named(link.name()).driver(),
                        plan.model(),
                        new RadioMeter.Timing(clockMs, LoadSample.INTERVAL_MS / 2));
            }
            return found;
        } finally {
            if (radio == null) {
                nl80211.close();
            }
        }
    }

    private <T> @Nullable T attempt(Opener<T> opener, String consequence) {
        try {
            return opener.open();
        } catch (IOException e) {
            lastingNotes.add(consequence.replace("%s", String.valueOf(e.getMessage())));
            return null;
        }
    }

    /** A message for each means of measuring that could not be set up. */
    public List<String> shortcomings() {
        return List.copyOf(lastingNotes);
    }

    /** What happened since the previous call, or since it was opened. */
    public Measurement measure(long elapsedMs) throws IOException {
        KernelLink.Counters before = counters;
        KernelLink.Counters now = netlink.counters(link.index()).orElse(before);
        counters = now;
        Volume sent = Counters.growth(before.sentFrames(), now.sentFrames(), before.sentBytes(), now.sentBytes());
        Volume received = Counters.growth(
                before.receivedFrames(), now.receivedFrames(), before.receivedBytes(), now.receivedBytes());
        Airtime estimate = plan.model().estimate(sent, received, elapsedMs);
        Census census = sampler == null ? new Census() : sampler.drain();

        RadioMeter.Reading reading = radio == null
                ? new RadioMeter.Reading(AirtimeSource.COUNTERS, estimate, List.of(), List.of())
                : radio.read(estimate);
        List<String> notes = new ArrayList<>(reading.notes());
        notes.addAll(lastingNotes);
        String source = reading.source() + (sampler == null ? "" : " and packet samples");
        if (overhearer != null && radio != null) {
            overhearer.drainInto(census, radio.stations());
            if (overhearer.hearsEncryption()) {
                notes.add("overheard frames are encrypted, so sessions are learnt from neighbors' reports");
            } else {
                source += ", with a monitor interface";
            }
        }
        return new Measurement(
                census.apportion(reading.airtime(), sent, plan.model())
                        .withSurvey(reading.source() == AirtimeSource.SURVEY),
                new Method(source, notes),
                byLink(reading.observations(), received));
    }

    /**
     * Starts to listen for a neighbour's frames, until {@link #heard} has reported one or some seconds have passed.
     */
    public void listenFor(Address neighbor) throws IOException {
        SenderDirectory directory = senders.get(neighbor.family());
        if (directory != null) {
            // Frames that are already queued arrived before this call, so they do not show that the neighbour is still
            // there.
            unreported.addAll(directory.update(clockMs.getAsLong()));
            unreported.remove(neighbor);
            directory.await(neighbor, clockMs.getAsLong());
        }
    }

    public boolean isListening() {
        return !unreported.isEmpty() || senders.values().stream().anyMatch(SenderDirectory::isAwaiting);
    }

    public List<Evidence> heard() throws IOException {
        for (SenderDirectory directory : senders.values()) {
            unreported.addAll(directory.update(clockMs.getAsLong()));
        }
        List<Evidence> evidence = new ArrayList<>();
        for (Address address : unreported) {
            evidence.add(new Evidence(new LinkId(link.name(), address), new LinkEvidence.FrameHeard()));
        }
        unreported.clear();
        return evidence;
    }

    private List<Evidence> byLink(List<StationMeter.Observation> observations, Volume received) throws IOException {
        // Where the counters show that nothing came, the system call that would find the same is saved.
        List<Evidence> evidence = received.frames() == 0 && !isListening() ? new ArrayList<>() : heard();
        for (Map.Entry<Family, SenderDirectory> directory : senders.entrySet()) {
            Map<Address, MacAddress> fresh = directory.getValue().takeFresh();
            if (plan.keepArp()) {
                arp.update(directory.getKey(), fresh, clockMs.getAsLong());
            }
            for (StationMeter.Observation observation : observations) {
                Address address = directory.getValue().addressOf(observation.station());
                if (address != null) {
                    evidence.add(new Evidence(new LinkId(link.name(), address), observation.evidence()));
                }
            }
        }
        return evidence;
    }

    @Override
    public void close() throws IOException {
        senders.values().forEach(SenderDirectory::close);
        for (Closeable part : Arrays.<@Nullable Closeable>asList(overhearer, radio, sampler, netlink)) {
            if (part != null) {
                part.close();
            }
        }
    }
}
