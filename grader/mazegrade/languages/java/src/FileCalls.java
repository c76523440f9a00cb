package mazegrade;

import java.io.BufferedWriter;
import java.io.File;
import java.io.FileOutputStream;
import java.io.FileWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.file.CopyOption;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Formatter;
import java.util.Locale;

/** What students' classes call in place of the JDK's ways to write or remove a file. Each tells FileVersions first. */
public final class FileCalls {
    private FileCalls() {}

    public static FileWriter newFileWriter(String file) throws IOException {
        return new FileWriter(opening(file, false));
    }

    public static FileWriter newFileWriter(File file) throws IOException {
        return new FileWriter(opening(file, false));
    }

    public static FileWriter newFileWriter(String file, boolean append) throws IOException {
        return new FileWriter(opening(file, append), append);
    }

    public static FileWriter newFileWriter(File file, boolean append) throws IOException {
        return new FileWriter(opening(file, append), append);
    }

    public static FileWriter newFileWriter(String file, Charset charset) throws IOException {
        return new FileWriter(opening(file, false), charset);
    }

    public static FileWriter newFileWriter(File file, Charset charset) throws IOException {
        return new FileWriter(opening(file, false), charset);
    }

    public static FileWriter newFileWriter(String file, Charset charset, boolean append) throws IOException {
        return new FileWriter(opening(file, append), charset, append);
    }

    public static FileWriter newFileWriter(File file, Charset charset, boolean append) throws IOException {
        return new FileWriter(opening(file, append), charset, append);
    }

    public static FileOutputStream newFileOutputStream(String file) throws IOException {
        return new FileOutputStream(opening(file, false));
    }

    public static FileOutputStream newFileOutputStream(File file) throws IOException {
        return new FileOutputStream(opening(file, false));
    }

    public static FileOutputStream newFileOutputStream(String file, boolean append) throws IOException {
        return new FileOutputStream(opening(file, append), append);
    }

    public static FileOutputStream newFileOutputStream(File file, boolean append) throws IOException {
        return new FileOutputStream(opening(file, append), append);
    }

    public static PrintWriter newPrintWriter(String file) throws IOException {
        return new PrintWriter(opening(file, false));
    }

    public static PrintWriter newPrintWriter(File file) throws IOException {
        return new PrintWriter(opening(file, false));
    }

    public static PrintWriter newPrintWriter(String file, String charset) throws IOException {
        return new PrintWriter(opening(file, false), charset);
    }

    public static PrintWriter newPrintWriter(File file, String charset) throws IOException {
        return new PrintWriter(opening(file, false), charset);
    }

    public static PrintWriter newPrintWriter(String file, Charset charset) throws IOException {
        return new PrintWriter(opening(file, false), charset);
    }

    public static PrintWriter newPrintWriter(File file, Charset charset) throws IOException {
        return new PrintWriter(opening(file, false), charset);
    }

    public static PrintStream newPrintStream(String file) throws IOException {
        return new PrintStream(opening(file, false));
    }

    public static PrintStream newPrintStream(File file) throws IOException {
        return new PrintStream(opening(file, false));
    }

    public static PrintStream newPrintStream(String file, String charset) throws IOException {
        return new PrintStream(opening(file, false), charset);
    }

    public static PrintStream newPrintStream(File file, String charset) throws IOException {
        return new PrintStream(opening(file, false), charset);
    }

    public static PrintStream newPrintStream(String file, Charset charset) throws IOException {
        return new PrintStream(opening(file, false), charset);
    }

    public static PrintStream newPrintStream(File file, Charset charset) throws IOException {
        return new PrintStream(opening(file, false), charset);
    }

    public static Formatter newFormatter(String file) throws IOException {
        return new Formatter(opening(file, false));
    }

    public static Formatter newFormatter(File file) throws IOException {
        return new Formatter(opening(file, false));
    }

    public static Formatter newFormatter(String file, String charset) throws IOException {
        return new Formatter(opening(file, false), charset);
    }

    public static Formatter newFormatter(File file, String charset) throws IOException {
        return new Formatter(opening(file, false), charset);
    }

    public static Formatter newFormatter(String file, String charset, Locale locale) throws IOException {
        return new Formatter(opening(file, false), charset, locale);
    }

    public static Formatter newFormatter(File file, String charset, Locale locale) throws IOException {
        return new Formatter(opening(file, false), charset, locale);
    }

    public static Formatter newFormatter(String file, Charset charset, Locale locale) throws IOException {
        return new Formatter(opening(file, false), charset, locale);
    }

    public static Formatter newFormatter(File file, Charset charset, Locale locale) throws IOException {
        return new Formatter(opening(file, false), charset, locale);
    }

    public static Path write(Path file, byte[] bytes, OpenOption... how) throws IOException {
        return Files.write(opening(file, how), bytes, how);
    }

    public static Path write(Path file, Iterable<? extends CharSequence> lines, OpenOption... how) throws IOException {
        return Files.write(opening(file, how), lines, how);
    }

    public static Path write(Path file, Iterable<? extends CharSequence> lines, Charset charset, OpenOption... how)
            throws IOException {
        return Files.write(opening(file, how), lines, charset, how);
    }

    public static Path writeString(Path file, CharSequence text, OpenOption... how) throws IOException {
        return Files.writeString(opening(file, how), text, how);
    }

    public static Path writeString(Path file, CharSequence text, Charset charset, OpenOption... how)
            throws IOException {
        return Files.writeString(opening(file, how), text, charset, how);
    }

    public static BufferedWriter newBufferedWriter(Path file, OpenOption... how) throws IOException {
        return Files.newBufferedWriter(opening(file, how), how);
    }

    public static BufferedWriter newBufferedWriter(Path file, Charset charset, OpenOption... how) throws IOException {
        return Files.newBufferedWriter(opening(file, how), charset, how);
    }

    public static OutputStream newOutputStream(Path file, OpenOption... how) throws IOException {
        return Files.newOutputStream(opening(file, how), how);
    }

    public static Path copy(Path source, Path target, CopyOption... how) throws IOException {
        FileVersions.losing(fileOf(target));
        return Files.copy(source, target, how);
    }

    public static Path move(Path source, Path target, CopyOption... how) throws IOException {
        FileVersions.moving(fileOf(source), fileOf(target));
        return Files.move(source, target, how);
    }

    public static boolean renameTo(File source, File target) {
        FileVersions.moving(source, target);
        return source.renameTo(target);
    }

    public static void delete(Path file) throws IOException {
        FileVersions.losing(fileOf(file));
        Files.delete(file);
    }

    public static boolean deleteIfExists(Path file) throws IOException {
        FileVersions.losing(fileOf(file));
        return Files.deleteIfExists(file);
    }

    public static boolean delete(File file) {
        FileVersions.losing(file);
        return file.delete();
    }

    private static String opening(String name, boolean append) {
        opening(name == null ? null : new File(name), append);
        return name;
    }

    private static File opening(File file, boolean append) {
        FileVersions.opening(file, append);
        return file;
    }

    private static Path opening(Path file, OpenOption[] how) {
        boolean append = Arrays.asList(how).contains(StandardOpenOption.APPEND);
        if (!Arrays.asList(how).contains(StandardOpenOption.CREATE_NEW) || !Files.exists(file)) {
            opening(fileOf(file), append);
        }
        return file;
    }

    /** Null for a path that is not on the disk, such as one inside a zip file. */
    private static File fileOf(Path path) {
        return path != null && path.getFileSystem() == FileSystems.getDefault() ? path.toFile() : null;
    }
}
