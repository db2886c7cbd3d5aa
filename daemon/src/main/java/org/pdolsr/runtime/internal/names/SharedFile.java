package org.pdolsr.runtime.internal.names;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;

/**
 * A file in which pdolsr keeps one marked block of lines. The other lines stay, so the file may be /etc/hosts. They
 * also come first, and therefore win.
 */
record SharedFile(Path path) {
    static final String BEGIN = "# BEGIN pdolsr. The lines up to END are overwritten.";
    static final String END = "# END pdolsr";

    /** The first line of the files of olsrd's nameservice plugin. */
    private static final String OLSRD = "### this .*file is overwritten regularly by olsrd";

    boolean hasBlock() throws IOException {
        return Files.isRegularFile(path) && read().contains(BEGIN);
    }

    /** Latin-1 gives every byte back as it was, whatever the file's encoding. */
    private String read() throws IOException {
        return Files.readString(path, StandardCharsets.ISO_8859_1);
    }

    /** Makes these the lines of the block. A file that has them already is not touched. */
    void write(List<String> block) throws IOException {
        boolean exists = Files.exists(path);
        if (exists && !Files.isRegularFile(path)) {
            throw new IOException("it is not a regular file");
        }
        String before = exists ? read() : "";
        String after = merged(before, block);
        if (!exists || !after.equals(before)) {
            replace(exists ? path.toRealPath() : path, after);
        }
    }

    static String merged(String text, List<String> block) {
        List<String> lines = new ArrayList<>(List.of(text.split("\n", -1)));
        if (lines.get(lines.size() - 1).isEmpty()) {
            lines.remove(lines.size() - 1);
        }
        if (!lines.isEmpty() && lines.get(0).matches(OLSRD)) {
            // The plugin's own lines would be stale for ever. Those for localhost and from "add-hosts" stay.
            lines.removeIf(line ->
                    line.matches("###.*|nameserver .*|.*\t# ?(myself|my own service|[\\da-f.:]+( \\(mid #\\d+\\))?)|"));
        }
        int end = lines.lastIndexOf(END);
        int begin = lines.subList(0, end + 1).lastIndexOf(BEGIN);
        if (begin >= 0) {
            lines.subList(begin, end + 1).clear();
        }
        lines.add(BEGIN);
        lines.addAll(block);
        lines.add(END);
        return String.join("\n", lines) + "\n";
    }

    /** Replaces the file atomically where that is possible, so that no reader sees it half written. */
    private static void replace(Path target, String text) throws IOException {
        Path fresh = target.resolveSibling("." + target.getFileName() + ".pdolsr");
        try {
            Files.deleteIfExists(fresh);
            Files.writeString(fresh, text, StandardCharsets.ISO_8859_1, StandardOpenOption.CREATE_NEW);
        } catch (AccessDeniedException e) {
            // The file may be ours to write although its directory is not.
            Files.writeString(target, text, StandardCharsets.ISO_8859_1);
            return;
        }
        try {
            Files.setPosixFilePermissions(
                    fresh,
                    Files.exists(target)
                            ? Files.getPosixFilePermissions(target)
                            : PosixFilePermissions.fromString("rw-r--r--"));
            Files.move(fresh, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (FileSystemException e) {
            // Docker mounts /etc/hosts by itself, and a mount point cannot be replaced.
            Files.delete(fresh);
            Files.writeString(target, text, StandardCharsets.ISO_8859_1);
        }
    }
}
