namespace SisrPhase.Tests.Draws;

/// <summary>
/// Bursters and stiff cycles without noise: ω_e = 2π × spikes in a period / period, by <see cref="PeriodicOrbit"/>,
/// and D_e = 0. Each system is written twice, as text for the product and as code for the reference.
/// </summary>
internal static class NoiselessCycle
{
    public static Problem? Sample(Sampler random) =>
        random.Variant(6) switch
        {
            0 or 2 or 4 => HindmarshRose(
                random.Uniform(1.5, 3.2),
                random.LogUniform(random.Mild ? 0.004 : 0.001, 0.01)
            ),
            1 => VanDerPol(random.LogUniform(3, random.Mild ? 30 : 1000)),
            3 => Relaxation(random.LogUniform(1e-4, 0.03), random.Uniform(-0.9, 0.9)),
            _ => FastGate(random.Uniform(0.6, 1.2), random.LogUniform(10, 3000)),
        };

    public static Problem? HindmarshRose(double i, double r)
    {
        void Rates(double[] state, double[] rate)
        {
            var (x, y, z) = (state[0], state[1], state[2]);
            rate[0] = y - x * x * x + 3 * x * x - z + i;
            rate[1] = 1 - 5 * x * x - y;
            rate[2] = r * (4 * (x + 1.6) - z);
        }

        Equation[] text =
        [
            new("x", "y-x^3+3*x^2-z+i", -1.5),
            new("y", "1-5*x^2-y", -10),
            new("z", "r*(4*(x+1.6)-z)", 2),
        ];
        Problem? problem = Solve([("i", i), ("r", r)], text, Rates, step: 0.01, horizon: 50 / r);
        return problem?.Exact.SpikesPerBurst is null ? null : problem;
    }

    public static Problem? VanDerPol(double mu)
    {
        void Rates(double[] state, double[] rate)
        {
            var (x, y) = (state[0], state[1]);
            rate[0] = y;
            rate[1] = mu * (1 - x * x) * y - x;
        }

        Equation[] text = [new("x", "y", 2), new("y", "mu*(1-x^2)*y-x", 0)];
        return Solve([("mu", mu)], text, Rates, step: Math.Min(0.01, 0.1 / mu), horizon: 100 * mu);
    }

    /// <summary>FitzHugh–Nagumo in slow time.</summary>
    public static Problem? Relaxation(double eps, double a)
    {
        void Rates(double[] state, double[] rate)
        {
            var (x, y) = (state[0], state[1]);
            rate[0] = (x - x * x * x / 3 - y) / eps;
            rate[1] = x + a;
        }

        Equation[] text = [new("x", "(x-x^3/3-y)/eps", -2), new("y", "x+a", 0)];
        return Solve([("eps", eps), ("a", a)], text, Rates, step: 0.1 * eps, horizon: 100);
    }

    /// <summary>A cell whose gate h relaxes at about 50 k during a spike, while a period lasts about 40.</summary>
    public static Problem? FastGate(double i, double k)
    {
        void Rates(double[] state, double[] rate)
        {
            var (v, w, h) = (state[0], state[1], state[2]);
            rate[0] = v - v * v * v / 3 - w + i - 0.1 * h;
            rate[1] = 0.08 * (v + 0.7 - 0.8 * w);
            rate[2] = k * ((1 - h) * Math.Exp(-v) - h * Math.Exp(2 * v));
        }

        Equation[] text =
        [
            new("v", "v-v^3/3-w+i-0.1*h", -1.2),
            new("w", "0.08*(v+0.7-0.8*w)", -0.6),
            new("h", "k*((1-h)*exp(-v)-h*exp(2*v))", 1),
        ];
        return Solve([("i", i), ("k", k)], text, Rates, step: 0.02 / k, horizon: 1000);
    }

    private static Problem? Solve(
        (string, double)[] parameters,
        Equation[] text,
        VectorField rates,
        double step,
        double horizon
    )
    {
        Answer? exact = PeriodicOrbit.Find(rates, [.. text.Select(equation => equation.Initial)], horizon);
        return exact is null ? null : new Problem(parameters, text, exact, step);
    }
}
