namespace SisrPhase.Tests.Draws;

/// <summary>
/// x' = f(x) + g(x) ξ from a reset to a threshold, at any strength of the noise. With φ' = 2f/g², the mean time that is
/// left falls at a(x) = 2 ∫_{−∞}^x e^(φ(y) − φ(x)) dy/g², so Θ' = ω_e a. Its variance falls at
/// b(x) = 2 ∫_{−∞}^x e^(φ(y) − φ(x)) a² dy. The density is (2/g²) ∫ e^(φ(x) − φ(y)) dy, over y above x and the reset.
/// </summary>
internal static class OneVariable
{
    private const int Cells = 400_000;
    private const int CellsOfPhase = 1024;

    /// <summary>The integrals start where φ is this far below its value at the reset.</summary>
    private const double TailExponent = 30;

    /// <summary>Mean-driven, from near the rheobase to far above it.</summary>
    public static KnownResponse? Leaky(Sampler random, double variation)
    {
        double mu = Sampler.Round(1 + random.LogUniform(random.Mild ? 0.2 : 0.02, 1));
        double vr = random.Uniform(-0.5, 0.5);
        return Integrator(v => mu - v, "mu-v", _ => 1, "1", [("mu", mu)], vr, 1, variation);
    }

    public static KnownResponse? Quadratic(Sampler random, double variation)
    {
        double mu = random.LogUniform(0.1, 3);
        double vt = random.LogUniform(3, random.Mild ? 6 : 30);
        return Integrator(
            v => mu + v * v,
            "mu+v^2",
            _ => 1,
            "1",
            [("mu", mu)],
            -random.LogUniform(1, vt),
            vt,
            variation
        );
    }

    /// <summary>Feller's neuron, one with a noisy conductance, and noisy exponential growth.</summary>
    public static KnownResponse? NoiseOfState(Sampler random, double variation)
    {
        double mu = random.Uniform(1.2, 2);
        (string, double)[] values = [("mu", mu)];
        double vr = random.Uniform(0.1, 0.4);
        return random.Variant(3) switch
        {
            0 => Integrator(v => mu - v, "mu-v", Math.Sqrt, "sqrt(max(v,0))", values, vr, 1, variation, floor: 0),
            1 => Integrator(v => mu - v, "mu-v", v => 2.5 - v, "(2.5-v)", values, vr, 1, variation),
            _ => Integrator(v => mu * v, "mu*v", v => v, "v", values, vr, 1, variation, floor: 0),
        };
    }

    /// <summary>Its noise depends on the angle in every other draw.</summary>
    public static KnownResponse Rotor(Sampler random, double variation)
    {
        double a = random.Uniform(0.3, random.Mild ? 0.7 : 0.95);
        double b = random.Variant(2) == 0 ? 0 : random.Uniform(-0.6, 0.6);
        bool folds = random.Chance(0.5);
        double start = folds ? 0 : -Math.PI;
        Reset[] wraps = [new(1, "pi", ("th", "th-2*pi")), new(-1, "-pi", ("th", "th+2*pi"))];
        Problem Pose(double s, Answer exact) =>
            new([("a", a), ("b", b), ("s", s)], [new("th", "1-a*sin(th)+s*(1+b*cos(th))*xi", 1)], exact, Step: 0.02)
            {
                IsAngle = true,
                Resets = folds ? [] : wraps,
            };
        var path = new Path(th => 1 - a * Math.Sin(th), th => 1 + b * Math.Cos(th), start, start + Math.Tau);
        return Known(path with { IsAngle = true }, variation, Pose);
    }

    public static (Answer Rhythm, Response Z) Solve(Path path, double s)
    {
        double width = (path.Threshold - path.Reset) / Cells;
        double Middle(int cell) => path.Reset + (cell + 0.5) * width;
        double Intensity(int cell) => Math.Pow(s * path.Noise(Middle(cell)), 2);
        double Drop(int cell) => 2 * path.Drift(Middle(cell)) * width / Intensity(cell);

        // φ is taken as linear in each cell, where the exponential is then integrated exactly, however weak the noise.
        double Weight(double drop) => width * (1 - Math.Exp(-drop)) / drop;

        int first = 0;
        for (double rise = 0; rise < TailExponent && Middle(first - 1) > path.Floor; rise += Drop(first))
        {
            first--;
        }

        double[] slopes = new double[Cells - first];
        (double a, double b, double mean, double variance) = (0, 0, 0, 0);
        for (int cell = first; cell < Cells; cell++)
        {
            double drop = Drop(cell);
            a = slopes[cell - first] = a * Math.Exp(-drop) + 2 * Weight(drop) / Intensity(cell);
            b = b * Math.Exp(-drop) + 2 * Weight(drop) * a * a;
            (mean, variance) = cell < 0 ? (0, 0) : (mean + width * a, variance + width * b);
        }

        List<(double, double, double, double)> states = [];
        (double integral, double phase) = (0, Math.Tau);
        for (int cell = Cells - 1; cell >= first; cell--)
        {
            (double drop, double slope) = (Drop(cell), Math.Tau / mean * slopes[cell - first]);
            integral = integral * Math.Exp(-drop) + (cell < 0 ? 0 : Weight(drop));
            double y = Middle(path.IsAngle ? (cell % Cells + Cells) % Cells : cell);
            states.Add((integral / Intensity(cell), phase - slope * width / 2, slope, y));
            phase -= slope * width;
        }

        return (Answer.OfCount(1 / mean, variance / Math.Pow(mean, 3)), Response.Of(states, CellsOfPhase));
    }

    private static KnownResponse? Integrator(
        Func<double, double> drift,
        string rate,
        Func<double, double> noise,
        string factor,
        (string, double)[] values,
        double vr,
        double vt,
        double variation,
        double floor = double.NegativeInfinity
    )
    {
        Problem Pose(double s, Answer exact) =>
            new(
                [.. values, ("s", s), ("vr", vr), ("vt", vt)],
                [new("v", $"{rate}+s*{factor}*xi", vr)],
                exact,
                Step: 0.01 * Math.Min(exact.MeanInterval, 1 / vt)
            )
            {
                Resets = [new(1, "vt", ("v", "vr"))],
            };
        KnownResponse known = Known(new Path(drift, noise, vr, vt) { Floor = floor }, variation, Pose);

        // Cells blur a sharp spike, so the slope at 0 is in closed form. As Z = ω/f, the smooth part of the turn gives
        // −2, and the jump meets Z on either side.
        double inPhase = -2 + (vt - vr) * (1 / drift(vr) + 1 / drift(vt)) / known.Period;
        return known with { OfCycle = known.OfCycle with { InPhase = inPhase } };
    }

    // The noise is such that its first order gives the intervals this CV.
    private static KnownResponse Known(Path path, double variation, Func<double, Answer, Problem> pose)
    {
        const double faint = 1e-5;
        (Answer weak, Response ofCycle) = Solve(path, faint);
        double s = Sampler.Round(faint * variation / Math.Sqrt(weak.Diffusion / (Math.Tau * weak.Omega)));
        (Answer exact, Response withNoise) = Solve(path, s);
        return new(pose(s, exact), weak.MeanInterval, ofCycle, withNoise)
        {
            IsNoiseStrong = Math.Abs(weak.Diffusion * Math.Pow(s / faint, 2) / exact.Diffusion - 1) > 0.1,
        };
    }

    /// <summary>f, g/s, and the two ends of a turn.</summary>
    internal sealed record Path(Func<double, double> Drift, Func<double, double> Noise, double Reset, double Threshold)
    {
        public double Floor { get; init; } = double.NegativeInfinity;

        public bool IsAngle { get; init; }
    }
}
