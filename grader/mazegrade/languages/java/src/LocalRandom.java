package mazegrade;

/** Stands for ThreadLocalRandom, which cannot be seeded. Before Java 17, Random lacks its bounded methods. */
public final class LocalRandom extends CountedRandom {
    private static final long serialVersionUID = 1;
    private static final LocalRandom CURRENT = new LocalRandom();

    private LocalRandom() {
        super(Entropy.nextSeed());
    }

    public static LocalRandom current() {
        return CURRENT;
    }

    public int nextInt(int origin, int bound) {
        return ints(origin, bound).iterator().nextInt();
    }

    public long nextLong(long bound) {
        return nextLong(0, bound);
    }

    public long nextLong(long origin, long bound) {
        return longs(origin, bound).iterator().nextLong();
    }

    public double nextDouble(double bound) {
        return nextDouble(0, bound);
    }

    public double nextDouble(double origin, double bound) {
        return doubles(origin, bound).iterator().nextDouble();
    }
}
