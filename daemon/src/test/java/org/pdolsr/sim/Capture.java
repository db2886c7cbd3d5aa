package org.pdolsr.sim;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;
import org.pdolsr.ip.Prefix;

/** A recording of olsrd. See captures/README.md. */
public record Capture(Family family, List<Capture.Frame> frames, Map<Prefix, Address> routes) {
    /** One UDP payload. */
    public record Frame(long atMs, Address source, byte[] payload) {}

    public static Capture read(String name) throws IOException {
        Family family = name.equals("ipv6") ? Family.IPV6 : Family.IPV4;
        ByteBuffer pcap = ByteBuffer.wrap(resource(name + ".pcap"))
                .order(ByteOrder.LITTLE_ENDIAN)
                .position(24);
        List<Frame> frames = new ArrayList<>();
        while (pcap.hasRemaining()) {
            long atMs = 1000L * pcap.getInt() + pcap.getInt() / 1000;
            byte[] frame = new byte[pcap.getInt()];
            pcap.getInt();
            pcap.get(frame);
            Address source = Address.read(family, ByteBuffer.wrap(frame).position(family == Family.IPV4 ? 26 : 22));
            frames.add(
                    new Frame(atMs, source, Arrays.copyOfRange(frame, family == Family.IPV4 ? 42 : 62, frame.length)));
        }
        Map<Prefix, Address> routes = new HashMap<>();
        for (String line : new String(resource(name + ".routes.txt"), StandardCharsets.UTF_8).split("\n")) {
            String[] words = line.split(" ");
            if (line.contains(" metric 2 ")) {
                Prefix prefix = words[0].equals("default") ? Prefix.everything(family) : Prefix.parse(words[0]);
                routes.put(prefix, words[1].equals("via") ? Address.parse(words[2]) : prefix.network());
            }
        }
        return new Capture(family, frames, routes);
    }

    public static byte[] resource(String file) throws IOException {
        try (InputStream in = Capture.class.getResourceAsStream("/captures/" + file)) {
            return in.readAllBytes();
        }
    }
}
