package org.pdolsr.cli;

import java.io.Console;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import org.pdolsr.config.ConfigException;
import org.pdolsr.config.TextFiles;

/** A mesh's passphrase, and the keys that come of it. No message of this class contains either. */
final class Passphrase {
    private static final int MIN_LENGTH = 8;
    private static final int MAX_LENGTH = 256;

    /**
     * Anyone who records one routing packet can test guesses against it, so each guess is made dear. The count is part
     * of the format: nodes that differed in it would not share a key.
     */
    private static final int ITERATIONS = 600_000;

    private static final int KEY_BITS = 256;

    private final String text;

    Passphrase(String origin, String given) throws ConfigException {
        // Keyboards differ in how they compose an accented letter.
        text = Normalizer.normalize(given.strip(), Normalizer.Form.NFC);
        if (text.length() < MIN_LENGTH
                || text.length() > MAX_LENGTH
                || text.chars().anyMatch(Character::isISOControl)) {
            throw new ConfigException(
                    "%s: a passphrase is one line of %d to %d characters".formatted(origin, MIN_LENGTH, MAX_LENGTH));
        }
        if (text.contains("\uFFFD")) {
            throw new ConfigException(origin + ": the passphrase is not in UTF-8; use a UTF-8 locale");
        }
    }

    static Passphrase read(Path file) throws ConfigException {
        return new Passphrase(file.toString(), TextFiles.read(file));
    }

    @SuppressWarnings("SystemConsoleNull") // Java 17 has no other test. Java 22 reads a pipe instead.
    static Passphrase ask() throws ConfigException {
        Console console = System.console();
        if (console == null) {
            throw new ConfigException("--ask-passphrase needs a terminal; without one, give --passphrase-file");
        }
        char[] first = console.readPassword("Passphrase, the same on every node: ");
        if (first == null || !Arrays.equals(first, console.readPassword("Again: "))) {
            throw new ConfigException("the two passphrases differ, so nothing was written");
        }
        return new Passphrase("--ask-passphrase", String.valueOf(first));
    }

    /** For SAE, whose handshake gives a listener nothing to test guesses against. */
    String inHex() {
        return HexFormat.of().formatHex(text.getBytes(StandardCharsets.UTF_8));
    }

    /** A line for a key file. */
    String routingKey(String network) {
        return Base64.getEncoder().encodeToString(derive("pdolsr routing key " + network));
    }

    /** The PSK of an IBSS, in hex. The usual derivation is fast, and would undo the routing key's slow one. */
    String preSharedKey(String network) {
        return HexFormat.of().formatHex(derive("pdolsr ibss key " + network));
    }

    private byte[] derive(String salt) {
        try {
            return SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                    .generateSecret(new PBEKeySpec(
                            text.toCharArray(), salt.getBytes(StandardCharsets.UTF_8), ITERATIONS, KEY_BITS))
                    .getEncoded();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every Java runtime has PBKDF2", e);
        }
    }
}
