package org.pdolsr.kernel;

import java.io.IOException;

/** A system call or netlink request that the kernel refused. */
public final class KernelException extends IOException {
    static final int ENOENT = 2;
    static final int ESRCH = 3;
    static final int EINTR = 4;
    static final int EAGAIN = 11;
    static final int ENODEV = 19;
    static final int EINVAL = 22;
    static final int ENOLINK = 67;
    public static final int EOPNOTSUPP = 95;
    static final int EADDRNOTAVAIL = 99;
    static final int ENETDOWN = 100;
    static final int ENOBUFS = 105;
    static final int ENOTCONN = 107;

    private final int errno;

    public KernelException(String action, int errno) {
        super(action + ": " + Libc.strerror(errno));
        this.errno = errno;
    }

    public int errno() {
        return errno;
    }
}
