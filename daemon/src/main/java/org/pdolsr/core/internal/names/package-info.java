/**
 * Names, as olsrd's nameservice plugin spreads them. Each node floods one message with all that it announces, in every
 * topology mode. The plugin leaves a newcomer to wait for the next flood, whereas pdolsr fetches what it lacks from a
 * neighbour. The {@link org.pdolsr.core.internal.names.Directory} turns the claims of all nodes into answers.
 */
@NullMarked
package org.pdolsr.core.internal.names;

import org.jspecify.annotations.NullMarked;
