package org.pdolsr.core.ondemand;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;

/** Reads and writes on-demand datagrams. */
public record LoopCodec(Family family) {
    private static final int HEADER_BYTES = 12;
    private static final int VERSION = 1;
    private static final int REQUEST = 1;

    /** The kinds in the order of their type numbers, which follow that of a request. */
    private static final List<LoopMessage.Kind> KINDS = List.of(LoopMessage.Kind.values());

    /** What wrapping adds to a packet on a loop of this many nodes. */
    public int overheadBytes(int nodes) {
        return HEADER_BYTES + nodes * family.addressBytes();
    }

    public byte[] encode(LoopMessage message) {
        if (message instanceof LoopMessage.Request request) {
            ByteBuffer out = ByteBuffer.allocate(overheadBytes(request.path().size() + 2));
            out.put((byte) VERSION).put((byte) REQUEST).putShort((short) 0).putInt(request.id());
            out.put((byte) request.path().size()).putShort((short) 0).put((byte) (request.repeated() ? 1 : 0));
            request.path().forEach(node -> node.write(out));
            request.destination().write(out);
            Objects.requireNonNullElse(request.next(), Address.any(family)).write(out);
            return out.array();
        }
        LoopMessage.Routed routed = (LoopMessage.Routed) message;
        Loop loop = routed.loop();
        ByteBuffer out =
                ByteBuffer.allocate(overheadBytes(loop.size()) + routed.packet().remaining());
        out.put((byte) VERSION).put((byte) (REQUEST + 1 + KINDS.indexOf(routed.kind())));
        out.putShort((short) routed.packet().remaining()).putInt(routed.id());
        out.put((byte) loop.size())
                .put((byte) loop.target())
                .put((byte) routed.place())
                .put((byte) routed.mark());
        loop.nodes().forEach(node -> node.write(out));
        return out.put(routed.packet().duplicate()).array();
    }

    /** Empty if the bytes break the format. Any after the message are ignored. */
    public Optional<LoopMessage> decode(byte[] datagram) {
        if (datagram.length < HEADER_BYTES || datagram[0] != VERSION) {
            return Optional.empty();
        }
        ByteBuffer in = ByteBuffer.wrap(datagram).position(1);
        int type = Byte.toUnsignedInt(in.get());
        int packetBytes = Short.toUnsignedInt(in.getShort());
        int id = in.getInt();
        int count = Byte.toUnsignedInt(in.get());
        int target = Byte.toUnsignedInt(in.get());
        int place = Byte.toUnsignedInt(in.get());
        int mark = Byte.toUnsignedInt(in.get());
        if (type < REQUEST
                || type > REQUEST + KINDS.size()
                || count < 1
                || count > Loop.MAX_NODES
                || datagram.length < overheadBytes(type == REQUEST ? count + 2 : count) + packetBytes) {
            return Optional.empty();
        }
        List<Address> nodes = new ArrayList<>(count);
        while (nodes.size() < count) {
            nodes.add(Address.read(family, in));
            if (!nodes.get(nodes.size() - 1).isRoutable()) {
                return Optional.empty();
            }
        }
        if (type == REQUEST) {
            Address destination = Address.read(family, in);
            Address next = Address.read(family, in);
            return Optional.of(new LoopMessage.Request(
                    id, destination, next.equals(Address.any(family)) ? null : next, nodes, mark == 1));
        }
        LoopMessage.Kind kind = KINDS.get(type - REQUEST - 1);
        ByteBuffer payload = in.slice(in.position(), packetBytes);
        if (kind != LoopMessage.Kind.DATA) {
            // It may be remembered, and must not keep a whole datagram alive.
            payload = ByteBuffer.allocate(packetBytes).put(payload).flip();
        }
        return target >= count || place < 1 || place > count || mark > place
                ? Optional.empty()
                : Optional.of(new LoopMessage.Routed(kind, id, new Loop(nodes, target), place, mark, payload));
    }
}
