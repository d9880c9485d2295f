using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace SisrPhase.Tests.Draws;

/// <summary>Oscillators of two variables whose Z has a closed form.</summary>
internal static class WithAmplitude
{
    /// <summary>
    /// A <see cref="ShearedCycle"/> with the shear c = e/γ. As ln r is harmonic, Θ = θ − c ln r at any noise. So
    /// Z_1 = (i − c) ⟨r^(ic − 1)⟩/2, and the first harmonic of x is ⟨r^(ic + 1)⟩/2.
    /// </summary>
    public static KnownResponse? Sheared(Sampler random)
    {
        int k = random.Variant(2);
        double gamma = random.LogUniform(random.Mild ? 0.5 : 0.02, 3);
        double s = Sampler.Round(random.LogUniform(0.003, 0.05) * Math.Sqrt(2 * gamma));
        double e = Sampler.Round(random.Uniform(-1, 1) * Math.Min(3 * gamma, 1));
        const string h = "(1-x^2-y^2)/2";
        string sigma = k == 0 ? "s" : "s*sqrt(x^2+y^2)";
        Equation[] equations =
        [
            new("x", $"gam*x*{h}-y*(1+e*{h})+{sigma}*xi", 1),
            new("y", $"gam*y*{h}+x*(1+e*{h})+{sigma}*xj", 0),
        ];

        double Sigma(double r) => s * Math.Pow(r, k);
        var radius = new StationaryDensity(
            r => gamma * r * (1 - r * r) / 2 + Sigma(r) * Sigma(r) / (2 * r),
            Sigma,
            0.4,
            2
        );
        double c = e / gamma;
        Complex Moment(double power) =>
            new(
                radius.Mean(r => Math.Pow(r, power) * Math.Cos(c * Math.Log(r))),
                radius.Mean(r => Math.Pow(r, power) * Math.Sin(c * Math.Log(r)))
            );
        Response Of(Complex below, Complex above)
        {
            Complex z = new Complex(-c, 1) * below / 2;
            double slope = -4 * (z * Complex.Conjugate(above / 2)).Imaginary;
            return new(0, z.Magnitude, slope, -slope);
        }

        Answer exact = ShearedCycle.Exact(poincare: false, gamma, e, s, k);
        var problem = new Problem([("gam", gamma), ("e", e), ("s", s)], equations, exact, Math.Min(0.02, 0.05 * gamma));
        return new(problem, Math.Tau, Of(1, 1), Of(Moment(-1), Moment(1)));
    }

    /// <summary>
    /// v' = μ − v − a and a' = −a/τ, where a spike adds b to a. Then Z_v = A eᵗ, and Z_a' = Z_a/τ + Z_v is periodic.
    /// The noise moves a spike by at most a twentieth of the membrane's time constant.
    /// </summary>
    public static KnownResponse? Adapting(Sampler random)
    {
        double mu = random.LogUniform(1.5, 5);
        double tau = random.LogUniform(1.5, random.Mild ? 4 : 40);
        double b = Sampler.Round(random.LogUniform(0.3, 5) / tau);
        double Peak(double period) => b / (1 - Math.Exp(-period / tau));
        double V(double t, double period) =>
            mu * (1 - Math.Exp(-t)) - Peak(period) * (Math.Exp(-t / tau) - Math.Exp(-t)) / (1 - 1 / tau);
        double period = Bisection.FindRoot(t => V(t, t) - 1, 1e-3, 50 * tau, 1e-12, 200);

        double slow = Math.Exp(period / tau);
        double ofAdaptation = (Math.Exp(period) - slow) / (1 - 1 / tau) / (1 - slow);
        double scale = Math.Tau / period / (mu - Peak(period) - ofAdaptation * Peak(period) / tau);
        double s = Sampler.Round(random.LogUniform(0.005, 0.05) * (mu - 1 - Peak(period) + b));
        double diffusion = s * s * scale * scale * (Math.Exp(2 * period) - 1) / (2 * period);
        Problem problem = new(
            [("mu", mu), ("tau", tau), ("b", b), ("s", s)],
            [new("v", "mu-v-a+s*xi", 0), new("a", "-a/tau", 0)],
            new Answer(Math.Tau / period, diffusion),
            Step: 0.01 * Math.Min(period, 1)
        )
        {
            Resets = [new(1, "1", ("v", "0"), ("a", "a+b"))],
        };
        return new(problem, period, Response.OnCycle(period, t => scale * Math.Exp(t), t => V(t, period)));
    }

    /// <summary>
    /// v' = μ eⁿ, where n is an Ornstein–Uhlenbeck process of variance σ² and correlation time τ. The count is the
    /// integral of that rate, so its variance grows at 2μ²τ e^(σ²) Σ σ^2k/(k k!).
    /// </summary>
    public static KnownResponse SlowInput(Sampler random)
    {
        double mu = random.LogUniform(0.5, 5);
        double tau = Sampler.Round(random.LogUniform(0.3, 100) / mu);
        double sd = random.LogUniform(0.003, random.Mild ? 0.05 : 0.6);
        double series = Enumerable.Range(1, 20).Sum(k => Math.Pow(sd, 2 * k) / (k * SpecialFunctions.Factorial(k)));
        double gain = Math.Exp(sd * sd);
        Problem problem = new(
            [("mu", mu), ("tau", tau), ("sd", sd)],
            [new("v", "mu*exp(n)", 0), new("n", "-n/tau+sd*sqrt(2/tau)*xi", 0)],
            Answer.OfCount(mu * Math.Sqrt(gain), 2 * mu * mu * tau * gain * series),
            PerfectIntegrator.Step(mu)
        )
        {
            Resets = [PerfectIntegrator.Reset(random)],
        };
        return new(problem, 1 / mu, new Response(Math.Tau, 0, 0, 0)) { IsNoiseStrong = gain * series > sd * sd / 0.9 };
    }

    /// <summary>
    /// A spiral x = x₀ e^(at) cos t, whose first turn misses the reset at x = 1 by a margin. The noise enters y, so
    /// x is smooth, and the first turn reaches the reset if its peak, a normal deviate, exceeds the margin.
    /// </summary>
    public static KnownResponse NearMiss(Sampler random, double deviations)
    {
        double a = random.Uniform(0.05, 0.15);
        double margin = random.LogUniform(random.Mild ? 0.05 : 0.005, 0.15);
        double peak = Math.Tau + Math.Atan(a);
        double start = Sampler.Round((1 - margin) / (Math.Exp(a * peak) * Math.Cos(peak)));
        double X(double t) => start * Math.Exp(a * t) * Math.Cos(t);
        double period = Bisection.FindRoot(t => X(t) - 1, peak + Math.PI, peak + Math.Tau, 1e-12, 200);
        double speed = start * Math.Exp(a * period) * (a * Math.Cos(period) - Math.Sin(period));

        // Of x at a time, under noise of unit intensity.
        double Variance(double time) =>
            Integrate.OnClosedInterval(t => Math.Pow(Math.Exp(a * t) * Math.Sin(t), 2), 0, time);
        double s = Sampler.Round((1 - X(peak)) / deviations / Math.Sqrt(Variance(peak)));
        double early = SpecialFunctions.Erfc(deviations / Math.Sqrt(2)) / 2;
        double mean = period - early * (period - peak);
        double jitter = s * s * Variance(period) / (speed * speed);
        double variance = jitter + early * (1 - early) * Math.Pow(period - peak, 2);
        Problem problem = new(
            [("a", a), ("x0", start), ("s", s)],
            [new("x", "a*x-y", start), new("y", "x+a*y+s*xi", 0)],
            Answer.OfCount(1 / mean, variance / Math.Pow(mean, 3)),
            Step: 0.01
        )
        {
            Resets = [new(1, "1", ("x", "x0"), ("y", "0"))],
        };
        double Z(double t) => Math.Tau / period * Math.Exp(a * (period - t)) * Math.Cos(period - t) / speed;
        return new(problem, period, Response.OnCycle(period, Z, X)) { IsNoiseStrong = variance > jitter / 0.9 };
    }
}
