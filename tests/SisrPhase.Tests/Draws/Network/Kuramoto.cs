using MathNet.Numerics;

namespace SisrPhase.Tests.Draws;

/// <summary>
/// θ_i' = w_i + K Σ_j sin(θ_j − θ_i)/(N − 1) + s ξ_i, on both sides of the onset of synchrony. The coupling is odd, so
/// the mean frequency is the mean of w.
/// </summary>
internal static class Kuramoto
{
    private static readonly (string, string)[] Sine = [("th", "sin(th_pre-th)")];

    /// <summary>Like rotors, whose onset is at K = s².</summary>
    public static Draw Noisy(Sampler random)
    {
        int size = (int)random.LogUniform(10, random.Mild ? 30 : 200);
        double s = Sampler.Round(Math.Sqrt(random.LogUniform(random.Mild ? 0.2 : 0.02, 1)));
        double overOnset = random.Variant(2) == 0 ? random.LogUniform(1, 4) : random.LogUniform(0.1, 1);
        double mu = Sampler.Round(overOnset * s * s);
        var network = new NetworkProblem(Rotor(1, s, random), size, OrderInEquilibrium(size, mu / (s * s)));
        return (network with { Mu = mu, Coupling = Sine }).Disguised(random);
    }

    /// <summary>Noiseless rotors with w uniform within ±γ of its mean, whose onset is at K = 4γ/π.</summary>
    public static Draw? Quenched(Sampler random)
    {
        int size = (int)random.LogUniform(5, random.Mild ? 12 : 60);
        double width = random.LogUniform(random.Mild ? 0.3 : 0.03, 1.5);
        double[] frequencies = [.. Enumerable.Range(0, size).Select(_ => random.Uniform(1 - width, 1 + width))];
        double overOnset = random.Variant(2) == 0 ? random.LogUniform(1, 3) : random.LogUniform(0.1, 1);
        double mu = Sampler.Round(overOnset * 4 * width / Math.PI);

        // A network with several attractors has no one answer.
        double[] orders = [.. Enumerable.Range(0, 3).Select(_ => OrderInTime(frequencies, mu, 2000 / width, random))];
        if (orders.Max() - orders.Min() > 0.01)
        {
            return null;
        }

        var network = new NetworkProblem(Rotor(frequencies.Average(), 0, random), size, orders.Average());
        return (network with { Mu = mu, Coupling = Sine, Frequencies = frequencies }).Disguised(random);
    }

    /// <summary>
    /// The mean of R for N like rotors. Their density is Gibbs's, exp(κ N² R²/(N − 1)) with κ = K/s², times that of a
    /// random walk's length. The latter is taken at its saddle point h, where R = I₁(h)/I₀(h).
    /// </summary>
    public static double OrderInEquilibrium(int size, double kappa)
    {
        (double Order, double LogWeight) At(double h)
        {
            double order = SpecialFunctions.BesselI1(h) / SpecialFunctions.BesselI0(h);
            double slope = 1 - order / h - order * order;
            double walk = size * (Math.Log(SpecialFunctions.BesselI0(h)) - h * order) + Math.Log(order * slope * h) / 2;
            return (order, walk + kappa * size * size * order * order / (size - 1));
        }

        var points = Enumerable.Range(1, 20_000).Select(index => At(0.005 * index)).ToArray();
        double most = points.Max(point => point.LogWeight);
        return points.Sum(point => point.Order * Math.Exp(point.LogWeight - most))
            / points.Sum(point => Math.Exp(point.LogWeight - most));
    }

    // The mean of R over the later three quarters of a path from random phases.
    private static double OrderInTime(double[] frequencies, double mu, double duration, Sampler random)
    {
        int size = frequencies.Length;
        double order = 0;
        void Field(double[] phases, double[] rates)
        {
            (double sin, double cos) = (phases.Sum(Math.Sin), phases.Sum(Math.Cos));
            order = double.Hypot(sin, cos) / size;
            for (int i = 0; i < size; i++)
            {
                double pull = sin * Math.Cos(phases[i]) - cos * Math.Sin(phases[i]);
                rates[i] = frequencies[i] + mu * pull / (size - 1);
            }
        }

        var solver = new RungeKutta(Field, size, 1e-5);
        double[] phases = [.. frequencies.Select(_ => random.Uniform(0, Math.Tau))];
        double[] next = new double[size];
        (double sum, double counted) = (0, 0);
        for (double time = 0; time < duration; )
        {
            double before = order;
            double step = solver.Advance(phases, next);
            phases = [.. next.Select(phase => phase % Math.Tau)];
            time += step;
            (sum, counted) = time < duration / 4 ? (0, 0) : (sum + step * (before + order) / 2, counted + step);
        }

        return sum / counted;
    }

    private static Problem Rotor(double w, double s, Sampler random)
    {
        Reset[] wraps = [new(1, "pi", ("th", "th-2*pi")), new(-1, "-pi", ("th", "th+2*pi"))];
        return new([("w", w), ("s", s)], [new("th", "w+s*xi", 0)], new Answer(w, s * s), Step: 0.03)
        {
            IsAngle = true,
            Resets = random.Chance(0.7) ? [] : wraps,
        };
    }
}
