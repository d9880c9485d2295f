using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;
using SisrPhase.Escape;
using SisrPhase.Model;
using Complex = System.Numerics.Complex;

namespace SisrPhase.Phase;

/// <summary>
/// dφ = μ (Δ + Γ(φ)) dt + √Q dW: Eq. (7) with Γ_p and Q = D_e, or Eq. (9) with Γ_d, Δ = 0 and Q = 2 D_e.
/// </summary>
public sealed class AveragedEquation
{
    /// <summary>Densities are given at the centres of this many equal cells of (−π, π].</summary>
    public const int Cells = 256;

    private const double Width = Math.Tau / Cells;

    // A floor on Q keeps the densities defined without noise. It is far below what the cells resolve.
    private const double LeastIntensity = 1e-12;

    // Runge–Kutta steps of a tenth of the relaxation time leave an error of about 1e-6.
    private const double StepsPerRelaxation = 10;
    private const double MostStepsPerInterval = 1e6;
    private const int EulerSteps = 100;

    // A density with more than this probability in one cell is too narrow for the cells to resolve.
    private const double MostInOneCell = 0.25;

    private readonly CouplingFunction coupling;
    private readonly double mu;
    private readonly double detuning;
    private readonly double intensity;

    /// <summary>Takes Γ, μ, Δ and the noise intensity Q.</summary>
    /// <exception cref="ParameterException">A value is outside its range.</exception>
    public AveragedEquation(CouplingFunction coupling, double mu, double detuning, double intensity)
    {
        this.coupling = coupling;
        this.mu = Limit.Mu.InAnyUnits.Check(mu);
        this.detuning = Limit.Detuning.InAnyUnits.Check(detuning);

        double floor = LeastIntensity * Math.Min(Rate, 1);
        this.intensity = Math.Max(2 * Limit.Diffusion.InAnyUnits.Check(intensity / 2), floor);
    }

    /// <summary>
    /// D_c g(φ) of a noise that a pair shares. Q is then larger by 2 D_c (g(0) − g(φ)), in Itô's sense.
    /// </summary>
    internal CouplingFunction? SharedNoise { get; init; }

    // Q in each cell.
    private double[] Intensities => field ??= [.. Enumerable.Range(0, Cells).Select(CellCentre).Select(IntensityAt)];

    // Scales the floor on Q down where φ moves very slowly in the system's own units of time.
    private double Rate => Math.Max(1e3 * Math.Abs(mu * coupling.Maximum().Value), 1e-30);

    /// <summary>The phase at the centre of a cell.</summary>
    public static double CellCentre(int cell) => -Math.PI + ((cell + 0.5) * Width);

    /// <summary>
    /// Its fixed points without noise. A negative μ swaps those of Γ that attract with those that repel.
    /// </summary>
    internal IReadOnlyList<LockedState> LockedStates() =>
        [.. coupling.LockedStates(detuning).Select(state => mu < 0 ? state with { Slope = -state.Slope } : state)];

    /// <summary>The noiseless solution at equally spaced times from 0 to the duration.</summary>
    public double[] Noiseless(double start, double duration, int intervals)
    {
        double rate = Math.Abs(mu) * (Math.Abs(detuning) + coupling.Derivative().Maximum().Value);
        double steps = Math.Ceiling(StepsPerRelaxation * rate * Limit.Duration.InAnyUnits.Check(duration) / intervals);
        int refinement = (int)Math.Clamp(steps, 1, MostStepsPerInterval);
        double Velocity(double time, double phase) => mu * (detuning + coupling.At(phase));
        double[] path = new double[intervals + 1];
        path[0] = start;
        for (int i = 0; i < intervals; i++)
        {
            path[i + 1] = RungeKutta.FourthOrder(path[i], 0, duration / intervals, refinement + 1, Velocity)[^1];
        }

        return path;
    }

    /// <summary>The density that the Fokker–Planck equation settles on.</summary>
    public double[] StationaryDensity()
    {
        // The equation for Q p is that of a constant Q.
        double[] density = [.. Unnormalised().Density.Zip(Intensities, (p, own) => p * (intensity / own))];
        double total = density.Sum() * Width;
        return [.. density.Select(p => p / total)];
    }

    /// <summary>The long-run mean of dφ/dt, with noise.</summary>
    public double MeanDrift()
    {
        double[] density = StationaryDensity();
        if (density.Max() * Width < MostInOneCell)
        {
            return density.Select((p, i) => p * Width * mu * (detuning + coupling.At(CellCentre(i)))).Sum();
        }

        // The cells do not resolve so narrow a peak, but the flux needs only the barrier that they have to cross.
        (double[] unscaled, double top) = Unnormalised();
        double[] potential = Potential(Cells);
        double imbalance = Math.Exp(-top) - Math.Exp(potential[0] - potential[^1] - top);
        return Math.PI * intensity * imbalance / (unscaled.Sum() * Width * Width);
    }

    /// <summary>The density averaged over a window of time, for phases that are uniform at t = 0.</summary>
    public double[] EvolvedDensity(double from, double to)
    {
        // Implicit Euler steps, extrapolated, are second order.
        Matrix<double> generator = Generator();
        Vector<double> Window(int steps)
        {
            Vector<double> uniform = Vector<double>.Build.Dense(Cells, 1 / Math.Tau);
            Vector<double> start = Evolve(generator, uniform, from, steps).Last();
            return Evolve(generator, start, to - from, steps).Aggregate((sum, p) => sum + p) / steps;
        }

        return [.. ((2 * Window(2 * EulerSteps)) - Window(EulerSteps)).Select(p => Math.Max(p, 0))];
    }

    /// <summary>⟨e^(iφ)⟩ in the long run.</summary>
    internal Complex MeanPhasor() =>
        StationaryDensity()
            .Select((density, cell) => Complex.FromPolarCoordinates(density * Width, CellCentre(cell)))
            .Aggregate(Complex.Add);

    private static IEnumerable<Vector<double>> Evolve(
        Matrix<double> generator,
        Vector<double> density,
        double time,
        int steps
    )
    {
        var solver = (Matrix<double>.Build.DenseIdentity(Cells) - (generator * (time / steps))).LU();
        for (int step = 0; step < steps; step++)
        {
            density = solver.Solve(density);
            yield return density;
        }
    }

    // The stationary density before normalisation, divided by e^Top so that it cannot overflow.
    private (double[] Density, double Top) Unnormalised()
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
                double rise = Math.Abs(potential[j + 1] - potential[j]);
                density[i] += Math.Exp(potential[i] - low - top) / ScharfetterGummel.Rate(-rise);
            }
        }

        return (density, top);
    }

    // The Fokker–Planck operator as hops between cells. Scharfetter–Gummel rates keep the density positive.
    private Matrix<double> Generator()
    {
        Matrix<double> generator = Matrix<double>.Build.Dense(Cells, Cells);
        void AddHop(int source, int target, double climb)
        {
            double rate = ScharfetterGummel.Rate(climb) * Intensities[source] / (2 * Width * Width);
            generator[target, source] += rate;
            generator[source, source] -= rate;
        }

        double[] potential = Potential(Cells);
        for (int cell = 0; cell < Cells; cell++)
        {
            int next = (cell + 1) % Cells;
            double rise = potential[cell + 1] - potential[cell];
            AddHop(cell, next, -rise);
            AddHop(next, cell, rise);
        }

        return generator;
    }

    private double IntensityAt(double phase) =>
        SharedNoise is { } shared ? intensity + (2 * Math.Max(shared.At(0) - shared.At(phase), 0)) : intensity;

    // Gauss's rule with two points between each centre and the next.
    private double[] PotentialUnderSharedNoise(int lastCell)
    {
        double offset = Width / Math.Sqrt(12);
        double Slope(double phase) => 2 * mu * (detuning + coupling.At(phase)) / IntensityAt(phase);
        double[] potential = new double[lastCell + 1];
        for (int cell = 0; cell < lastCell; cell++)
        {
            double edge = CellCentre(cell) + (Width / 2);
            potential[cell + 1] = potential[cell] + (Width * (Slope(edge - offset) + Slope(edge + offset)) / 2);
        }

        return potential;
    }

    // V at the centres of the cells, continued past one turn.
    private double[] Potential(int lastCell)
    {
        if (SharedNoise is not null)
        {
            return PotentialUnderSharedNoise(lastCell);
        }

        CouplingFunction integral = coupling.Integral();
        double tilt = detuning + coupling.Mean;
        double At(double phase) => 2 * mu * ((tilt * phase) + integral.At(phase)) / intensity;
        return [.. Enumerable.Range(0, lastCell + 1).Select(CellCentre).Select(At)];
    }
}
