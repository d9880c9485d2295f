using MathNet.Numerics.RootFinding;

namespace SisrPhase.Tests.Draws;

/// <summary>Integrate-and-fire cells. Between resets each is linear or quadratic, so it has a closed form.</summary>
internal static class ResetSystems
{
    private static readonly GlobalLine Fire = new(1, "v", "1", ("v", "0"));

    public static KnownSystem Leaky(Sampler random)
    {
        double i = 1 + random.LogUniform(0.01, 3);
        return new([("i", i)], [new("v", "i-v", random.Uniform(0, 0.9))], LeakyPeriod(i), 0) { Resets = [Fire] };
    }

    /// <summary>The second reset repeats the first, as a guard.</summary>
    public static KnownSystem Repeated(Sampler random) =>
        Leaky(random) with
        {
            Resets = [Fire, Fire with { Direction = random.Chance(0.5) ? 1 : 0 }],
        };

    public static KnownSystem Adapting(Sampler random) => Adapting(random, random.LogUniform(2, 10));

    /// <summary>The adaptation builds up over hundreds of spikes, and the file ends long before.</summary>
    public static KnownSystem SlowlyAdapting(Sampler random)
    {
        double tau = random.LogUniform(100, 300);
        return Adapting(random, tau) with { CutShort = tau * random.Uniform(0.1, 0.3) };
    }

    /// <summary>Two lines share one condition. One resets the voltage, and one adds to the adaptation.</summary>
    public static KnownSystem Split(Sampler random) =>
        Adapting(random) with
        {
            Resets = [Fire, new(1, "v", "1", ("a", "a+g"))],
        };

    /// <summary>Two like cells fire at one moment, each through its own synapse onto both.</summary>
    public static KnownSystem? Twins(Sampler random)
    {
        (double i, double tau) = (random.Uniform(1.3, 2.5), random.LogUniform(1.5, 4));
        double g = Sampler.Round(random.Uniform(0.1, 0.2) / tau);
        double h = Sampler.Round(g * random.Uniform(0.9, 1.1));
        double period = SynapticPeriod(i, g + h, tau);

        // A small lead of one cell grows by e^(−T) u/(u − 1) in a turn, where u is the drive between the two spikes.
        // Synchrony must attract whichever cell leads, or rounding would decide the answer.
        double u = i + ((g + h) / (Math.Exp(period / tau) - 1)) + Math.Min(g, h);
        if (Math.Exp(-period) * u / (u - 1) >= 1)
        {
            return null;
        }

        Equation[] equations =
        [
            new("v", "i-v+p+q", 0),
            new("y", "i-y+p+q", 0),
            new("p", "-p/tau", 0),
            new("q", "-q/tau", 0),
        ];

        // The feedback is positive with a gain below a half, so it at most doubles the time constant.
        return new([("i", i), ("g", g), ("h", h), ("tau", tau)], equations, period, 2 * KnownSystem.TimeConstants * tau)
        {
            Resets = [new(1, "v", "1", ("v", "0"), ("p", "p+g")), new(1, "y", "1", ("y", "0"), ("q", "q+h"))],
        };
    }

    /// <summary>A spike of v lifts a silent cell y over threshold. As in XPPAUT, y fires and lifts v to c.</summary>
    public static KnownSystem Chained(Sampler random)
    {
        (double i, double c) = (random.Uniform(1.2, 2), random.Uniform(0.1, 0.4));
        Equation[] equations = [new("v", "i-v", 0), new("y", "10*(0.8-y)", 0.8)];
        return new([("i", i), ("c", c), ("k", random.Uniform(0.3, 0.6))], equations, LeakyPeriod(i, from: c), 5)
        {
            Resets = [new(1, "v", "1", ("v", "0"), ("y", "y+k")), new(1, "y", "1", ("y", "0"), ("v", "v+c"))],
        };
    }

    /// <summary>Each spike flips a switch k between two drives, so the intervals alternate.</summary>
    public static KnownSystem Toggle(Sampler random)
    {
        // The manual calls it a burst once the intervals differ by a factor of 1.5.
        bool bursts = random.Chance(0.5);
        double m = bursts ? random.Uniform(2, 5) : random.Uniform(1.1, 1.3);
        return new([("m", m)], [new("v", "1+(m-1)*k", 0), new("k", "0", 0)], 1 + (1 / m), 0)
        {
            Resets = [new(1, "v", "1", ("v", "0"), ("k", "1-k"))],
            Spikes = 2,
            Bursts = bursts,
        };
    }

    /// <summary>A counter n sends the voltage to −depth after every few spikes, which makes a pause.</summary>
    public static KnownSystem CountedBursts(Sampler random)
    {
        int spikes = (int)random.LogUniform(3, 30);
        (double i, double depth) = (random.Uniform(2, 4), random.Uniform(5, 20));
        double period = ((spikes - 1) * LeakyPeriod(i)) + LeakyPeriod(i, from: -depth);
        return new(
            [("i", i), ("depth", depth), ("last", spikes - 1.5)],
            [new("v", "i-v", 0), new("n", "0", 0)],
            period,
            0
        )
        {
            Resets = [new(1, "v", "1", ("v", "-depth*heav(n-last)"), ("n", "(n+1)*heav(last-n)"))],
            Spikes = spikes,
            Bursts = true,
        };
    }

    /// <summary>Just past a saddle-node, v lingers near 0 as if at rest. The file ends while it does.</summary>
    public static KnownSystem Bottleneck(Sampler random)
    {
        double i = random.LogUniform(1e-4, 1e-2);
        double period = 2 * Math.Atan(10 / Math.Sqrt(i)) / Math.Sqrt(i);
        return new([("i", i)], [new("v", "v^2+i", -10)], period, 2 * period)
        {
            Resets = [new(1, "v", "10", ("v", "-10"))],
            CutShort = period * random.Uniform(0.4, 0.7),
        };
    }

    /// <summary>A drive a dies away, and the cell falls silent after some spikes.</summary>
    public static KnownSystem FallsSilent(Sampler random)
    {
        double tau = random.LogUniform(2, 20);
        Equation[] equations = [new("v", "i-v+a", 0), new("a", "-a/tau", random.Uniform(1, 3))];
        return new([("i", random.Uniform(0.5, 0.9)), ("tau", tau)], equations, null, KnownSystem.TimeConstants * tau)
        {
            Resets = [Fire],
        };
    }

    /// <summary>The time in which v' = i − v rises to 1.</summary>
    public static double LeakyPeriod(double i, double from = 0) => Math.Log((i - from) / (i - 1));

    /// <summary>The period of v' = i − v + a, where a' = −a/τ and each spike adds g to a.</summary>
    public static double SynapticPeriod(double i, double g, double tau)
    {
        double VoltageAfter(double period)
        {
            double start = g / (1 - Math.Exp(-period / tau));
            double fromSynapse = start * tau / (tau - 1) * (Math.Exp(-period / tau) - Math.Exp(-period));
            return (i * (1 - Math.Exp(-period))) + fromSynapse;
        }

        return Brent.FindRoot(period => VoltageAfter(period) - 1, 1e-3, 100, accuracy: 1e-12);
    }

    private static KnownSystem Adapting(Sampler random, double tau)
    {
        (double i, double g) = (random.Uniform(1.5, 3), Sampler.Round(-random.Uniform(0.5, 2) / tau));
        Equation[] equations = [new("v", "i-v+a", 0), new("a", "-a/tau", 0)];
        return new(
            [("i", i), ("g", g), ("tau", tau)],
            equations,
            SynapticPeriod(i, g, tau),
            KnownSystem.TimeConstants * tau
        )
        {
            Resets = [new(1, "v", "1", ("v", "0"), ("a", "a+g"))],
        };
    }
}
