/**
 * Parts of the configuration that are not API.
 */
@NullMarked
package org.pdolsr.core.model.internal;

import org.jspecify.annotations.NullMarked;
