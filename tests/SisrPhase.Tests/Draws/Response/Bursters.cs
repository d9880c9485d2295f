namespace SisrPhase.Tests.Draws;

/// <summary>Cycles with several spikes in a turn.</summary>
internal static class Bursters
{
    private const int StepsPerTurn = 65536;

    // A displacement loses at least half of itself in a turn of these bursters.
    private const int SettlingTurns = 24;

    /// <summary>
    /// A perfect integrator that counts its spikes in m, and is slow before the last of each burst. An interval at the
    /// speed μ lasts 1/μ, has the variance s²/μ³, and has Z = ω/μ.
    /// </summary>
    public static KnownResponse Counting(Sampler random)
    {
        int spikes = (int)random.Uniform(2, 7);
        double mu = random.LogUniform(0.05, 0.5);
        double s = Sampler.Round(random.LogUniform(0.003, 0.1) * Math.Sqrt(mu));
        (double burst, double period) = (spikes - 1, spikes - 1 + 1 / mu);
        Problem problem = new(
            [("last", spikes - 1.5), ("mu", mu), ("s", s)],
            [new("v", "(if(m>last)then(mu)else(1))+s*xi", 0), new("m", "0", 0)],
            Answer.OfCount(1 / period, s * s * (burst + Math.Pow(mu, -3)) / Math.Pow(period, 3)),
            Step: 0.01
        )
        {
            Resets = [new(1, "1", ("v", "0"), ("m", "if(m>last)then(0)else(m+1)"))],
        };
        double Z(double t) => Math.Tau / period / (t < burst ? 1 : mu);
        double V(double t) => t < burst ? t % 1 : (t - burst) * mu;
        return new(problem, period, Response.OnCycle(period, Z, V)) { SpikesPerCycle = spikes };
    }

    /// <summary>
    /// Under faint noise on x. The input is to the slow z in mild draws, and else to x and z in turn. Z is from the
    /// adjoint equation, by Runge and Kutta's equal steps.
    /// </summary>
    public static KnownResponse? HindmarshRose(Sampler random)
    {
        (double i, double r) = (random.Uniform(1.5, 2.6), random.LogUniform(random.Mild ? 0.004 : 0.002, 0.01));
        if (NoiselessCycle.HindmarshRose(i, r) is not { Exact.BurstPeriod: { } period } quiet)
        {
            return null;
        }

        Triple Rates(Triple at, int _) =>
            new(at.Y - at.X * at.X * (at.X - 3) - at.Z + i, 1 - 5 * at.X * at.X - at.Y, r * (4 * (at.X + 1.6) - at.Z));
        Triple[] orbit = Settled(new(-1.5, -10, 2), Rates, 2 * StepsPerTurn, period);

        // Backward in time, dZ/dt = Jᵀ Z. Its half steps are the orbit's steps.
        Triple Backward(Triple z, int halfStep) =>
            orbit[^(halfStep + 1)].X is var v
                ? new((6 - 3 * v) * v * z.X - 10 * v * z.Y + 4 * r * z.Z, z.X - z.Y, -z.X - r * z.Z)
                : default;
        Triple[] adjoint = Settled(new(0, 0, 1), Backward, StepsPerTurn, period);
        double scale = Math.Tau / period / adjoint[^1].Dot(Rates(orbit[0], 0));
        bool isFast = !random.Mild && random.Variant(2) == 1;
        double OfInput(Triple all) => isFast ? all.X : all.Z;
        double AtStep(int step) => scale * OfInput(adjoint[^(step + 1)]);
        double Z(double t) => (int)(t / period * StepsPerTurn) is var step ? (AtStep(step) + AtStep(step + 1)) / 2 : 0;
        double X(double t) => OfInput(orbit[(int)Math.Round(t / period * 2 * StepsPerTurn)]);

        double s = random.LogUniform(1e-4, 1e-3);
        (Equation x, Equation y, Equation slow) = (quiet.Equations[0], quiet.Equations[1], quiet.Equations[2]);
        x = x with { Rate = x.Rate + "+s*xi" };
        Problem problem = quiet with
        {
            Parameters = [.. quiet.Parameters, ("s", s)],
            Equations = isFast ? [x, y, slow] : [slow, x, y],
            Exact = new Answer(Math.Tau / period, adjoint.Average(z => Math.Pow(s * scale * z.X, 2))),
        };
        return new(problem, period, Response.OnCycle(period, Z, X))
        {
            SpikesPerCycle = quiet.Exact.SpikesPerBurst!.Value,
            Spikes = ("x", "z"),
        };
    }

    // The last of many turns, with both its ends. The rates may depend on the number of half steps into the turn.
    private static Triple[] Settled(Triple start, Func<Triple, int, Triple> rates, int steps, double period)
    {
        double h = period / steps;
        var turn = new Triple[steps + 1];
        turn[^1] = start;
        for (int round = 0; round < SettlingTurns; round++)
        {
            turn[0] = turn[^1];
            for (int step = 0; step < steps; step++)
            {
                Triple at = turn[step];
                Triple k1 = rates(at, 2 * step);
                Triple k2 = rates(at.Plus(h / 2, k1), 2 * step + 1);
                Triple k3 = rates(at.Plus(h / 2, k2), 2 * step + 1);
                Triple k4 = rates(at.Plus(h, k3), 2 * step + 2);
                turn[step + 1] = at.Plus(h / 6, k1).Plus(h / 3, k2).Plus(h / 3, k3).Plus(h / 6, k4);
            }
        }

        return turn;
    }

    private readonly record struct Triple(double X, double Y, double Z)
    {
        public Triple Plus(double factor, Triple other) =>
            new(X + factor * other.X, Y + factor * other.Y, Z + factor * other.Z);

        public double Dot(Triple other) => X * other.X + Y * other.Y + Z * other.Z;
    }
}
