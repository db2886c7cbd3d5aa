package org.pdolsr.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Objects;
import java.util.stream.Stream;
import org.pdolsr.lab.Commands;

/** Writes the files of {@code pdolsr setup}, and says so on {@code out}. */
record SetupFiles(PrintWriter out) {
    /** The service runs as a user of its own, so it reads its key as a member of this group. */
    static final String KEY_GROUP = "pdolsr-keys";

    /** Who may read a file, whatever the umask is. */
    enum Readers {
        ALL("rw-r--r--"),
        SERVICE("rw-r-----"),
        OWNER("rw-------");

        private final String permissions;

        Readers(String permissions) {
            this.permissions = permissions;
        }
    }

    /** Replaces the file atomically, so that a failure never leaves it half written. */
    void replace(Path target, String text, Readers readers, boolean keepOld) throws IOException {
        String kept = "";
        try {
            Path real = Files.exists(target) ? target.toRealPath() : target.toAbsolutePath();
            if (Files.exists(real) && !Files.isRegularFile(real)) {
                throw new FileSystemException(null, null, "it is not a regular file");
            }
            Files.createDirectories(requireNonNull(real.getParent()));
            Path fresh = Path.of(real + ".new");
            Files.deleteIfExists(fresh);
            // Closed to others from the start, since whoever opens a file keeps it when its permissions change.
            Files.createFile(
                    fresh,
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(Readers.OWNER.permissions)));
            Files.writeString(fresh, text, StandardOpenOption.SYNC, StandardOpenOption.WRITE);
            if (readers == Readers.SERVICE) {
                Files.setAttribute(fresh, "posix:group", keyGroup(fresh));
            }
            Files.setPosixFilePermissions(fresh, PosixFilePermissions.fromString(readers.permissions));
            if (keepOld && Files.exists(real) && Files.mismatch(real, fresh) >= 0) {
                Path old = Stream.iterate(1, n -> n + 1)
                        .map(n -> Path.of(real + ".old" + (n == 1 ? "" : n)))
                        .filter(Files::notExists)
                        .findFirst()
                        .orElseThrow();
                kept = ", and kept the earlier one as " + Files.copy(real, old, StandardCopyOption.COPY_ATTRIBUTES);
            }
            Files.move(fresh, real, StandardCopyOption.ATOMIC_MOVE);
        } catch (AccessDeniedException e) {
            throw new IOException("cannot write " + target + ": permission denied; run with sudo", e);
        } catch (FileSystemException e) {
            throw new IOException(
                    "cannot write " + target + ": " + Objects.requireNonNullElse(e.getReason(), e.toString()), e);
        }
        out.println("Wrote " + target + kept + ".");
    }

    private static GroupPrincipal keyGroup(Path file) throws IOException {
        Commands.run("groupadd", "--force", "--system", KEY_GROUP);
        return file.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByGroupName(KEY_GROUP);
    }
}
