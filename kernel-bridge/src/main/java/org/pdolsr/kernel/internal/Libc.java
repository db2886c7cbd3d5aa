package org.pdolsr.kernel.internal;

import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;
import org.pdolsr.ip.Family;
import org.pdolsr.kernel.KernelException;

/** The C library's calls, bound directly so that a call costs no reflection. They return -1 and set errno. */
public final class Libc {
    public static final int SOCK_DGRAM = 2;
    public static final int SOCK_RAW = 3;
    public static final int SOCK_CLOEXEC = 0x80000;
    public static final int SOL_SOCKET = 1;
    public static final int MSG_DONTWAIT = 0x40;

    static {
        Native.register("c");
    }

    private Libc() {}

    public static native int socket(int domain, int type, int protocol);

    public static native int bind(int fd, byte[] address, int length);

    public static native int getsockname(int fd, byte[] address, int[] length);

    public static native int setsockopt(int fd, int level, int name, byte[] value, int length);

    public static native int getsockopt(int fd, int level, int name, int[] value, int[] length);

    public static native int getsockopt(int fd, int level, int name, byte[] value, int[] length);

    public static native NativeLong send(int fd, byte[] data, NativeLong length, int flags);

    public static native NativeLong sendto(
            int fd, byte[] data, NativeLong length, int flags, byte[] address, int addressLength);

    public static native NativeLong recvfrom(
            int fd, byte[] data, NativeLong length, int flags, byte[] address, int[] addressLength);

    public static native NativeLong recvfrom(
            int fd, ByteBuffer data, NativeLong length, int flags, byte[] address, int[] addressLength);

    public static native int open(String path, int flags);

    public static native int ioctl(int fd, NativeLong request, byte[] argument);

    public static native NativeLong read(int fd, ByteBuffer data, NativeLong length);

    public static native NativeLong write(int fd, byte[] data, NativeLong length);

    public static native int setns(int fd, int type);

    public static native int close(int fd);

    public static native Pointer signal(int number, @Nullable Pointer handler);

    public static native String strerror(int errno);

    /** AF_INET or AF_INET6. */
    public static int domain(Family family) {
        return family == Family.IPV4 ? 2 : 10;
    }

    /** Passes on the result of a call, or throws its errno. */
    public static int check(int result, String action) throws KernelException {
        if (result < 0) {
            throw new KernelException(action, Native.getLastError());
        }
        return result;
    }

    public static void setOption(int fd, int level, int name, byte[] value, String action) throws KernelException {
        check(setsockopt(fd, level, name, value, value.length), action);
    }

    /** Sets an option that the caller can do without, and that an old kernel or an emulator may refuse. */
    public static void suggestOption(int fd, int level, int name, int value) {
        setsockopt(fd, level, name, memory(struct(Integer.BYTES).putInt(value)), Integer.BYTES);
    }

    /** A zeroed buffer in the machine's byte order. */
    public static ByteBuffer struct(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
    }

    /** The memory of a {@link #struct}, for the kernel to read or fill. */
    @SuppressWarnings("ByteBufferBackingArray") // A struct is allocated whole, so its array starts at offset 0.
    public static byte[] memory(ByteBuffer struct) {
        return struct.array();
    }
}
