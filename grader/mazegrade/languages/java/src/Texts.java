package mazegrade;

import java.io.OutputStream;
import java.io.PrintStream;

/** Keeps students' text apart from ours. */
public final class Texts {
    private static final int LONGEST = 600;

    private Texts() {}

    /** Throws away whatever is printed from here on. */
    public static void silence() {
        System.setOut(new PrintStream(OutputStream.nullOutputStream()));
        System.setErr(new PrintStream(OutputStream.nullOutputStream()));
    }

    /** A JSON string, in ASCII. */
    public static String quote(String text) {
        StringBuilder json = new StringBuilder("\"");
        for (char letter : text.toCharArray()) {
            if (letter < ' ' || letter > '~' || letter == '"' || letter == '\\') {
                json.append("\\u").append(Integer.toHexString(0x10000 | letter).substring(1));
            } else {
                json.append(letter);
            }
        }
        return json.append('"').toString();
    }

    /** What was thrown, and the student's line that is nearest to it. */
    public static String describe(Throwable thrown) {
        if (thrown instanceof ExceptionInInitializerError && thrown.getCause() != null) {
            return describe(thrown.getCause());
        }
        String text = thrown.toString();
        if (text.length() > LONGEST) {
            text = text.substring(0, LONGEST) + "...";
        }
        if (thrown instanceof VirtualMachineError) {
            return text; // the line on which the stack or the heap runs out differs from run to run
        }
        for (StackTraceElement frame : thrown.getStackTrace()) {
            if (!frame.getClassName().matches("(java|javax|jdk|sun|junit|org\\.junit|org\\.hamcrest|mazegrade)\\..*")) {
                return text + " (" + frame.getFileName() + ", line " + frame.getLineNumber() + ")";
            }
        }
        return text;
    }
}
