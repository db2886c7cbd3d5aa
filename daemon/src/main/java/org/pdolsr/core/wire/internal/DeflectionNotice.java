package org.pdolsr.core.wire.internal;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pdolsr.core.wire.BodyCodec;
import org.pdolsr.core.wire.Message;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;

/** The pledges that a node asks of its neighbours, and those that it gives, as docs/wire-format.md defines them. */
public record DeflectionNotice(List<Request> requests, List<Pledge> pledges) {
    public static final int TYPE = 225;

    /** So many fit the smallest packet of either family. */
    public static final int MAX_REQUESTS = 12;

    public static final int MAX_PLEDGES = 24;

    /** The bound of a pledge that is taken back. No distance is below it, so no node relies on it. */
    public static final long REVOKED = 0xFFFF_FFFFL;

    public static final DeflectionNotice EMPTY = new DeflectionNotice(List.of(), List.of());

    /**
     * A node's word that it passes one IP protocol's packets for a destination only to nodes that are nearer to it than
     * {@code bound}.
     */
    public record Pledge(Address destination, int ipProtocol, long bound) {}

    /** Asks the neighbour with this main address for a pledge. */
    public record Request(Address neighbor, Pledge wanted) {}

    /** Keeps the first of each list, up to its limit. */
    public DeflectionNotice {
        requests = requests.stream().limit(MAX_REQUESTS).toList();
        pledges = pledges.stream().limit(MAX_PLEDGES).toList();
    }

    /** Empty for a message that does not parse. */
    public static Optional<DeflectionNotice> decode(Message message) {
        ByteBuffer in = message.body();
        Family family = message.originator().family();
        try {
            if (!Signature.read(in)) {
                return Optional.empty();
            }
            int requestCount = Byte.toUnsignedInt(in.get());
            int pledgeCount = Byte.toUnsignedInt(in.get());
            List<Request> requests = new ArrayList<>();
            while (requests.size() < requestCount) {
                requests.add(new Request(Address.read(family, in), readPledge(family, in)));
            }
            List<Pledge> pledges = new ArrayList<>();
            while (pledges.size() < pledgeCount) {
                pledges.add(readPledge(family, in));
            }
            return Optional.of(new DeflectionNotice(requests, pledges));
        } catch (BufferUnderflowException e) {
            return Optional.empty();
        }
    }

    private static Pledge readPledge(Family family, ByteBuffer in) {
        return new Pledge(Address.read(family, in), Byte.toUnsignedInt(in.get()), Integer.toUnsignedLong(in.getInt()));
    }

    public BodyCodec.Encoded encode(Family family) {
        int pledgeBytes = family.addressBytes() + 1 + Integer.BYTES;
        ByteBuffer out = Signature.allocate(
                2 + requests.size() * (family.addressBytes() + pledgeBytes) + pledges.size() * pledgeBytes);
        out.put((byte) requests.size()).put((byte) pledges.size());
        for (Request request : requests) {
            request.neighbor().write(out);
            write(request.wanted(), out);
        }
        pledges.forEach(pledge -> write(pledge, out));
        return new BodyCodec.Encoded(TYPE, out.rewind());
    }

    private static void write(Pledge pledge, ByteBuffer out) {
        pledge.destination().write(out);
        out.put((byte) pledge.ipProtocol()).putInt((int) pledge.bound());
    }
}
