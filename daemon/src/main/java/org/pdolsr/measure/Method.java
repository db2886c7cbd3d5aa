package org.pdolsr.measure;

import java.util.List;

/**
 * How an interface is being measured, for {@code show load} and {@code doctor}.
 *
 * @param notes why each better way is not in use
 */
public record Method(String source, List<String> notes) {}
