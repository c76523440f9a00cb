package mazegrade;

import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Timer;
import java.util.TimerTask;

/**
 * Runs JUnit tests. Each argument is a key, "=" and a value:
 *
 * <ul>
 *   <li>framework: the name of a Framework, to find and run tests with;
 *   <li>class: a class that may hold tests;
 *   <li>events: print what happens, one JSON array a line, and none of what the tests print;
 *   <li>input: how many bytes there are on standard input, all of which each test gets afresh;
 *   <li>measure: a class file whose lines are to be counted;
 *   <li>cpu: the seconds of CPU time after which to give up on the tests, and report the lines run so far.
 * </ul>
 */
public final class Tests {
    /** One version of JUnit. Each is compiled and loaded only where its jars are installed. */
    interface Framework {
        void run(List<Class<?>> candidates, Tests tests);
    }

    private static final long POLL_MILLIS = 500;

    private final PrintStream events;
    private TestInput input;

    private Tests(PrintStream events) {
        this.events = events;
    }

    public static void main(String[] args) throws Exception {
        Exit.watch();
        boolean reporting = !values(args, "events").isEmpty();
        Tests tests = new Tests(reporting ? new PrintStream(System.out, true, StandardCharsets.US_ASCII) : null);
        PrintStream output = System.out;
        if (reporting) {
            Texts.silence();
        }
        for (String length : values(args, "input")) {
            tests.input = new TestInput(System.in.readNBytes(Integer.parseInt(length)), tests);
            System.setIn(tests.input);
        }
        List<String> measured = values(args, "measure");
        if (!measured.isEmpty()) {
            tests.measure(measured);
        }
        for (String seconds : values(args, "cpu")) {
            tests.giveUpAfter(Double.parseDouble(seconds));
        }
        tests.tell("ready");
        List<Class<?>> candidates = new ArrayList<>();
        for (String name : values(args, "class")) {
            try {
                Class<?> candidate = Class.forName(name, false, Tests.class.getClassLoader());
                candidate.getDeclaredMethods(); // a class that cannot be linked must not stop the search for tests
                candidates.add(candidate);
            } catch (LinkageError | ClassNotFoundException thrown) {
                tests.failed(name, thrown);
            }
        }
        for (String name : values(args, "framework")) {
            ((Framework) Class.forName(name).getDeclaredConstructor().newInstance()).run(candidates, tests);
        }
        tests.tell("finished");
        output.flush();
        System.exit(0); // the tests' own threads may still be running
    }

    private void measure(List<String> classFiles) {
        try {
            Class.forName("mazegrade.Lines").getDeclaredMethod("measure", List.class, Tests.class)
                    .invoke(null, classFiles, this);
        } catch (ReflectiveOperationException | LinkageError thrown) {
            tell("unmeasured", Texts.describe(thrown.getCause() == null ? thrown : thrown.getCause()));
        }
    }

    private void giveUpAfter(double seconds) {
        new Timer(true).schedule(new TimerTask() {
            @Override
            public void run() {
                Duration used = ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
                if (used.toMillis() > 1000 * seconds) {
                    tell("stopped");
                    System.exit(1);
                }
            }
        }, POLL_MILLIS, POLL_MILLIS);
    }

    private static List<String> values(String[] args, String key) {
        List<String> values = new ArrayList<>();
        for (String arg : args) {
            if (arg.startsWith(key + "=")) {
                values.add(arg.substring(key.length() + 1));
            }
        }
        return values;
    }

    void started(String test) {
        if (input != null) {
            input.rewind();
        }
        tell("started", test);
    }

    void failed(String test, Throwable thrown) {
        tell("failed", test, thrown == null ? "no reason was given" : Texts.describe(thrown));
    }

    void tell(String... words) {
        if (events != null) {
            List<String> quoted = new ArrayList<>();
            for (String word : words) {
                quoted.add(Texts.quote(word));
            }
            // A test that opens standard output afresh may have left a line unfinished.
            events.print("\nmazegrade " + quoted + "\n");
        }
    }
}
