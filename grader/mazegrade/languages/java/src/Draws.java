package mazegrade;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicLong;

/** Counts the random numbers that the student's code draws. A long or a double counts as two. */
public final class Draws {
    /** Added to each class that names a generator whose draws we cannot see. */
    public interface Uncounted {
        boolean MAZEGRADE_LOST = loseCount();

        /** Only an interface with a default method is initialised together with its classes. */
        default void mazegradeUncounted() {}
    }

    private static final AtomicLong COUNT = new AtomicLong();
    private static volatile boolean lost;

    static {
        Exit.watch();
    }

    private Draws() {}

    static void count() {
        COUNT.incrementAndGet();
    }

    static boolean loseCount() {
        lost = true;
        return lost;
    }

    /** Appends the count to the file that MAZEGRADE_DRAWS names, unless it would be too low. */
    static void report() throws IOException {
        String file = System.getenv("MAZEGRADE_DRAWS");
        if (file != null && !lost) {
            try (OutputStream out = new FileOutputStream(file, true)) {
                out.write((COUNT.get() + "\n").getBytes(StandardCharsets.US_ASCII));
            }
        }
    }
}
