package org.pdolsr.kernel.internal;

import com.sun.jna.NativeLong;
import java.nio.ByteBuffer;

/**
 * Tells when the datagram that was last read from a socket reached the kernel. The time of reading would not do, since
 * a busy process reads a whole queue at once.
 */
public final class ArrivalClock {
    /** SIOCGSTAMPNS_OLD, which fills a timespec of two longs on every architecture. */
    private static final NativeLong LAST_STAMP = new NativeLong(0x8907);

    private final int fd;

    /** The kernel stamps packets only from the first question on, so that is asked here. */
    public ArrivalClock(int fd) {
        this.fd = fd;
        lastArrivalNs();
    }

    /** On the wall clock. Where the kernel or an emulator gives no stamp, it is the present time on another clock. */
    public long lastArrivalNs() {
        ByteBuffer time = Libc.struct(2 * NativeLong.SIZE);
        if (Libc.ioctl(fd, LAST_STAMP, Libc.memory(time)) < 0) {
            return System.nanoTime();
        }
        return readLong(time) * 1_000_000_000 + readLong(time);
    }

    private static long readLong(ByteBuffer struct) {
        return NativeLong.SIZE == Long.BYTES ? struct.getLong() : Integer.toUnsignedLong(struct.getInt());
    }
}
