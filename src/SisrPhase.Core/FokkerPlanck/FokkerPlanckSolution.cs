using System.Numerics;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.FokkerPlanck;

/// <summary>One cell of a solution. x is the variable in which spikes are counted, and y the other.</summary>
/// <param name="X">Its centre in x.</param>
/// <param name="Y">Its centre in y.</param>
/// <param name="Area">The density times this is its probability.</param>
/// <param name="Density">The stationary density.</param>
/// <param name="Phase">The mean-return-time phase Θ, from 0 to 2π.</param>
/// <param name="Sensitivity">∂Θ/∂x and ∂Θ/∂y.</param>
/// <param name="AsymptoticPhase">The angle of the slowest oscillating eigenfunction, if there is one.</param>
/// <param name="Drift">The rates of x and y without noise.</param>
public sealed record PlanePoint(
    double X,
    double Y,
    double Area,
    double Density,
    double Phase,
    (double X, double Y) Sensitivity,
    double? AsymptoticPhase,
    (double X, double Y) Drift
);

/// <summary>
/// A planar system's rhythm and phase from its Fokker–Planck equation, with no sampling and no small ε.
/// </summary>
/// <remarks>
/// It keeps only numbers. The plane and the curves are solved for anew each time that they are asked for.
/// </remarks>
public sealed partial class FokkerPlanckSolution
{
    // The interspike density is refined until its error is below this share of its peak, or the grid this large.
    private const double SureDensity = 0.015;
    private const double MostDensityCells = 65_000;

    // The eigenvalue and the density are smooth, and need fewer grids than a count of spikes.
    private const int GridsInBulk = 4;

    // The finest grid takes 3 GB, so a sweep on many cores must not solve on all at once.
    private static readonly SemaphoreSlim Room = new(
        (int)Math.Max(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 3e9, 1)
    );

    private readonly PlanarDiffusion diffusion;
    private readonly GridPlan plan;
    private readonly ParallelOptions parallel;
    private readonly Refinement grids;

    private FokkerPlanckSolution(PlanarDiffusion diffusion, GridPlan plan, Refinement grids, ParallelOptions parallel)
    {
        (this.diffusion, this.plan, this.grids, this.parallel) = (diffusion, plan, grids, parallel);

        // The CV takes factors of its own. The fourth grid is still cheap, and beyond it the last but one will do.
        int ofIntervals = Math.Max(grids.Count - 2, Math.Min(grids.Count - 1, Refinement.FewestGrids));
        PeriodVariation = new Intervals(Chain(Refinement.CellsOf(ofIntervals)), parallel).Variation;
    }

    /// <summary>ω_e: 2π times the rate of spikes.</summary>
    public double Frequency => grids.Last.Frequency;

    /// <summary>A bound on its error, from the last grids.</summary>
    public double FrequencyError => grids.Frequency.Error;

    /// <summary>D_e: (2π)² times the growth rate of the spike count's variance.</summary>
    public double Diffusion => grids.Last.Diffusion;

    /// <summary>A bound on its error.</summary>
    public double DiffusionError => grids.Diffusion.Error;

    /// <summary>The coefficient of variation of the interval between spikes.</summary>
    public double PeriodVariation { get; }

    /// <summary>The oscillating eigenvalue that decays most slowly. Null if the grids agree on none.</summary>
    public Complex? Eigenvalue => grids.Eigenvalue;

    /// <summary>Z and the waveform of the input variable, as means over the stationary state at each phase.</summary>
    public PhaseProfile Profile => grids.Last.Profile;

    /// <summary>The level that x rises through in a spike.</summary>
    public double Threshold => diffusion.Levels.To;

    /// <summary>The level that it falls to between two.</summary>
    public double Rearm => diffusion.Levels.From;

    /// <summary>The size of the finest grid.</summary>
    public int Cells => grids.Last.Cells;

    /// <summary>Why a result may mislead. Empty where all are sound.</summary>
    public IReadOnlyList<Warning> Diagnostics => WarningLists.Found(LevelWarning, MemoryWarning, ConvergenceWarning);

    /// <summary>Why the <see cref="Profile"/> may mislead. Null if it has converged.</summary>
    public Warning? ProfileWarning =>
        grids.CriticalDetuning.Check.Holds
            ? null
            : new Warning(
                WarningCode.GridNotConverged,
                $"The Fokker–Planck solver does not resolve Z: delta_c may be off by {grids.CriticalDetuning}.",
                $"Use {SettingNames.FullModel} for the effect of an input."
            );

    internal double SpikePhase => diffusion.SpikePhase;

    private bool IsShortOfMemory { get; init; }

    private Warning? LevelWarning =>
        diffusion.LevelWarning is { } unclear
            ? new Warning(
                unclear.Kind,
                $"{unclear.Message} So omega_e, D_e, the CV and the mean-return-time phase depend on the levels. "
                    + "The eigenvalue and the density do not.",
                $"If other levels are meant, give {SettingNames.Levels}."
            )
            : null;

    private Warning? MemoryWarning =>
        IsShortOfMemory
            ? new Warning(
                WarningCode.ShortOfMemory,
                $"There is no memory for a finer grid than one of {Cells} cells.",
                $"Use more memory, or fewer threads in a sweep."
            )
            : null;

    private Warning? ConvergenceWarning =>
        !grids.Frequency.Check.Holds || !grids.Diffusion.Check.Holds
            ? new Warning(
                WarningCode.GridNotConverged,
                $"The Fokker–Planck solver has not quite converged: {grids}.",
                $"Compare with {SettingNames.Simulation}."
            )
            : null;

    /// <summary>The density and the phases, on a grid that is fine enough for them. y runs fastest.</summary>
    public IReadOnlyList<PlanePoint> Plane()
    {
        SpikingChain chain = Chain(grids.EnoughCells);
        PlaneGrid grid = chain.Grid;
        var phases = new PhaseField(chain, diffusion.SpikePhase);
        double[]? asymptotic =
            Eigenvalue is { } known && Spectra.Oscillation(chain, known) is { } mode
                ? phases.Aligned(mode.Function())
                : null;

        PlanePoint At(double mass, int cell)
        {
            (double x, double y) = grid.PointAt(cell);
            (double phase, double byX, double byY) = phases.At(cell);
            Coefficients at = diffusion.InSystem(x, y);
            double area = grid.AreaOf(cell);
            return new PlanePoint(
                x,
                y,
                area,
                Math.Max(mass, 0) / area,
                phase,
                (byX, byY),
                asymptotic?[cell],
                (at.DriftX, at.DriftY)
            );
        }

        return [.. chain.Masses.Select(At)];
    }

    /// <summary>The density of the interval between spikes.</summary>
    public Curve IntervalDensity()
    {
        // A narrow density has high harmonics, which upwinding damps along an axis that has no noise.
        Coefficients at = diffusion.At(plan.Peak.X, plan.Peak.Y);
        double leaning = (at.NoiseX, at.NoiseY) switch
        {
            (_, 0) => 0.5,
            (0, _) => 2,
            _ => 1,
        };
        (double cells, double lean) = (grids.EnoughCells, leaning);
        Curve density = IntervalDensity(cells, lean);
        while (
            density.Error > SureDensity
            && 2 * cells < (IsShortOfMemory ? Refinement.CellsOf(grids.Count - 1) : MostDensityCells)
        )
        {
            (cells, lean) = (2 * cells, lean * leaning);
            density = IntervalDensity(cells, lean);
        }

        return density;
    }

    /// <summary>
    /// The power spectra of the spike train and of x, as S(ω) = ∫ C(t) e^(iωt) dt over all times. The first is that of
    /// a simulation's spike trains.
    /// </summary>
    public (Curve OfSpikes, Curve OfX) Spectrum()
    {
        // An irregular neuron's short intervals lie far above its mean rate.
        SpikingChain chain = Chain(grids.EnoughCells);
        double highest = Math.Max(Frequency / Math.Max(1 - (1.3 * PeriodVariation), 0.25), Eigenvalue?.Imaginary ?? 0);
        return (Spectra.OfSpikes(chain, highest), Spectra.OfX(chain, highest));
    }

    internal static Answer<FokkerPlanckSolution> Solve(PlanarDiffusion diffusion, ParallelOptions parallel) =>
        Solve(diffusion, Refinement.MostGrids, parallel);

    /// <summary>With the levels moved to the quartiles of x, which every stationary density passes.</summary>
    internal static Answer<FokkerPlanckSolution> SolveInBulk(PlanarDiffusion diffusion, ParallelOptions parallel) =>
        DomainSearch
            .Plan(diffusion, parallel)
            .Then(plan => Solve(diffusion with { Levels = plan.Bulk, LevelWarning = null }, GridsInBulk, parallel));

    private static Answer<FokkerPlanckSolution> Solve(PlanarDiffusion diffusion, int most, ParallelOptions parallel)
    {
        Room.Wait(parallel.CancellationToken);
        try
        {
            return DomainSearch
                .Plan(diffusion, parallel)
                .Then(plan =>
                    plan.HasSpikes
                        ? WithinMemory(diffusion, plan, most, parallel)
                        : Answer<FokkerPlanckSolution>.None(
                            "There are no spikes to count: the system spends less than 1e-8 of its time beyond the "
                                + "threshold, or below the rearm level."
                        )
                );
        }
        catch (OutOfMemoryException)
        {
            return Answer<FokkerPlanckSolution>.None(
                "There is too little memory for the Fokker–Planck solver's coarsest grids.",
                $"Use {SettingNames.Simulation}."
            );
        }
        finally
        {
            Room.Release();
        }
    }

    // Where a grid or what follows from it does not fit, it starts again with one grid fewer.
    private static Answer<FokkerPlanckSolution> WithinMemory(
        PlanarDiffusion diffusion,
        GridPlan plan,
        int most,
        ParallelOptions parallel
    )
    {
        for (int attempts = 0; ; attempts++)
        {
            var grids = new Refinement();
            try
            {
                grids.Run(diffusion, plan, most, parallel);
                most = grids.Count - 1;
                return Concluded(diffusion, plan, grids, parallel, isShortOfMemory: attempts > 0);
            }
            catch (OutOfMemoryException) when (Math.Min(most, grids.Count) >= Refinement.FewestGrids)
            {
                most = Math.Min(most, grids.Count);
                GC.Collect();
            }
        }
    }

    private static Answer<FokkerPlanckSolution> Concluded(
        PlanarDiffusion diffusion,
        GridPlan plan,
        Refinement grids,
        ParallelOptions parallel,
        bool isShortOfMemory
    )
    {
        string cause = isShortOfMemory
            ? "There is no memory for a finer grid."
            : "The noise may be too weak for it, or spikes too rare.";
        return grids.HasRhythm
            ? new(new FokkerPlanckSolution(diffusion, plan, grids, parallel) { IsShortOfMemory = isShortOfMemory })
            : Answer<FokkerPlanckSolution>.None(
                $"The Fokker–Planck solver's count of spikes does not converge here: {grids}. {cause}",
                $"Use {SettingNames.Kinetic} or {SettingNames.Simulation}."
            );
    }

    // An error in the rate moves the whole density.
    private Curve IntervalDensity(double cells, double lean)
    {
        SpikingChain chain = Chain(cells, lean);
        double shift = Math.Abs((Math.Tau * chain.Rate / Frequency) - 1) / PeriodVariation;
        Curve density = new Intervals(chain, parallel).Density();
        return density with { Error = density.Error + shift };
    }

    private SpikingChain Chain(double cells, double lean = 1)
    {
        // The last grid's factors are garbage by now, and as large as these.
        GC.Collect();
        return new SpikingChain(plan.Grid(diffusion, cells, lean), plan.Peak, parallel);
    }
}
