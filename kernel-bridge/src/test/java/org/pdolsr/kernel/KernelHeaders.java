package org.pdolsr.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Asks the C compiler what names in the kernel's headers stand for. */
final class KernelHeaders {
    private KernelHeaders() {}

    static Map<String, Integer> valuesOf(Collection<String> names) throws IOException {
        StringBuilder source = new StringBuilder();
        for (String header : List.of("genetlink", "nl80211", "rtnetlink", "nexthop", "if_tunnel", "wireguard")) {
            source.append("#include <linux/").append(header).append(".h>\n");
        }
        source.append("void values(void) {\n");
        names.forEach(name -> source.append("__asm__(\"\\nvalue %s %%c0\" : : \"i\"(%1$s));\n".formatted(name)));
        Process compiler = new ProcessBuilder("cc", "-S", "-x", "c", "-o", "-", "-")
                .redirectErrorStream(true)
                .start();
        try (OutputStream in = compiler.getOutputStream()) {
            in.write(source.append("}\n").toString().getBytes(StandardCharsets.US_ASCII));
        }
        String assembly = new String(compiler.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(compiler.onExit().join().exitValue()).as(assembly).isZero();
        return Pattern.compile("(?m)^value (\\w+) (\\d+)")
                .matcher(assembly)
                .results()
                .collect(Collectors.toMap(line -> line.group(1), line -> Integer.parseInt(line.group(2))));
    }
}
