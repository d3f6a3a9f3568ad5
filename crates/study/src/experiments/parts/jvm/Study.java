// The searches of Schwarz and Andersen's study, on the arithmetic that it used: BigInteger.
//
// This is our code and not theirs, which we do not have. It mirrors the Rust in
// crates/generate/src/textbook/, with the same corrections, and counts its work in the same way.
// It only carries out jobs: primelab plans them, checks every prime, and does the statistics.
//
// Run: java Study.java JOBS. Each line of that file is a job, and gets one line of output:
//
//   METHOD VARIANT BITS COUNT SEED CUTOFF
//   NANOSECONDS CANDIDATES DIVISIONS EXPONENTIATIONS LEVELS PRIMES
//
// A first line of output names the JVM. Each line starts with "> ", to tell it from the JVM's own.

import static java.math.BigInteger.ONE;
import static java.math.BigInteger.TWO;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.Supplier;

public class Study {
    static final int ROUNDS = 5;
    /** The study's trial bound for Miller-Rabin, the square root of 2^19. */
    static final int SHALLOW_BOUND = 724;
    /** The bits that q must leave for R: m in Algorithm 2. */
    static final int MARGIN = 20;
    /** The exit status that tells primelab that a flag had no effect. */
    static final int FLAG_IGNORED = 3;
    /** A base fails a prime at most half the time, so this many never all do. */
    static final int MOST_BASES = 128;

    /** The odd primes, both ways, so that no search pays for a conversion. */
    static int[] smallPrimes;
    static BigInteger[] divisors;
    /** Results are added to this, so that the compiler cannot drop the work. */
    static int sink;

    /** The bases have a stream of their own, so that two searches can meet the same candidates. */
    final Random choices, bases;
    final boolean earlyExit, pretest;
    final int baseCase;
    /** The job's size, and its largest trial divisor there. */
    final int bits, cutoff;
    long candidates, survivors, divisions, exponentiations;
    /** For each finished level: its size, its trial bound, and the four counts so far. */
    final List<long[]> levels = new ArrayList<>();

    Study(String variant, long seed, int bits, int cutoff) {
        this.bits = bits;
        this.cutoff = cutoff;
        choices = new Random(seed);
        bases = new Random(choices.nextLong());
        earlyExit = !variant.endsWith("no-exit");
        // The study's Figure 2 lowers the base case, and has the base-2 pre-test.
        pretest = variant.startsWith("base-case-10");
        baseCase = pretest ? 10 : 20;
    }

    // The searches.

    BigInteger byTrialDivision(int k) {
        while (true) {
            BigInteger n = drawOdd(k);
            int root = (int) Math.sqrt(n.doubleValue());
            if (survivesTrialDivision(n, root)) return endLevel(n, root);
        }
    }

    BigInteger byMillerRabin(int k, int bound) {
        while (true) {
            BigInteger n = drawOdd(k);
            if (survivesTrialDivision(n, bound) && passesMillerRabin(n)) return endLevel(n, bound);
        }
    }

    /** Algorithm 2. q has one bit more than is printed there, and line 35 has a in place of 2. */
    BigInteger byMaurer(int k) {
        if (k < baseCase) return byTrialDivision(k);
        int bound = (int) ((long) cutoff * k * k / bits / bits);
        while (true) {
            BigInteger q = byMaurer((int) (relativeSize(k) * k) + 1);
            BigInteger twoQ = q.shiftLeft(1);
            BigInteger i = ONE.shiftLeft(k - 1).divide(twoQ);
            // A small q may have no prime among its candidates, and then we draw another.
            long patience = i.bitLength() > 32 ? Long.MAX_VALUE : 4 * i.longValue();
            for (long tries = 0; tries < patience; tries++) {
                candidates++;
                BigInteger r = below(i, choices).add(i).add(ONE);
                BigInteger n = r.multiply(twoQ).add(ONE);
                if (!survivesTrialDivision(n, bound)) continue;
                if (pretest && !passesRound(n, TWO)) continue;
                if (isProved(n, r)) return endLevel(n, bound);
            }
        }
    }

    /**
     * Lines 32 to 38. A base that gives b = 1 says nothing, and another is tried, so that the result
     * depends on the candidates alone, and every cutoff meets the same ones.
     */
    boolean isProved(BigInteger n, BigInteger r) {
        for (int tries = 0; tries < MOST_BASES; tries++) {
            BigInteger a = drawBase(n);
            if (!power(a, n.subtract(ONE), n).equals(ONE)) return false;
            BigInteger b = power(a, r.shiftLeft(1), n);
            if (!b.equals(ONE)) return b.subtract(ONE).gcd(n).equals(ONE);
        }
        return false;
    }

    /** Lines 13 to 19 of Algorithm 2. */
    double relativeSize(int k) {
        if (k <= 2 * MARGIN) return 0.5;
        while (true) {
            double r = Math.pow(2, choices.nextDouble() - 1);
            if (k - r * k > MARGIN) return r;
        }
    }

    static int deepBound(int k) {
        return Math.min(k * k / 10, 1 << 24);
    }

    // Their parts, each of which counts its work.

    BigInteger drawOdd(int k) {
        candidates++;
        return new BigInteger(k - 1, choices).setBit(k - 1).setBit(0);
    }

    BigInteger drawBase(BigInteger n) {
        return below(n.subtract(BigInteger.valueOf(3)), bases).add(TWO);
    }

    static BigInteger below(BigInteger limit, Random random) {
        while (true) {
            BigInteger value = new BigInteger(limit.bitLength(), random);
            if (value.compareTo(limit) < 0) return value;
        }
    }

    boolean survivesTrialDivision(BigInteger n, int bound) {
        boolean mayBePrime = true;
        for (int i = 0; i < smallPrimes.length && smallPrimes[i] <= bound; i++) {
            divisions++;
            if (n.mod(divisors[i]).signum() == 0) {
                mayBePrime = false;
                if (earlyExit) break;
            }
        }
        if (mayBePrime) survivors++;
        return mayBePrime;
    }

    BigInteger power(BigInteger base, BigInteger exponent, BigInteger n) {
        exponentiations++;
        return base.modPow(exponent, n);
    }

    /** Algorithm 1. */
    boolean passesMillerRabin(BigInteger n) {
        for (int round = 0; round < ROUNDS; round++) {
            if (!passesRound(n, drawBase(n))) return false;
        }
        return true;
    }

    boolean passesRound(BigInteger n, BigInteger a) {
        BigInteger minusOne = n.subtract(ONE);
        int s = minusOne.getLowestSetBit();
        BigInteger y = power(a, minusOne.shiftRight(s), n);
        if (y.equals(ONE)) return true;
        for (int j = 1; j < s && !y.equals(minusOne); j++) {
            y = y.multiply(y).mod(n);
            if (y.equals(ONE)) return false;
        }
        return y.equals(minusOne);
    }

    BigInteger endLevel(BigInteger n, int bound) {
        levels.add(new long[] {n.bitLength(), bound, candidates, survivors, divisions, exponentiations});
        return n;
    }

    // The jobs.

    /** What one step of a job does. A price's operands are drawn here, before the clock starts. */
    Supplier<BigInteger> step(String method, String variant, int k, int count) {
        switch (method) {
            case "trial-division": return () -> byTrialDivision(k);
            case "miller-rabin": return () -> byMillerRabin(k, 0);
            case "miller-rabin-trial": return () -> byMillerRabin(k, cutoff);
            case "maurer": return () -> byMaurer(k);
            case "price": break;
            default: throw new IllegalArgumentException(method);
        }
        if (variant.equals("draw")) return () -> drawOdd(k);
        List<BigInteger> numbers = new ArrayList<>();
        while (numbers.size() < 2 * count) numbers.add(drawOdd(k));
        candidates = 0;
        var operands = numbers.iterator();
        if (variant.equals("exponentiation")) {
            return () -> {
                BigInteger n = operands.next();
                return power(operands.next().shiftRight(1), n.subtract(ONE), n);
            };
        }
        int bound = variant.equals("deep-division") ? deepBound(k) : SHALLOW_BOUND;
        return () -> survivesTrialDivision(operands.next(), bound) ? ONE : TWO;
    }

    String run(String method, String variant, int k, int count) {
        Supplier<BigInteger> step = step(method, variant, k, count);
        BigInteger[] results = new BigInteger[count];
        long start = System.nanoTime();
        for (int i = 0; i < count; i++) results[i] = step.get();
        long nanoseconds = System.nanoTime() - start;

        StringJoiner primes = new StringJoiner(",").setEmptyValue("none");
        for (BigInteger result : results) {
            if (method.equals("price")) sink += result.intValue();
            else primes.add(result.toString(16));
        }
        return nanoseconds + " " + candidates + " " + divisions + " " + exponentiations + " "
                + (count == 1 ? describeLevels() : "none") + " " + primes;
    }

    /** The work of each level alone, as primelab's data has it. */
    String describeLevels() {
        StringJoiner text = new StringJoiner(",").setEmptyValue("none");
        long[] before = new long[6];
        for (long[] level : levels) {
            String counts = "k" + level[0] + "/" + level[1];
            for (int i = 2; i < 6; i++) counts += "/" + (level[i] - before[i]);
            text.add(counts);
            before = level;
        }
        return text.toString();
    }

    static void sieveUpTo(int bound) {
        BitSet composite = new BitSet();
        List<Integer> found = new ArrayList<>();
        for (int p = 3; p <= bound; p += 2) {
            if (composite.get(p)) continue;
            found.add(p);
            for (long m = (long) p * p; m <= bound; m += 2 * p) composite.set((int) m);
        }
        smallPrimes = found.stream().mapToInt(p -> p).toArray();
        divisors = found.stream().map(BigInteger::valueOf).toArray(BigInteger[]::new);
    }

    /** Some JVMs pass over a flag that they do not know, and the rows would get a false label. */
    static boolean flagsHold() {
        try {
            for (String flag : ManagementFactory.getRuntimeMXBean().getInputArguments()) {
                if (!flag.matches("-XX:-\\w+Intrinsic")) continue;
                var options = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
                if (!options.getVMOption(flag.substring(5)).getValue().equals("false")) return false;
            }
            return true;
        } catch (RuntimeException unknown) {
            return false;
        }
    }

    public static void main(String[] arguments) throws Exception {
        if (arguments.length == 0) {
            // Compiling this file takes longer than some sessions, so primelab keeps the result.
            Files.copy(Study.class.getResourceAsStream("Study.class"), Path.of("Study.class"));
            return;
        }
        if (!flagsHold()) System.exit(FLAG_IGNORED);
        List<String[]> jobs = new ArrayList<>();
        for (String line : Files.readAllLines(Path.of(arguments[0]))) jobs.add(line.split(" "));
        int largest = jobs.stream().mapToInt(job -> Integer.parseInt(job[2])).max().orElse(0);
        int deepest = jobs.stream().mapToInt(job -> Integer.parseInt(job[5])).max().orElse(0);
        // Trial division alone is asked for up to 36 bits.
        sieveUpTo(Math.max(1 << 18, Math.max(deepest, deepBound(largest))));

        // Nothing is printed until the end, so that primelab does not wake up during a job.
        StringJoiner output = new StringJoiner("\n> ", "> ", "");
        output.add(System.getProperty("java.vm.name") + " " + System.getProperty("java.version"));
        for (String[] job : jobs) {
            int bits = Integer.parseInt(job[2]), cutoff = Integer.parseInt(job[5]);
            Study study = new Study(job[1], Long.parseUnsignedLong(job[4]), bits, cutoff);
            output.add(study.run(job[0], job[1], bits, Integer.parseInt(job[3])));
        }
        System.out.println(output);
    }
}
