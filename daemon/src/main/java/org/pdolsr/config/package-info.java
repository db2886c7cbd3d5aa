/** Settings: their keys, types and defaults, and how they are read from TOML, olsrd.conf and {@code --set}. */
@NullMarked
package org.pdolsr.config;

import org.jspecify.annotations.NullMarked;
