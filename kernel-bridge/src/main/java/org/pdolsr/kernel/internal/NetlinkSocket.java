package org.pdolsr.kernel.internal;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pdolsr.kernel.KernelException;

/** A blocking netlink socket: dumps, batches of changes, and notifications. */
public final class NetlinkSocket implements Closeable {
    public static final int NETLINK_ROUTE = 0;

    private static final int NLM_F_CAPPED = 0x100;
    private static final int NLMSGERR_ATTR_MSG = 1;

    /** Few enough that an error for each still fits the default receive buffer. */
    private static final int BATCH_REQUESTS = 64;

    private static final int DUMP_ATTEMPTS = 5;

    /** Turns one message of a dump into a value, or into null to skip it. */
    public interface Decoder<T> {
        @Nullable
        T decode(NetlinkMessage message) throws IOException;
    }

    private final NetlinkWire wire;
    private int sequence;

    public NetlinkSocket(NetlinkWire wire) {
        this.wire = wire;
    }

    /** Opens a socket that also hears the multicast groups in the mask {@code groups}. */
    public NetlinkSocket(int protocol, int groups) throws KernelException {
        this(new KernelWire(protocol, groups));
    }

    public int portId() {
        return wire.portId();
    }

    /**
     * Makes a request that the kernel is sure to answer with one message, or with an error. That needs no
     * acknowledgement, which would take a further system call.
     */
    public <T> T fetch(NetlinkRequest request, String action, Decoder<T> decoder) throws IOException {
        send(List.of(request), 0);
        while (true) {
            for (NetlinkMessage message : receive()) {
                if (message.sequence() == sequence) {
                    if (message.type() == NetlinkMessage.NLMSG_ERROR) {
                        throw new KernelException(action, errno(message));
                    }
                    return Objects.requireNonNull(decoder.decode(message));
                }
            }
        }
    }

    /** Makes a request that should have one reply. */
    public <T> T ask(NetlinkRequest request, String action, Decoder<T> decoder) throws IOException {
        List<T> values = new ArrayList<>();
        exchange(request, NetlinkMessage.NLM_F_ACK, action, decoder, values::add);
        if (values.isEmpty()) {
            throw new IOException(action + ": the kernel sent no answer");
        }
        return values.get(0);
    }

    /** Makes a request that has no reply but its acknowledgement. */
    public void order(NetlinkRequest request, String action) throws IOException {
        exchange(request, NetlinkMessage.NLM_F_ACK, action, message -> message, reply -> {});
    }

    /** Reads a whole table, again if the kernel says that it changed meanwhile. */
    public <T> List<T> dump(NetlinkRequest request, String action, Decoder<T> decoder) throws IOException {
        for (int attempt = 0; attempt < DUMP_ATTEMPTS; attempt++) {
            List<T> values = new ArrayList<>();
            if (exchange(request, NetlinkMessage.NLM_F_DUMP, action, decoder, values::add)) {
                return values;
            }
        }
        throw new IOException(action + ": the table kept changing");
    }

    /** Reads a table that may be too large to hold. What changes meanwhile may or may not be seen. */
    public <T> void stream(NetlinkRequest request, String action, Decoder<T> decoder, Consumer<T> values)
            throws IOException {
        exchange(request, NetlinkMessage.NLM_F_DUMP, action, decoder, values);
    }

    /** Hands the replies to {@code values}, and returns whether they are consistent. */
    private <T> boolean exchange(
            NetlinkRequest request, int flags, String action, Decoder<T> decoder, Consumer<T> values)
            throws IOException {
        send(List.of(request), flags);
        boolean consistent = true;
        while (true) {
            for (NetlinkMessage message : receive()) {
                if (message.sequence() != sequence) {
                    continue;
                }
                consistent &= (message.flags() & NetlinkMessage.NLM_F_DUMP_INTR) == 0;
                if (message.type() == NetlinkMessage.NLMSG_DONE || message.type() == NetlinkMessage.NLMSG_ERROR) {
                    if (errno(message) != 0) {
                        throw new KernelException(action, errno(message));
                    }
                    return consistent;
                }
                T value = decoder.decode(message);
                if (value != null) {
                    values.accept(value);
                }
            }
        }
    }

    /** Makes the requests in order, many to a system call. Returns the refusals by the request's index. */
    public Map<Integer, KernelException> execute(List<NetlinkRequest> requests) throws IOException {
        Map<Integer, KernelException> refusals = new TreeMap<>();
        for (int start = 0; start < requests.size(); start += BATCH_REQUESTS) {
            int end = Math.min(requests.size(), start + BATCH_REQUESTS);
            // The kernel answers every refusal, so only the last request needs an acknowledgement.
            send(requests.subList(start, end), NetlinkMessage.NLM_F_ACK);
            boolean acknowledged = false;
            while (!acknowledged) {
                for (NetlinkMessage reply : receive()) {
                    int index = end - 1 - (sequence - reply.sequence());
                    if (reply.type() == NetlinkMessage.NLMSG_ERROR && index >= start && index < end) {
                        acknowledged = index == end - 1;
                        if (errno(reply) != 0) {
                            refusals.put(index, new KernelException(explanation(reply), errno(reply)));
                        }
                    }
                }
            }
        }
        return refusals;
    }

    private static int errno(NetlinkMessage reply) {
        return reply.payload().limit() < Integer.BYTES ? 0 : -reply.payload().getInt(0);
    }

    private static String explanation(NetlinkMessage error) throws IOException {
        String words = (error.flags() & NLM_F_CAPPED) == 0
                ? ""
                : error.attributes(Integer.BYTES + NetlinkMessage.HEADER_BYTES).string(NLMSGERR_ATTR_MSG);
        return words.isEmpty() ? "refused" : words;
    }

    private void send(List<NetlinkRequest> requests, int flagsOfLast) throws KernelException {
        ByteBuffer out = Libc.struct(requests.size() * NetlinkRequest.MAX_BYTES);
        for (int i = 0; i < requests.size(); i++) {
            requests.get(i).write(out, ++sequence, i == requests.size() - 1 ? flagsOfLast : 0);
        }
        wire.write(out);
    }

    /** Waits for one datagram. */
    public List<NetlinkMessage> receive() throws IOException {
        return NetlinkMessage.parse(wire.read());
    }

    @Override
    public void close() {
        wire.close();
    }
}
