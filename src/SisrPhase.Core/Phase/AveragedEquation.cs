using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;
using SisrPhase.Escape;
using SisrPhase.Model;

namespace SisrPhase.Phase;

/// <summary>dφ = μ (Δ + Γ(φ)) dt + √Q dW: Eq. (7) with Γ_p and Q = D_e, or Eq. (9) with Γ_d, Δ = 0 and Q = 2 D_e.</summary>
public sealed class AveragedEquation
{
    /// <summary>Densities are given at the centres of this many equal cells of (−π, π].</summary>
    public const int Cells = 256;

    private const double Width = Math.Tau / Cells;

    private readonly CouplingFunction coupling;
    private readonly double mu;
    private readonly double detuning;
    private readonly double intensity;

    /// <summary>Takes Γ, μ, Δ and the noise intensity Q.</summary>
    /// <exception cref="ParameterException">A value is outside its range.</exception>
    public AveragedEquation(CouplingFunction coupling, double mu, double detuning, double intensity)
    {
        this.coupling = coupling;
        this.mu = Limit.Mu.Check(mu);
        this.detuning = Limit.Detuning.Check(detuning);

        // The floor keeps the densities defined without noise. It is far below what the cells resolve.
        this.intensity = Math.Max(2 * Limit.Diffusion.Check(intensity / 2), 1e-12);
    }

    /// <summary>The phase at the centre of a cell.</summary>
    public static double CellCentre(int cell) => -Math.PI + ((cell + 0.5) * Width);

    /// <summary>Its fixed points without noise. A negative μ swaps those of Γ that attract with those that repel.</summary>
    internal IReadOnlyList<LockedState> LockedStates() =>
        [.. coupling.LockedStates(detuning).Select(state => mu < 0 ? state with { Slope = -state.Slope } : state)];

    /// <summary>The noiseless solution at equally spaced times from 0 to the duration.</summary>
    public double[] Noiseless(double start, double duration, int intervals)
    {
        // Steps of a tenth of the relaxation time leave an error of about 1e-6.
        double rate = Math.Abs(mu) * (Math.Abs(detuning) + coupling.Derivative().Maximum().Value);
        int refinement = (int)Math.Clamp(Math.Ceiling(10 * rate * Limit.Duration.Check(duration) / intervals), 1, 1e6);
        double[] path = new double[intervals + 1];
        path[0] = start;
        for (int i = 0; i < intervals; i++)
        {
            path[i + 1] = RungeKutta.FourthOrder(path[i], 0, duration / intervals, refinement + 1, (_, phase) => mu * (detuning + coupling.At(phase)))[^1];
        }

        return path;
    }

    /// <summary>The density that the Fokker–Planck equation settles on.</summary>
    public double[] StationaryDensity()
    {
        // p(φ) ∝ ∫ exp(V(φ) − V(ψ)) dψ over the turn after φ, with V′ = 2 μ (Δ + Γ)/Q.
        double[] potential = Potential(2 * Cells);
        double top = Enumerable.Range(0, Cells).Max(i => potential[i] - potential[i..(i + Cells + 1)].Min());
        double[] density = new double[Cells];
        for (int i = 0; i < Cells; i++)
        {
            for (int j = i; j < i + Cells; j++)
            {
                double low = Math.Min(potential[j], potential[j + 1]);
                density[i] += Math.Exp(potential[i] - low - top) / ScharfetterGummel.Rate(-Math.Abs(potential[j + 1] - potential[j]));
            }
        }

        double total = density.Sum() * Width;
        return [.. density.Select(p => p / total)];
    }

    /// <summary>The long-run mean of dφ/dt, with noise.</summary>
    public double MeanDrift() => StationaryDensity().Select((p, i) => p * Width * mu * (detuning + coupling.At(CellCentre(i)))).Sum();

    /// <summary>The density averaged over a window of time, for phases that are uniform at t = 0.</summary>
    public double[] EvolvedDensity(double from, double to)
    {
        // Scharfetter–Gummel fluxes keep the density positive. Implicit Euler steps, extrapolated, are second order.
        double[] potential = Potential(Cells);
        Matrix<double> generator = Matrix<double>.Build.Dense(Cells, Cells);
        for (int i = 0; i < Cells; i++)
        {
            int next = (i + 1) % Cells;
            double rise = potential[i + 1] - potential[i];
            foreach ((int source, int target, double rate) in new[] { (i, next, ScharfetterGummel.Rate(-rise)), (next, i, ScharfetterGummel.Rate(rise)) })
            {
                generator[target, source] += rate * intensity / (2 * Width * Width);
                generator[source, source] -= rate * intensity / (2 * Width * Width);
            }
        }

        Vector<double> Window(int steps)
        {
            Vector<double> start = Evolve(generator, Vector<double>.Build.Dense(Cells, 1 / Math.Tau), from, steps).Last();
            return Evolve(generator, start, to - from, steps).Aggregate((sum, p) => sum + p) / steps;
        }

        return [.. ((2 * Window(200)) - Window(100)).Select(p => Math.Max(p, 0))];
    }

    private static IEnumerable<Vector<double>> Evolve(Matrix<double> generator, Vector<double> density, double time, int steps)
    {
        var solver = (Matrix<double>.Build.DenseIdentity(Cells) - (generator * (time / steps))).LU();
        for (int step = 0; step < steps; step++)
        {
            yield return density = solver.Solve(density);
        }
    }

    // V at the centres of the cells, continued past one turn.
    private double[] Potential(int lastCell)
    {
        CouplingFunction integral = coupling.Integral();
        double tilt = detuning + coupling.Mean;
        return [.. Enumerable.Range(0, lastCell + 1).Select(CellCentre).Select(phase => 2 * mu * ((tilt * phase) + integral.At(phase)) / intensity)];
    }
}
