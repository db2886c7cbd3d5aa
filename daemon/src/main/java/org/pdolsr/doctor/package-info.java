/** {@code pdolsr doctor}: looks at the host and its radios, changes nothing, and says what would mend each fault. */
@NullMarked
package org.pdolsr.doctor;

import org.jspecify.annotations.NullMarked;
