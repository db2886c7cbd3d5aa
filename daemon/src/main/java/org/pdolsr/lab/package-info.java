/**
 * Real daemons in network namespaces, on a medium that behaves like a radio channel. {@code pdolsr lab} and the
 * namespace tests both use it. It reads the kernel through {@code ip}, not through the daemon's own netlink code, so
 * that what it shows is evidence.
 */
@NullMarked
package org.pdolsr.lab;

import org.jspecify.annotations.NullMarked;
