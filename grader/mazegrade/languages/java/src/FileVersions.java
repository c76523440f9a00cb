package mazegrade;

import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Keeps what a run wrote to a file and then overwrote or deleted, as NAME.mazegrade-1, NAME.mazegrade-2 and so on.
 * The versions wait in memory until the process ends, so that the program never sees them in its folders.
 */
final class FileVersions {
    private static final int MOST_VERSIONS = 50;
    private static final int MOST_FILES = 10_000;
    private static final long MOST_BYTES = Math.min(4_000_000, Runtime.getRuntime().maxMemory() / 32);
    private static final long BLOCK = 4096; // what the limit on files charges for a file at least

    private static final Set<File> WRITTEN = new HashSet<>();
    private static final List<File> NAMES = new ArrayList<>();
    private static final List<byte[]> CONTENTS = new ArrayList<>();
    private static long room = MOST_BYTES;

    static {
        Exit.watch();
    }

    private FileVersions() {}

    static synchronized void keepNone() {
        room = 0;
    }

    /** A file that the project came with is not this run's work, however much is appended to it. */
    static synchronized void opening(File file, boolean append) {
        if (!append) {
            losing(file);
        }
        if (file != null && (!append || file.length() == 0) && WRITTEN.size() < MOST_FILES) {
            WRITTEN.add(canonical(file));
        }
    }

    static synchronized void moving(File source, File target) {
        if (source == null || target == null || canonical(source).equals(canonical(target))) {
            return;
        }
        losing(target);
        if (WRITTEN.contains(canonical(source))) {
            WRITTEN.add(canonical(target));
        }
    }

    static synchronized void losing(File file) {
        if (file == null || NAMES.size() == MOST_VERSIONS || !file.isFile() || !WRITTEN.contains(canonical(file))) {
            return;
        }
        long size = file.length();
        if (size == 0 || size > room) {
            return;
        }
        try (InputStream in = new FileInputStream(file)) {
            CONTENTS.add(in.readNBytes((int) size));
            NAMES.add(canonical(file));
            room -= size;
        } catch (IOException | OutOfMemoryError unreadable) {
            // This version is lost, and the program goes on as it would without us.
        }
    }

    /** With the program's own files, the versions take at most half of the limit on files. */
    static synchronized void save() {
        long free = Long.getLong("mazegrade.files", 0) / 2;
        for (File file : WRITTEN) {
            free -= file.exists() ? Math.max(file.length(), BLOCK) : 0;
        }
        for (int index = 0; index < NAMES.size(); index++) {
            free -= Math.max(CONTENTS.get(index).length, BLOCK);
            if (free < 0) {
                return;
            }
            try (OutputStream out = new FileOutputStream(nextName(NAMES.get(index)))) {
                out.write(CONTENTS.get(index));
            } catch (IOException folderIsGone) {
                // The other versions may lie in folders that are still there.
            }
        }
    }

    private static File nextName(File file) {
        int number = 1;
        while (new File(file + ".mazegrade-" + number).exists()) {
            number++;
        }
        return new File(file + ".mazegrade-" + number);
    }

    private static File canonical(File file) {
        try {
            return file.getCanonicalFile();
        } catch (IOException invalidName) {
            return file.getAbsoluteFile();
        }
    }
}
