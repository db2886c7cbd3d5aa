/** What flooded messages teach: links (RFC 3626 §9), aliases (§5) and networks (§12), and which were seen (§3.4). */
@NullMarked
package org.pdolsr.core.topology;

import org.jspecify.annotations.NullMarked;
