package mazegrade;

import java.math.BigInteger;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.Collections;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.UUID;

/** What students' classes call in place of the JDK's clocks and unseeded generators. All of it follows one seed. */
public final class Entropy {
    private static final long SEED = Long.getLong("mazegrade.seed", 0);
    private static final Long SHAKE = shake();
    private static final long NANOS_PER_MILLI = 1_000_000;
    private static final SplittableRandom LATER_SEEDS = new SplittableRandom(SEED);
    private static final SplittableRandom TICKS = new SplittableRandom(~SEED);

    private static boolean seedTaken;
    private static Random shared;
    // Some time in 2020 or 2021.
    private static long nanos = (1_577_836_800_000L + TICKS.nextLong(63_000_000_000L)) * NANOS_PER_MILLI;

    private Entropy() {}

    /** The first generator gets the seed itself, so that a program can match the reference's maze for that seed. */
    static synchronized long nextSeed() {
        if (seedTaken) {
            return LATER_SEEDS.nextLong();
        }
        seedTaken = true;
        return SEED;
    }

    /** The seed itself, or in a shaken run another that depends on it and on MAZEGRADE_SHAKE alone. */
    static long shaken(long seed) {
        return SHAKE == null ? seed : new SplittableRandom(seed ^ new SplittableRandom(SHAKE).nextLong()).nextLong();
    }

    private static Long shake() {
        String text = System.getenv("MAZEGRADE_SHAKE");
        try {
            return text == null ? null : new BigInteger(text.trim()).longValue();
        } catch (NumberFormatException notAnInteger) {
            return null;
        }
    }

    private static synchronized Random shared() {
        if (shared == null) {
            shared = newRandom();
        }
        return shared;
    }

    public static Random newRandom() {
        return newRandom(nextSeed());
    }

    public static Random newRandom(long seed) {
        return new CountedRandom(seed);
    }

    public static SplittableRandom newSplittableRandom() {
        return newSplittableRandom(nextSeed());
    }

    public static SplittableRandom newSplittableRandom(long seed) {
        Draws.loseCount(); // the class is final, so nothing of ours sees its draws
        return new SplittableRandom(shaken(seed));
    }

    /** SHA1PRNG draws on no other entropy when it is seeded before its first use. */
    public static SecureRandom newSecureRandom() throws NoSuchAlgorithmException {
        SecureRandom random = SecureRandom.getInstance("SHA1PRNG");
        random.setSeed(Long.toString(shaken(nextSeed())).getBytes());
        return random;
    }

    public static double random() {
        return shared().nextDouble();
    }

    public static void shuffle(List<?> list) {
        Collections.shuffle(list, shared());
    }

    public static UUID randomUUID() {
        return new UUID(shared().nextLong(), shared().nextLong());
    }

    /** Each reading is about a millisecond after the last, so that a loop that waits for the clock ends. */
    public static synchronized long nanoTime() {
        nanos += NANOS_PER_MILLI + TICKS.nextLong(NANOS_PER_MILLI / 10);
        return nanos;
    }

    public static long currentTimeMillis() {
        return nanoTime() / NANOS_PER_MILLI;
    }

    public static Date newDate() {
        return new Date(currentTimeMillis());
    }

    public static GregorianCalendar newGregorianCalendar() {
        return GregorianCalendar.from(zonedDateTime());
    }

    public static Calendar calendar() {
        return newGregorianCalendar();
    }

    public static Instant instant() {
        return Instant.ofEpochSecond(0, nanoTime());
    }

    public static ZonedDateTime zonedDateTime() {
        return instant().atZone(ZoneId.systemDefault());
    }

    public static LocalDateTime localDateTime() {
        return zonedDateTime().toLocalDateTime();
    }

    public static LocalTime localTime() {
        return zonedDateTime().toLocalTime();
    }

    /** Stands for Thread.sleep where nobody watches the animation that it paces. */
    public static synchronized void skip(long millis) {
        nanos += millis * NANOS_PER_MILLI;
    }
}
