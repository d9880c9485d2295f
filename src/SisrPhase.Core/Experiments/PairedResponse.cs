using System.Numerics;
using SisrPhase.Equations;
using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>What a <see cref="PairedResponse"/> would otherwise choose for itself.</summary>
public sealed record PairedOptions
{
    /// <summary>δ. Half of the pairs get half of it.</summary>
    public double? Kick { get; init; }

    /// <summary>The number of kicks, each to two copies of a path.</summary>
    public int? Pairs { get; init; }

    /// <summary>Unless their number is given, pairs are added until Δ_c has this relative error.</summary>
    public double TargetError { get; init; } = UsualError;

    internal const double UsualError = 0.015;

    internal bool SharesNoise { get; init; } = true;

    internal double MostWork => TargetError < UsualError ? Budget.ForTarget : Budget.ForMeasurement;
}

/// <summary>
/// Z(θ) of a noisy oscillator in any dimension, with θ = 0 at the spike. Two copies of a stationary path are kicked by
/// ±δ, and run under the same noise. Their spike counts differ on average by (2δ/2π) Σ_n Z_n exp(−i n ω_e t − n² D_e t/2).
/// </summary>
public sealed class PairedResponse
{
    /// <summary>In periods.</summary>
    internal const double ShortestWait = 0.5;

    // The first kick that is tried, as a share of its variable's range.
    private const double FirstKick = 0.02;

    // Beyond the first CV of the intervals a phase model is rough, and beyond the second no harmonic lasts for a period.
    private const double RoughVariation = 0.25;
    private const double MostVariation = 0.45;

    // A harmonic is resolved if its error is below this share of the first one's size, and if it has lost no more than
    // this of its logarithm in the middle of the fit. Beyond that, the law of its damping matters too much.
    private const double ResolvedShare = 0.1;
    private const double MostDamping = 2.5;

    // On a limit cycle, the first wait leaves this share of a displacement.
    private const double RelaxedShare = 0.05;

    private readonly KickSearch search;

    /// <summary>Measures the input variable's Z in the full model, with the settings' stepper, step and seeds.</summary>
    /// <exception cref="NoAnswerException">The system does not fire steadily.</exception>
    public PairedResponse(RunSettings settings, PairedOptions options, Runner runner)
        : this(runner.Resolve(settings), runner.Resolve(settings.Problem).Input, options, runner) { }

    internal PairedResponse(RunSettings settings, int variable, PairedOptions options, Runner runner)
    {
        Problem problem = settings.Problem;
        if (WhyNot(settings, runner) is { } refusal)
        {
            throw new NoAnswerException(refusal);
        }

        FreeRun free = Calibration(settings, runner);
        Rhythm rhythm = free.Rhythm.Value;
        OdeDynamics dynamics = DynamicsOf(runner.Resolve(Problem.Of(problem.Equations, problem.Choices)), variable, settings.Step ?? free.Step);
        Seed seed = new Seed(settings.CalibrationSeed ?? settings.Seed).Child("paired").Child(variable);
        double[][] orbit = MeanOrbit.Of(dynamics, Math.Tau / rhythm.Frequency, seed.Child("orbit"), runner);
        double range = Math.Max(orbit[variable].Max() - orbit[variable].Min(), 1e-3 * orbit[variable].Max(Math.Abs));
        var first = new KickPlan(dynamics, rhythm, FirstKick * (range > 0 ? range : 1), FirstWait(problem)) { SharesNoise = options.SharesNoise };
        search = new KickSearch(first, Checked(options), seed, runner);

        PeriodVariation = free.PeriodVariation;
        int resolved = Enumerable.Range(2, search.Fit.Harmonics - 1).TakeWhile(IsResolved).Count() + 1;
        Measured = new MeasuredPhase(
            MeasuredPhase.SubjectOf(problem),
            variable,
            free.Frequency!.Value,
            free.Diffusion!.Value,
            search.Fit.Coefficients[..(resolved + 1)],
            orbit,
            WarningLists.Found([.. free.WarningsAsCalibration, CheckRegularity(VariationOf(free)), .. search.Warnings])
        );
    }

    /// <summary>What a phase model is built on.</summary>
    public MeasuredPhase Measured { get; }

    /// <summary>Δ_c = |Z_1|.</summary>
    public Estimate CriticalDetuning => search.Fit.Of(z => z[1].Magnitude);

    /// <summary>⟨Z⟩.</summary>
    public Estimate Mean => search.Fit.Of(z => z[0].Real);

    /// <summary>The CV of the intervals.</summary>
    public Estimate? PeriodVariation { get; }

    /// <summary>The larger of the two kicks.</summary>
    public double Kick => search.Kicks.Plan.Kick;

    /// <summary>The time after a kick that was left to the amplitude.</summary>
    public double Wait => search.Kicks.Plan.Wait * search.Kicks.Plan.Period;

    /// <summary>The number of kicks that the result rests on.</summary>
    public long Pairs => search.Kicks.Pairs;

    /// <summary>The harmonics that it resolved, from Z_0 on.</summary>
    public IEnumerable<(Estimate Real, Estimate Imaginary)> Harmonics =>
        Measured.Harmonics.Select((_, n) => (search.Fit.Of(z => z[n].Real), search.Fit.Of(z => z[n].Imaginary)));

    /// <summary>The mean shift of the phase over δ against the time since the kick, and the fit where it was made.</summary>
    public IEnumerable<(double Time, double Response, double? Fit)> Decay
    {
        get
        {
            const int merged = 4;
            KickSums total = KickSums.Of(search.Kicks.Groups);
            double end = Wait + (KickPlan.Window * search.Kicks.Plan.Period);
            return from bins in Enumerable.Range(0, total.Spikes.Length).Chunk(merged)
                let time = bins.Average(search.Fit.TimeOf)
                let spikes = bins.Sum(bin => total.Spikes[bin])
                where spikes > 0
                select (time, bins.Sum(bin => total.Responses[bin]) / spikes, time >= Wait && time <= end ? search.Fit.At(time) : (double?)null);
        }
    }

    /// <summary>Z(θ), from the harmonics that it resolved.</summary>
    public Estimate SensitivityAt(double phase) => search.Fit.Of(z => new CouplingFunction(z[..Measured.Harmonics.Count]).At(phase));

    /// <summary>Why the system's spikes have no such phase, or null. Asking takes a free run.</summary>
    internal static Warning? WhyNot(RunSettings settings, Runner runner)
    {
        if (settings.Problem.DependsOnTime)
        {
            return Warning.Refusal("The equations depend on t, so they have no steady rhythm to kick.", $"Give {Means.HeldTime}.");
        }

        FreeRun free = Calibration(settings, runner);
        if (free.Rhythm.Refusal is not null || free.Diagnostics.Any(warning => warning.Code is "few_spikes" or "at_rest"))
        {
            return Warning.Refusal("The system does not keep firing, so it has no phase to measure.", $"Look at it with {Means.Trace}.");
        }

        double variation = VariationOf(free);
        bool isUneven = settings.Problem.IsNoiseless && variation > 0.01;
        return variation > MostVariation || isUneven
            ? Warning.Refusal(
                Invariant($"The intervals between spikes vary by {variation:0%}, which is too irregular for a phase."),
                $"Rely on {Means.FullModel}. For bursts, count one spike in each with {Means.SpikeVariable}, {Means.Levels}."
            )
            : null;
    }

    private static FreeRun Calibration(RunSettings settings, Runner runner) => runner.Free(settings.Calibration(settings.Step));

    private static double VariationOf(FreeRun free) => free.PeriodVariation?.Value ?? 0;

    private static PairedOptions Checked(PairedOptions options)
    {
        Limit.TargetError.Check(options.TargetError);
        new Limit("pairs", 1024, 1e9).Check(options.Pairs ?? 1024);
        new Limit(Limit.Kick.Name, 1e-30, 1e30).Check(options.Kick ?? 1);
        return options;
    }

    // The free run has checked its step. One without noise took none, and the guess is then halved.
    private static OdeDynamics DynamicsOf(Problem problem, int variable, double? step)
    {
        var usual = (OdeDynamics)problem.DrivenDynamics(step);
        return new OdeDynamics(usual.System, usual.Stepper, [variable], usual.Rule, usual.Reader, usual.Advice)
        {
            GivenStep = step ?? usual.ScheduleFor(0).Step / 2,
            Time = usual.Time,
        };
    }

    private static double FirstWait(Problem problem) =>
        !problem.Portrait.IsCycleHybrid && problem.Portrait.Cycle.OrNull is { Contraction: > 0 } cycle
            ? Math.Log(RelaxedShare) / Math.Log(cycle.Contraction)
            : 0;

    private static Warning? CheckRegularity(double variation) =>
        variation > RoughVariation
            ? new Warning(
                "irregular_firing",
                Invariant($"The period varies by {variation:0%}, so a phase that diffuses evenly describes the spikes only roughly."),
                $"Rely on {Means.FullModel}."
            )
            : null;

    private bool IsResolved(int harmonic)
    {
        KickPlan plan = search.Kicks.Plan;
        double damping = harmonic * harmonic * plan.Rhythm.Diffusion * (plan.Wait + (KickPlan.Window / 2)) * plan.Period / 2;
        return damping <= MostDamping && search.Fit.ErrorOf(harmonic) <= ResolvedShare * search.Size;
    }
}
