package org.pdolsr.kernel.internal;

import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import java.nio.ByteBuffer;
import org.pdolsr.kernel.KernelException;

/** The descriptor of a netlink socket. */
public final class KernelWire implements NetlinkWire {
    private static final int AF_NETLINK = 16;
    private static final int SOCKADDR_NL_BYTES = 12;
    private static final int SOL_NETLINK = 270;
    private static final int NETLINK_CAP_ACK = 10;
    private static final int NETLINK_EXT_ACK = 11;
    private static final int NETLINK_GET_STRICT_CHK = 12;

    /** The kernel fills at most 32 KiB per datagram of a dump. */
    private static final int DATAGRAM_BYTES = 32 * 1024;

    /** Direct, since JNA would copy the whole of an array in and out again at each call. */
    private static final ThreadLocal<ByteBuffer> RECEIVED =
            ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(DATAGRAM_BYTES));

    private final int fd;
    private final int portId;

    /** Opens a socket that also hears the multicast groups in the mask {@code groups}. */
    public KernelWire(int protocol, int groups) throws KernelException {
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

    /** Has the kernel heed the filters in a request for a dump. Before Linux 4.20 it sends everything regardless. */
    public void filterDumps() {
        Libc.suggestOption(fd, SOL_NETLINK, NETLINK_GET_STRICT_CHK, 1);
    }

    public int fd() {
        return fd;
    }

    @Override
    public int portId() {
        return portId;
    }

    @Override
    public void write(ByteBuffer struct) throws KernelException {
        Libc.check(
                Libc.send(fd, Libc.memory(struct), new NativeLong(struct.position()), 0)
                        .intValue(),
                "write to netlink");
    }

    @Override
    public ByteBuffer read() throws KernelException {
        while (true) {
            int length = receive(0);
            if (length >= 0 || Native.getLastError() != Errno.EINTR) {
                Libc.check(length, "read from netlink");
                return Libc.struct(length).put(0, RECEIVED.get(), 0, length);
            }
        }
    }

    /** Empties the receive queue without waiting. */
    public void discardQueued() {
        boolean more = true;
        while (more) {
            more = receive(Libc.MSG_DONTWAIT) >= 0 || Native.getLastError() == Errno.ENOBUFS;
        }
    }

    private int receive(int flags) {
        byte[] sender = new byte[SOCKADDR_NL_BYTES];
        return Libc.recvfrom(
                        fd, RECEIVED.get(), new NativeLong(DATAGRAM_BYTES), flags, sender, new int[] {sender.length})
                .intValue();
    }

    @Override
    public void close() {
        Libc.close(fd);
    }
}
