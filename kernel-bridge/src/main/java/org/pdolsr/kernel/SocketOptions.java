package org.pdolsr.kernel;

import java.nio.charset.StandardCharsets;

/** Socket options that Java does not offer. */
public final class SocketOptions {
    private static final int SO_DONTROUTE = 5;
    private static final int SO_SNDBUFFORCE = 32;
    private static final int SO_BINDTODEVICE = 25;

    private SocketOptions() {}

    /** Confines a socket to one interface. Sockets on different interfaces may then bind the same port. */
    public static void bindToInterface(int fd, String name) throws KernelException {
        byte[] value = (name + '\0').getBytes(StandardCharsets.UTF_8);
        Libc.setOption(fd, Libc.SOL_SOCKET, SO_BINDTODEVICE, value, "bind a socket to " + name);
    }

    /** Beyond the host's usual limit, for those who have CAP_NET_ADMIN. */
    public static void enlargeSendBuffer(int fd, int bytes) {
        Libc.suggestOption(fd, Libc.SOL_SOCKET, SO_SNDBUFFORCE, bytes);
    }

    /** SO_DONTROUTE: every destination is taken to be on the link. */
    public static void bypassGateways(int fd) {
        Libc.suggestOption(fd, Libc.SOL_SOCKET, SO_DONTROUTE, 1);
    }
}
