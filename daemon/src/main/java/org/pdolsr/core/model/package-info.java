/** What all parts of the core share: its configuration, its interfaces, its events, and bounded tables that expire. */
@NullMarked
package org.pdolsr.core.model;

import org.jspecify.annotations.NullMarked;
