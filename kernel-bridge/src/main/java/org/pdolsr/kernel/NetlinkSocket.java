package org.pdolsr.kernel;

import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A blocking netlink socket: dumps, batches of changes, and notifications. */
final class NetlinkSocket implements Closeable {
    static final int NETLINK_ROUTE = 0;

    private static final int AF_NETLINK = 16;
    private static final int SOCKADDR_NL_BYTES = 12;
    private static final int SOL_NETLINK = 270;
    private static final int NETLINK_CAP_ACK = 10;
    private static final int NETLINK_EXT_ACK = 11;
    private static final int NLM_F_CAPPED = 0x100;
    private static final int NLMSGERR_ATTR_MSG = 1;

    /** The kernel fills at most 32 KiB per datagram of a dump. */
    private static final int DATAGRAM_BYTES = 32 * 1024;

    /** Few enough that an error for each still fits the default receive buffer. */
    private static final int BATCH_REQUESTS = 64;

    private static final int DUMP_ATTEMPTS = 5;

    /** Turns one message of a dump into a value, or into null to skip it. */
    interface Decoder<T> {
        @Nullable
        T decode(NetlinkMessage message) throws IOException;
    }

    private final int fd;
    private final int portId;
    private final byte[] received = new byte[DATAGRAM_BYTES];
    private int sequence;

    /** Opens a socket that also hears the multicast groups in the mask {@code groups}. */
    NetlinkSocket(int protocol, int groups) throws KernelException {
        fd = Libc.check(Libc.socket(AF_NETLINK, Libc.SOCK_RAW | Libc.SOCK_CLOEXEC, protocol), "open netlink");
        try {
            ByteBuffer address = Libc.struct(SOCKADDR_NL_BYTES)
                    .putShort(0, (short) AF_NETLINK)
                    .putInt(8, groups);
            Libc.check(Libc.bind(fd, Libc.memory(address), SOCKADDR_NL_BYTES), "bind netlink");
            Libc.check(Libc.getsockname(fd, Libc.memory(address), new int[] {SOCKADDR_NL_BYTES}), "name netlink");
            portId = address.getInt(4);
        } catch (KernelException e) {
            Libc.close(fd);
            throw e;
        }
        // Errors then carry the kernel's own words, and no copy of the request.
        Libc.suggestOption(fd, SOL_NETLINK, NETLINK_CAP_ACK, 1);
        Libc.suggestOption(fd, SOL_NETLINK, NETLINK_EXT_ACK, 1);
    }

    int portId() {
        return portId;
    }

    /** Reads a whole table, again if the kernel says that it changed meanwhile. */
    <T> List<T> dump(NetlinkRequest request, String action, Decoder<T> decoder) throws IOException {
        for (int attempt = 0; attempt < DUMP_ATTEMPTS; attempt++) {
            List<T> values = new ArrayList<>();
            if (dumpOnce(request, action, decoder, values)) {
                return values;
            }
        }
        throw new IOException(action + ": the table kept changing");
    }

    private <T> boolean dumpOnce(NetlinkRequest request, String action, Decoder<T> decoder, List<T> values)
            throws IOException {
        send(List.of(request), NetlinkMessage.NLM_F_DUMP);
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
                    values.add(value);
                }
            }
        }
    }

    /** Makes the requests in order, many to a system call. Returns the refusals by the request's index. */
    Map<Integer, KernelException> execute(List<NetlinkRequest> requests) throws IOException {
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
        Libc.check(
                Libc.send(fd, Libc.memory(out), new NativeLong(out.position()), 0)
                        .intValue(),
                "write to netlink");
    }

    /** Waits for one datagram. Its messages are valid until the next call. */
    List<NetlinkMessage> receive() throws IOException {
        while (true) {
            int length = Libc.recvfrom(
                            fd, received, new NativeLong(received.length), 0, new byte[SOCKADDR_NL_BYTES], new int[] {
                                SOCKADDR_NL_BYTES
                            })
                    .intValue();
            if (length >= 0 || Native.getLastError() != KernelException.EINTR) {
                Libc.check(length, "read from netlink");
                return NetlinkMessage.parse(ByteBuffer.wrap(received, 0, length).order(ByteOrder.nativeOrder()));
            }
        }
    }

    @Override
    public void close() {
        Libc.close(fd);
    }
}
