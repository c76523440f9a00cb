package mazegrade;

import java.io.IOException;

/** Writes out the count of draws and the overwritten files, as the student's process ends. */
public final class Exit implements Runnable {
    /** Added to each class that has a main, so that a program that draws nothing reports that too. */
    public interface Reported {
        boolean MAZEGRADE_WATCHED = watch();

        /** Only an interface with a default method is initialised together with its classes. */
        default void mazegradeReported() {}
    }

    private static boolean watching;
    private static boolean reported;

    private Exit() {}

    /** It does the same whatever the environment asks for, so that identity hash codes do not depend on that. */
    static synchronized boolean watch() {
        if (!watching) {
            watching = true;
            try {
                // With a name, it does not use up the student's "Thread-0".
                Runtime.getRuntime().addShutdownHook(new Thread(new Exit(), "mazegrade"));
            } catch (IllegalStateException alreadyEnding) {
                watching = false;
            }
        }
        return watching;
    }

    /** Stands for Runtime.halt, which runs no shutdown hook. */
    public static void halt(Runtime runtime, int status) {
        new Exit().run();
        runtime.halt(status);
    }

    @Override
    public void run() {
        synchronized (Exit.class) {
            if (reported) {
                return;
            }
            reported = true;
        }
        try {
            FileVersions.save();
            Draws.report();
        } catch (IOException | OutOfMemoryError lost) {
            // The grader takes a missing record as unknown, and the program's own ending must stand.
        }
    }
}
