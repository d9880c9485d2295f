namespace SisrPhase.Tests.Draws;

/// <summary>Smooth systems: the Stuart–Landau oscillator in closed form, and others by Runge–Kutta.</summary>
internal static class SmoothSystems
{
    /// <summary>The cycle attracts up to a thousand times faster than it turns.</summary>
    public static KnownSystem StiffCircle(Sampler random) =>
        Circle(growth: random.LogUniform(20, 500), shear: random.Uniform(0, 0.5), radius: random.Uniform(0.5, 1.5));

    /// <summary>It starts by the unstable focus, and the file ends while it is small and turns too fast.</summary>
    public static KnownSystem SlowGrowth(Sampler random)
    {
        double growth = random.LogUniform(0.005, 0.02);
        return Circle(growth, shear: random.Uniform(0.2, 0.5), radius: random.LogUniform(1e-3, 0.03)) with
        {
            CutShort = random.Uniform(0.5, 2) / growth,
        };
    }

    /// <summary>By the symmetry x → −x, a variable that x² drives repeats twice in each turn.</summary>
    public static KnownSystem HalfTurn(Sampler random)
    {
        KnownSystem circle = Circle(random.Uniform(0.5, 2), random.Uniform(0, 0.5), random.Uniform(0.5, 1.5));
        return circle with { Equations = [.. circle.Equations, new("z", "x^2-z", 0)] };
    }

    /// <summary>Two like oscillators start together. Their coupling vanishes in synchrony, which attracts.</summary>
    public static KnownSystem Synchronous(Sampler random)
    {
        KnownSystem circle = Circle(random.Uniform(0.5, 2), random.Uniform(0, 0.5), random.Uniform(0.5, 1.5));
        (Equation x, Equation y) = (circle.Equations[0], circle.Equations[1]);
        static string OfTwin(string rate) => rate.Replace('x', 'p').Replace('y', 'q');
        return circle with
        {
            Parameters = [.. circle.Parameters, ("k", random.Uniform(0.1, 1))],
            Equations =
            [
                x with
                {
                    Rate = $"{x.Rate}+k*(p-x)",
                },
                y with
                {
                    Rate = $"{y.Rate}+k*(q-y)",
                },
                new("p", $"{OfTwin(x.Rate)}+k*(x-p)", x.Initial),
                new("q", $"{OfTwin(y.Rate)}+k*(y-q)", y.Initial),
            ],
        };
    }

    /// <summary>A focus rings down within the file's total.</summary>
    public static KnownSystem Focus(Sampler random) => Focus(damping: random.LogUniform(0.03, 0.5));

    /// <summary>A focus rings for hundreds of turns, and the file ends while it still looks periodic.</summary>
    public static KnownSystem SlowFocus(Sampler random)
    {
        double damping = random.LogUniform(1e-3, 3e-3);
        return Focus(damping) with { CutShort = random.Uniform(0.2, 0.5) / damping };
    }

    /// <summary>A stiff FitzHugh–Nagumo cell with |a| > 1 fires once, and rests.</summary>
    public static KnownSystem Excitable(Sampler random)
    {
        (double eps, double a) = (random.LogUniform(1e-3, 0.03), random.Uniform(1.1, 1.5));
        Equation[] equations = [new("x", "(x-x^3/3-y)/eps", -0.5), new("y", "x+a", -0.6)];

        // Near rest, the slow variable has the time constant a² − 1, which is at most 1.25.
        return new([("eps", eps), ("a", a)], equations, null, 2 * KnownSystem.TimeConstants) { Step = eps / 10 };
    }

    public static KnownSystem? VanDerPol(Sampler random) =>
        Of(NoiselessCycle.VanDerPol(random.LogUniform(3, 30)), settlingTurns: 3);

    public static KnownSystem? Relaxation(Sampler random) =>
        Of(NoiselessCycle.Relaxation(random.LogUniform(1e-3, 0.03), random.Uniform(-0.9, 0.9)), settlingTurns: 3);

    public static KnownSystem? FastGate(Sampler random) =>
        Of(NoiselessCycle.FastGate(random.Uniform(0.6, 1.2), random.LogUniform(10, 100)), settlingTurns: 3);

    public static KnownSystem? Burster(Sampler random) =>
        Of(NoiselessCycle.HindmarshRose(random.Uniform(1.5, 2.8), random.LogUniform(0.002, 0.008)), settlingTurns: 12);

    /// <summary>The slow variable starts far too low, so the first burst is long. The file ends soon after.</summary>
    public static KnownSystem? LateBurster(Sampler random)
    {
        // Below i = 2.5 there is one cycle, so the reference may start elsewhere.
        double r = random.LogUniform(0.002, 0.004);
        if (Of(NoiselessCycle.HindmarshRose(random.Uniform(1.8, 2.4), r), settlingTurns: 14) is not { } burster)
        {
            return null;
        }

        return burster with
        {
            Equations = [.. burster.Equations[..2], burster.Equations[2] with { Initial = random.Uniform(0.8, 1.2) }],
            CutShort = burster.Period * random.Uniform(1.8, 2.4),
        };
    }

    // r' = g r (1 − r²) and φ' = 1 − c r², so the period is 2π/(1 − c).
    private static KnownSystem Circle(double growth, double shear, double radius)
    {
        Equation[] equations =
        [
            new("x", "g*x*(1-x^2-y^2)-(1-c*(x^2+y^2))*y", radius),
            new("y", "g*y*(1-x^2-y^2)+(1-c*(x^2+y^2))*x", 0),
        ];
        double settling = (Math.Abs(Math.Log(radius)) + KnownSystem.TimeConstants) / growth;
        return new([("g", growth), ("c", shear)], equations, Math.Tau / (1 - shear), settling)
        {
            Step = Math.Min(0.05, 0.2 / growth),
        };
    }

    private static KnownSystem Focus(double damping) =>
        new([("g", damping)], [new("x", "-g*x-y", 1), new("y", "x-g*y", 0)], null, KnownSystem.TimeConstants / damping)
        {
            Step = 0.05,
        };

    // Each of these cycles forgets its start while it creeps along a slow branch, so few turns are needed.
    private static KnownSystem? Of(Problem? problem, int settlingTurns)
    {
        if (problem is null)
        {
            return null;
        }

        double period = problem.Exact.BurstPeriod ?? problem.Exact.MeanInterval;
        return new(problem.Parameters, problem.Equations, period, settlingTurns * period)
        {
            Spikes = problem.Exact.SpikesPerBurst ?? 1,
            Bursts = problem.Exact.SpikesPerBurst is not null,
            Step = problem.Step,
        };
    }
}
