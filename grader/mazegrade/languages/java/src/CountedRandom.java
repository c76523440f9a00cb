package mazegrade;

import java.util.Random;

/** Stands for Random. It gives the same numbers unless the run is shaken, and counts them. */
public class CountedRandom extends Random {
    private static final long serialVersionUID = 1;

    public CountedRandom() {}

    /** Random's constructor passes a subclass's seed to setSeed. */
    public CountedRandom(long seed) {
        super(seed);
    }

    @Override
    public synchronized void setSeed(long seed) {
        super.setSeed(Entropy.shaken(seed));
    }

    @Override
    protected int next(int bits) {
        Draws.count();
        return super.next(bits);
    }
}
