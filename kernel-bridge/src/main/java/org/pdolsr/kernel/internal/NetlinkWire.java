package org.pdolsr.kernel.internal;

import java.nio.ByteBuffer;
import org.pdolsr.kernel.KernelException;

/** Carries netlink datagrams to the kernel and back. */
public interface NetlinkWire {
    void write(ByteBuffer struct) throws KernelException;

    /** Waits for one datagram. */
    ByteBuffer read() throws KernelException;

    int portId();

    void close();
}
