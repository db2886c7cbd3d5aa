package org.pdolsr.core.internal.names;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pdolsr.core.wire.internal.NameEntry;
import org.pdolsr.core.wire.internal.NameEntry.Kind;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Family;

/**
 * The mesh's names as this node answers for them. Every host name is put under the suffix, whatever was announced, so
 * nothing from the air can stand for a name outside it.
 */
public final class Directory {
    /**
     * Of several nodes with one name, this one's own wins here, then one that is reachable, then the lowest address.
     * All other nodes thus agree, and a node that was renumbered does not lose to its former self.
     */
    private static final Comparator<Claim> PRECEDENCE = Comparator.<Claim, Boolean>comparing(claim -> !claim.isOwn())
            .thenComparing(claim -> !claim.isReachable())
            .thenComparing(Claim::node);

    /** An IPv4 or IPv6 address in a sentence, with the length that makes it a host route. */
    private static final Pattern ADDRESS =
            Pattern.compile("(?<![\\w.:])(\\d+(?:\\.\\d+){3}|[\\da-f]*:[\\da-f:]*[\\da-f])(?:/32|/128)?(?![\\w/])");

    /** Two reachable nodes that give one name to different addresses. */
    public record Conflict(String name, Address winner, Address loser) {}

    private record Key(String name, Family family) {}

    private final String suffix;
    private final List<Claim> claims;
    private final Map<Key, Claim> holders = new HashMap<>();
    private final Map<String, String> labels = new TreeMap<>();

    /**
     * Makes the directory of some claims.
     *
     * @param suffix without a leading dot
     * @param aliases the main address for each other address of a node
     */
    public Directory(List<Claim> claims, Map<Address, Address> aliases, String suffix) {
        this.suffix = suffix;
        this.claims = claims.stream().sorted(PRECEDENCE).toList();
        for (Claim claim : of(Kind.HOST)) {
            holders.putIfAbsent(keyOf(claim), claim);
            labels.putIfAbsent(
                    claim.entry().address().toString(), shortName(claim.entry().text()));
        }
        aliases.forEach((alias, main) -> {
            String label = labels.get(main.toString());
            if (label != null) {
                labels.putIfAbsent(alias.toString(), label);
            }
        });
    }

    private Key keyOf(Claim claim) {
        return new Key(fullName(claim.entry().text()), claim.node().family());
    }

    private String shortName(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        String bare = lower.endsWith("." + suffix) ? lower.substring(0, lower.length() - suffix.length() - 1) : lower;
        return NameEntry.isHostName(bare) ? bare : lower;
    }

    /** A name in lower case, and under the suffix whether or not it had it. */
    public String fullName(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        return lower.endsWith("." + suffix) ? lower : lower + "." + suffix;
    }

    /** The claims of one kind, in order of precedence. */
    public List<Claim> of(Kind kind) {
        return claims.stream().filter(claim -> claim.entry().kind() == kind).toList();
    }

    /** Whether a claim to a host name is the one that counts. */
    public boolean holds(Claim claim) {
        Claim holder = requireNonNull(holders.get(keyOf(claim)));
        return holder.node().equals(claim.node())
                || holder.entry().address().equals(claim.entry().address());
    }

    public Set<Conflict> conflicts() {
        Set<Conflict> conflicts = new LinkedHashSet<>();
        for (Claim claim : of(Kind.HOST)) {
            if (claim.isReachable() && !holds(claim)) {
                Key key = keyOf(claim);
                conflicts.add(new Conflict(
                        key.name(), requireNonNull(holders.get(key)).node(), claim.node()));
            }
        }
        return conflicts;
    }

    /** The short name for each address that has one, or whose node has. */
    public Map<String, String> labels() {
        return Collections.unmodifiableMap(labels);
    }

    /** Puts its label after each address in a sentence. */
    public static String annotate(String sentence, Map<String, String> labels) {
        return ADDRESS.matcher(sentence).replaceAll(address -> {
            String label = labels.get(address.group(1));
            return label == null ? "$0" : "$0 (" + Matcher.quoteReplacement(label) + ")";
        });
    }
}
