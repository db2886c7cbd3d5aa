package org.pdolsr.fib.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pdolsr.ip.Prefix;
import org.pdolsr.kernel.KernelRoute;
import org.pdolsr.kernel.internal.Notice;

/** The copy of the host's routes, against a kernel that is a plain set. */
class HostRoutesModelTest {
    private static final int LIMIT = 16;
    private static final int STEPS = 1500;

    /** Two tables, two metrics and three interfaces make twelve such routes at most, which is within the limit. */
    private static final Predicate<KernelRoute> ESSENTIAL =
            route -> route.destination().length() == 0;

    private static final List<Prefix> DESTINATIONS = IntStream.range(0, 6)
            .mapToObj(i -> Prefix.parse(i == 0 ? "0.0.0.0/0" : "10." + i + ".0.0/16"))
            .toList();

    private final Set<KernelRoute> kernel = new LinkedHashSet<>();
    private final Deque<Notice.Route> notices = new ArrayDeque<>();
    private final HostRoutes copy = new HostRoutes(LIMIT);

    private static KernelRoute by(int linkIndex, KernelRoute slot) {
        return new KernelRoute(slot.table(), slot.destination(), slot.metric(), 3, new KernelRoute.Direct(linkIndex));
    }

    private static KernelRoute randomSlot(Random random) {
        Prefix destination = DESTINATIONS.get(random.nextInt(DESTINATIONS.size()));
        return new KernelRoute(253 + random.nextInt(2), destination, random.nextInt(2), 9, new KernelRoute.Throw());
    }

    private List<KernelRoute> pathsIn(KernelRoute slot) {
        return IntStream.range(0, 3)
                .mapToObj(link -> by(link, slot))
                .filter(kernel::contains)
                .toList();
    }

    /** The table grows and shrinks in waves, so that it keeps crossing the limit. */
    private void changeKernel(Random random, int step, boolean keepsPathCount) {
        KernelRoute slot = randomSlot(random);
        List<KernelRoute> old = pathsIn(slot);
        boolean replaces = !old.isEmpty() && random.nextInt(4) == 0;
        int first = random.nextInt(3);
        List<KernelRoute> paths = IntStream.range(0, replaces && keepsPathCount ? old.size() : 1 + random.nextInt(2))
                .mapToObj(i -> by((first + i) % 3, slot))
                .toList();
        if (replaces) {
            kernel.removeAll(old);
            tell(Notice.Verb.REPLACED, paths);
        } else if (random.nextInt(10) < (step / 100 % 2 == 0 ? 7 : 1)) {
            tell(
                    Notice.Verb.ADDED,
                    paths.stream().filter(path -> !old.contains(path)).toList());
        } else {
            tell(
                    Notice.Verb.DELETED,
                    random.nextInt(3) == 0 ? old.stream().limit(1).toList() : old);
        }
    }

    private void tell(Notice.Verb verb, List<KernelRoute> paths) {
        if (verb == Notice.Verb.DELETED) {
            kernel.removeAll(paths);
        } else {
            kernel.addAll(paths);
        }
        if (!paths.isEmpty()) {
            notices.add(new Notice.Route(verb, paths));
        }
    }

    private void followNotices() {
        while (!notices.isEmpty()) {
            List<Object> before = contents();
            Notice.Route notice = notices.remove();
            boolean reported = copy.follow(notice);
            // A route that is replaced by its like may count as a change.
            if (notice.verb() != Notice.Verb.REPLACED || !reported) {
                assertThat(reported)
                        .as("%s changed the copy", notice)
                        .isEqualTo(!contents().equals(before));
            }
            assertThat(copy.all().count()).isLessThanOrEqualTo(LIMIT);
        }
    }

    private List<Object> contents() {
        return List.of(copy.isCrowded(), copy.all().collect(Collectors.toSet()));
    }

    private void reload() throws IOException {
        copy.reload(kernel::forEach);
        assertThat(copy.isCrowded()).isEqualTo(kernel.size() > LIMIT);
        assertThat(copy.mayHaveThinnedOut()).isFalse();
    }

    private void assertThinningShows(int step) {
        if (!copy.isCrowded() || kernel.size() <= LIMIT) {
            assertThat(copy.mayHaveThinnedOut()).as("thin at step %d", step).isEqualTo(copy.isCrowded());
        }
    }

    private void assertCopyIsRight(KernelRoute slot) {
        Predicate<KernelRoute> held = route -> !copy.isCrowded() || ESSENTIAL.test(route);
        List<KernelRoute> expected = kernel.stream().filter(held).toList();
        assertThat(copy.all().toList()).hasSameSizeAs(expected).allMatch(expected::contains);
        assertThat(copy.destinations())
                .isEqualTo(expected.stream().map(KernelRoute::destination).collect(Collectors.toSet()));
        assertThat(Set.copyOf(copy.to(slot.destination())))
                .isEqualTo(expected.stream()
                        .filter(route -> route.destination().equals(slot.destination()))
                        .collect(Collectors.toSet()));
        assertThat(copy.occupiesSlotOf(slot)).isEqualTo(pathsIn(slot).stream().anyMatch(held));
    }

    /** The count of routes holds only while no replacement lowers the number of paths. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void itIsCrowdedFromTheFirstRouteTooManyUntilItHasThinnedOutAndIsReloaded(long seed) throws IOException {
        Random random = new Random(seed);
        copy.setEssential(ESSENTIAL);
        boolean crowded = false;
        int recoveries = 0;
        for (int step = 0; step < STEPS; step++) {
            changeKernel(random, step, true);
            followNotices();
            crowded |= kernel.size() > LIMIT;
            assertThat(copy.isCrowded()).as("crowded at step %d", step).isEqualTo(crowded);
            assertThinningShows(step);
            assertCopyIsRight(randomSlot(random));
            if (random.nextInt(20) == 0) {
                recoveries += copy.mayHaveThinnedOut() ? 1 : 0;
                reload();
                crowded = kernel.size() > LIMIT;
            }
        }
        assertThat(recoveries).isGreaterThan(2);
    }

    @ParameterizedTest
    @CsvSource({"1, false", "2, false", "3, false", "4, true", "5, true", "6, true"})
    void noticesThatADumpHasOvertakenLeaveTheCopyRight(long seed, boolean keepsPathCount) throws IOException {
        Random random = new Random(seed);
        copy.setEssential(ESSENTIAL);
        int[] replays = new int[2];
        for (int step = 0; step < STEPS; step++) {
            changeKernel(random, step, keepsPathCount);
            if (random.nextInt(10) == 0) {
                reload();
                replays[copy.isCrowded() ? 1 : 0] += notices.size();
            }
            if (random.nextInt(8) == 0) {
                followNotices();
                assertCopyIsRight(randomSlot(random));
                if (keepsPathCount) {
                    assertThinningShows(step);
                }
            }
        }
        assertThat(IntStream.of(replays)).as("when roomy, and when crowded").allMatch(count -> count > 50);
    }

    @Test
    void aDumpIsNotDueBeforeEnoughRoutesHaveGone() throws IOException {
        Random random = new Random(1);
        while (kernel.size() < 2 * LIMIT) {
            kernel.add(by(0, randomSlot(random)));
            kernel.add(by(1, randomSlot(random)));
        }
        reload();
        for (KernelRoute route : List.copyOf(kernel)) {
            tell(Notice.Verb.DELETED, List.of(route));
            followNotices();
            assertThat(copy.mayHaveThinnedOut()).isEqualTo(kernel.size() <= LIMIT);
        }
    }

    @Test
    void evenEssentialRoutesStopAtTheLimit() throws IOException {
        Random random = new Random(1);
        while (kernel.size() < 2 * LIMIT) {
            changeKernel(random, 0, false);
            followNotices();
        }
        reload();
        assertThat(copy.all()).hasSize(LIMIT).isSubsetOf(kernel);
    }

    @Test
    void aDumpThatFailsHalfWayLeavesTheOldCopy() throws IOException {
        KernelRoute slot = randomSlot(new Random(1));
        kernel.add(by(0, slot));
        reload();
        assertThatThrownBy(() -> copy.reload(action -> {
                    action.accept(by(1, slot));
                    throw new IOException("interrupted");
                }))
                .hasMessage("interrupted");
        assertCopyIsRight(slot);
    }
}
