package org.pdolsr.fib.internal;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KernelReleaseTest {
    @ParameterizedTest
    @CsvSource({
        "4.19.118-v7+, false",
        "5.10.103-v8+, false",
        "5.14.0-427.el9.x86_64, false",
        "5.15.0-91-generic, true",
        "6.1.0-rpi7-rpi-v8, true",
        "10.0, true",
        "'', false",
        "6, false"
    })
    void resilientGroupsAreUsedFrom515(String name, boolean expected) {
        assertThat(new KernelRelease(name).hasResilientGroups()).isEqualTo(expected);
    }

    @Property(seed = "1")
    void whatFollowsTheNumbersDoesNotMatter(@ForAll String rest) {
        assertThat(new KernelRelease("5.15." + rest).hasResilientGroups()).isTrue();
        assertThat(new KernelRelease("5.4." + rest).hasResilientGroups()).isFalse();
    }
}
