package org.pdolsr.kernel;

import java.nio.ByteBuffer;

/** Carries netlink datagrams to the kernel and back. */
interface NetlinkWire {
    void write(ByteBuffer struct) throws KernelException;

    /** Waits for one datagram, which is valid until the next call. */
    ByteBuffer read() throws KernelException;

    int portId();

    void close();
}
