package org.pdolsr.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.config.Assignment;
import org.pdolsr.config.ConfigException;
import org.pdolsr.config.Settings;

/** {@code pdolsr setup} with a passphrase. */
class PassphraseTest {
    private final StringWriter output = new StringWriter();

    @TempDir
    Path directory;

    private int setup(String passphrase, String... further) throws IOException {
        Path file = Files.writeString(directory.resolve("secret"), passphrase);
        List<String> arguments = new ArrayList<>(List.of(
                "setup",
                "--network",
                "valley",
                "--address",
                "10.0.0.1",
                "--name",
                "hill",
                "--config",
                directory.resolve("a.toml").toString(),
                "--passphrase-file",
                file.toString()));
        arguments.addAll(List.of(further));
        return Commands.commandLine()
                .setOut(new PrintWriter(output))
                .setErr(new PrintWriter(output))
                .execute(arguments.toArray(String[]::new));
    }

    private Settings written() throws ConfigException {
        return Settings.of(Assignment.ofFile(directory.resolve("a.toml")));
    }

    /** The key is that of Python's hashlib.pbkdf2_hmac. Were it to change, nodes of two releases would not meet. */
    @Test
    void theSecretsAreDerivedAndClosedToOthers() throws Exception {
        assertThat(setup("\uFEFFgru\u0308ne Wiese\r\n", "--mode", "802.11s", "absent0"))
                .isZero();

        assertThat(directory.resolve("a.key")).content().endsWith("\nfB9U0x7muMPVRhJFoUs5oDa950Uj2/IceIrUfzv0Vtg=\n");
        assertThat(directory.resolve("a.absent0.wpa"))
                .content()
                .contains("key_mgmt=SAE", "sae_password=6772c3bc6e65205769657365\n");
        for (String secret : List.of("a.key", "a.absent0.wpa")) {
            assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(directory.resolve(secret))))
                    .isEqualTo("rw-------");
        }
        assertThat(written().readKeys()).isPresent();
        assertThat(written().radioNetwork("absent0").orElseThrow().supplicant()).isTrue();
        assertThat(output + written().toToml())
                .contains("encrypted by SAE", "host = \"hill\"")
                .doesNotContain("Wiese");
    }

    @Test
    void anInterfaceThatCannotEncryptGetsTheRoutingKeyAndAPlainStatement() throws Exception {
        assertThat(setup("green meadow", "lo")).isZero();

        assertThat(output.toString()).contains("traffic is not encrypted");
        assertThat(written().authenticates()).isTrue();
        assertThat(written().radioNetwork("lo").orElseThrow().supplicant()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "short", "the first line\nand a second"})
    void anUnfitPassphraseWritesNothingAndIsNotShown(String passphrase) throws IOException {
        assertThat(setup(passphrase, "absent0")).isEqualTo(2);

        assertThat(output.toString()).contains("one line of 8 to").doesNotContain("short", "second");
        assertThat(directory.toFile().list()).containsExactly("secret");
    }
}
