package org.pdolsr.kernel;

import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;
import org.pdolsr.ip.Family;

/** The C library's calls, bound directly so that a call costs no reflection. They return -1 and set errno. */
final class Libc {
    static final int SOCK_DGRAM = 2;
    static final int SOCK_RAW = 3;
    static final int SOCK_CLOEXEC = 0x80000;
    static final int SOL_SOCKET = 1;
    static final int MSG_DONTWAIT = 0x40;

    static {
        Native.register("c");
    }

    private Libc() {}

    static native int socket(int domain, int type, int protocol);

    static native int bind(int fd, byte[] address, int length);

    static native int getsockname(int fd, byte[] address, int[] length);

    static native int setsockopt(int fd, int level, int name, byte[] value, int length);

    static native int getsockopt(int fd, int level, int name, int[] value, int[] length);

    static native NativeLong send(int fd, byte[] data, NativeLong length, int flags);

    static native NativeLong sendto(
            int fd, byte[] data, NativeLong length, int flags, byte[] address, int addressLength);

    static native NativeLong recvfrom(
            int fd, byte[] data, NativeLong length, int flags, byte[] address, int[] addressLength);

    static native int open(String path, int flags);

    static native int ioctl(int fd, NativeLong request, byte[] argument);

    static native NativeLong read(int fd, ByteBuffer data, NativeLong length);

    static native NativeLong write(int fd, byte[] data, NativeLong length);

    static native int setns(int fd, int type);

    static native int close(int fd);

    static native Pointer signal(int number, @Nullable Pointer handler);

    static native String strerror(int errno);

    /** AF_INET or AF_INET6. */
    static int domain(Family family) {
        return family == Family.IPV4 ? 2 : 10;
    }

    /** Passes on the result of a call, or throws its errno. */
    static int check(int result, String action) throws KernelException {
        if (result < 0) {
            throw new KernelException(action, Native.getLastError());
        }
        return result;
    }

    static void setOption(int fd, int level, int name, byte[] value, String action) throws KernelException {
        check(setsockopt(fd, level, name, value, value.length), action);
    }

    /** Sets an option that the caller can do without, and that an old kernel or an emulator may refuse. */
    static void suggestOption(int fd, int level, int name, int value) {
        setsockopt(fd, level, name, memory(struct(Integer.BYTES).putInt(value)), Integer.BYTES);
    }

    /** A zeroed buffer in the machine's byte order. */
    static ByteBuffer struct(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
    }

    /** The memory of a {@link #struct}, for the kernel to read or fill. */
    @SuppressWarnings("ByteBufferBackingArray") // A struct is allocated whole, so its array starts at offset 0.
    static byte[] memory(ByteBuffer struct) {
        return struct.array();
    }
}
