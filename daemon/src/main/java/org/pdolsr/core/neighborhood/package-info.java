/**
 * What HELLOs teach: links (RFC 3626 §7), neighbours, two-hop neighbours, MPRs and MPR selectors (§8).
 *
 * <p>Only links are stored. The RFC's neighbour, two-hop and selector sets are attributes of the link that a HELLO
 * arrived on, so they cannot outlive it or disagree with it.
 */
@NullMarked
package org.pdolsr.core.neighborhood;

import org.jspecify.annotations.NullMarked;
