/** What follows from the settings, and is public only so that the daemon and its checks share it. Not for users. */
@NullMarked
package org.pdolsr.config.internal;

import org.jspecify.annotations.NullMarked;
