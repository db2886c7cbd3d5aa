package org.pdolsr.core.model;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pdolsr.ip.Address;
import org.pdolsr.ip.Prefix;
import org.pdolsr.ip.PrefixPattern;

/**
 * One line of a route filter.
 *
 * @param destinations null for any
 * @param originators the main addresses that it applies to, or null for any
 */
public record FilterRule(
        boolean allow,
        @Nullable PrefixPattern destinations,
        @Nullable Prefix originators) {
    /** Parses a text such as {@code deny 0.0.0.0/0 from 10.77.0.4}. */
    public static FilterRule parse(String text) {
        String[] words = text.strip().split("\\s+", -1);
        if (!(words.length == 2 || (words.length == 4 && words[2].equals("from"))) || !words[0].matches("allow|deny")) {
            throw new IllegalArgumentException(
                    "'" + text + "' is not a rule such as 'deny 0.0.0.0/0 from 10.77.0.4' or 'allow 10.0.0.0/8+'");
        }
        return new FilterRule(
                words[0].equals("allow"),
                words[1].equals("any") ? null : PrefixPattern.parse(words[1]),
                words.length == 4 ? Prefix.parse(words[3]) : null);
    }

    /** The first rule that matches decides. With none, the route passes. */
    public static boolean passes(List<FilterRule> rules, Prefix destination, Address originator) {
        for (FilterRule rule : rules) {
            if ((rule.destinations == null || rule.destinations.matches(destination))
                    && (rule.originators == null || rule.originators.contains(originator))) {
                return rule.allow;
            }
        }
        return true;
    }

    @Override
    public String toString() {
        return (allow ? "allow " : "deny ")
                + (destinations == null ? "any" : destinations)
                + (originators == null ? "" : " from " + originators);
    }
}
