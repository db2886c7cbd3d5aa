package org.pdolsr.measure;

import java.io.Closeable;
import java.io.IOException;
import org.pdolsr.core.load.LoadSample;

/** A way to measure one interface. */
public interface LoadSource extends Closeable {
    /** What it measures with, for {@code show load}. */
    String description();

    /** What happened since the previous call, or since it was opened. It may block. */
    LoadSample sample(long elapsedMs) throws IOException;

    @Override
    void close();
}
