using MathNet.Numerics;
using SisrPhase.Equations;
using SisrPhase.Experiments.Reduction;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>What a <see cref="PairedResponse"/> would otherwise choose for itself.</summary>
public sealed record PairedOptions
{
    /// <summary>The larger kick, which checks that half of it is small enough.</summary>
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
/// ±δ, and run under the same noise. The mean time of a later spike tells the state's phase Θ, and the difference
/// between the copies tells ∂Θ/∂y. This Θ is the mean-return-time phase, as in the Fokker–Planck solver.
/// </summary>
public sealed class PairedResponse
{
    // The first kick that is tried, as a share of its variable's range.
    private const double FirstKick = 0.02;

    // Beyond this CV of the intervals a phase means nothing.
    private const double MostVariation = 0.6;

    // The phase is fitted to at most so many variables. The mean orbit has so many cells.
    private const int MostVariables = 10;
    private const int OrbitCells = 256;

    // A measured memory of 1 would be a wait without end.
    private const double LongestMemory = 0.999;

    // An amplitude is slow if it outlasts a period, and the phase meanwhile gains more than this variance.
    private const double SlowSpread = 1;

    // Z is read at so many phases on either side of the spike, up to a quarter turn.
    private const int PhasesBesideSpike = 16;

    private readonly KickSearch search;

    // The jump of the kicked variable at the spike, if that variable has noise. Otherwise 0.
    private readonly double noisyJump;

    /// <summary>
    /// Measures the input variable's Z in the full model, with the settings' stepper, step and seeds.
    /// </summary>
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

        FreeTrial free = Calibration.Of(settings, settings.Step, runner);
        Rhythm rhythm = free.Rhythm.Value;
        OdeDynamics dynamics = DynamicsOf(
            runner.Resolve(Problem.Of(problem.Equations, problem.Choices)),
            variable,
            settings.Step ?? free.Step
        );
        Seed seed = new Seed(settings.CalibrationSeed ?? settings.Seed).Child("paired").Child(variable);
        var plan = new KickPlan(dynamics, rhythm, Kick: 0, Wait: 0) { SharesNoise = options.SharesNoise };
        var states = new FreeStates(plan, PhaseVariables(problem), seed.Child("free"), runner);
        List<Look> sample = states.First.Looks;
        (double low, double high) = (
            sample.Min(look => look.State[variable]),
            sample.Max(look => look.State[variable])
        );
        double range = Math.Max(high - low, 1e-3 * Math.Abs(high));
        double? memory = MemoryOf(problem, states.First, runner.TheoriesOf(problem));
        plan = plan with { Kick = FirstKick * (range > 0 ? range : 1) };
        search = new KickSearch(plan, states, memory, Checked(options), seed, runner);

        noisyJump = NoisyJumpOf(dynamics, variable);
        PeriodVariation = free.Found.Variation;
        int resolved = search.Fit.Resolved;
        Measured = new MeasuredPhase(
            MeasuredPhase.SubjectOf(problem),
            variable,
            free.Frequency!.Value,
            free.Diffusion!.Value,
            search.Fit.Coefficients[..(resolved + 1)],
            MeanOrbit(sample, states.Partition),
            WarningLists.Found([
                .. free.WarningsAsCalibration,
                Regularity.Check(VariationOf(free), rhythm.Frequency, sample),
                CheckAmplitude(memory ?? 0, plan),
                .. search.Warnings,
            ])
        )
        {
            Errors = [.. search.Fit.Errors(resolved + 1)],
        };
        Model = MeasuredPhase.ModelOf(
            [Measured],
            problem.Variables,
            Enumerable.Range(0, problem.Variables.Count),
            spikePhase: 0
        );
    }

    /// <summary>The phase model, with θ = 0 at the spike.</summary>
    public PhaseModel Model { get; }

    /// <summary>The same as plain data, which can be stored.</summary>
    public MeasuredPhase Measured { get; }

    /// <summary>Δ_c = |Z_1|.</summary>
    public Estimate CriticalDetuning => search.Fit.Of(fit => fit.Z[1].Magnitude);

    /// <summary>⟨Z⟩.</summary>
    public Estimate Mean => search.Fit.Of(fit => fit.Z[0].Real);

    /// <summary>The CV of the intervals.</summary>
    public Estimate? PeriodVariation { get; }

    /// <summary>The larger of the two kicks.</summary>
    public double Kick => search.Kicks.Plan.Kick;

    /// <summary>The mean time that was left to the amplitude, from the first spike after a kick.</summary>
    public double Wait => search.Kicks.Plan.Wait * search.Kicks.Plan.Period;

    /// <summary>The number of kicks that the result rests on.</summary>
    public long Pairs => search.Kicks.Pairs;

    /// <summary>The harmonics that it resolved, from Z_0 on.</summary>
    public IEnumerable<(Estimate Real, Estimate Imaginary)> Harmonics =>
        Measured.Harmonics.Select(
            (_, n) => (search.Fit.Of(fit => fit.Z[n].Real), search.Fit.Of(fit => fit.Z[n].Imaginary))
        );

    /// <summary>Z(θ), from the harmonics that it resolved.</summary>
    public Estimate SensitivityAt(double phase) =>
        search.Fit.Of(fit => new CouplingFunction(fit.Z[..Measured.Harmonics.Count]).At(phase));

    /// <summary>
    /// The slope of Γ_d at a phase difference, for coupling by the difference in the kicked variable.
    /// </summary>
    /// <remarks>Its error includes what the size of the kick and the end of the series are shown to do to it.</remarks>
    public Estimate SlopeAt(double phase) => search.SlopeAt(phase).Widened(phase == 0 ? ChangeAcrossLayer() / 2 : 0);

    /// <summary>Why Z or the slopes may mislead. Empty where all are sound.</summary>
    public IReadOnlyList<Warning> Diagnostics => WarningLists.Found([.. Measured.Diagnostics, search.SlopeWarning]);

    /// <summary>Why the system's spikes have no such phase, or null. Asking takes a free run.</summary>
    internal static Warning? WhyNot(RunSettings settings, Runner runner)
    {
        if (settings.Problem.DependsOnTime)
        {
            return Warning.Refusal(
                "The equations depend on t, so they have no steady rhythm to kick.",
                $"Give {SettingNames.HeldTime}."
            );
        }

        FreeTrial free = Calibration.Of(settings, settings.Step, runner);
        if (free.Frequency?.Value < 0)
        {
            return Warning.Refusal(
                "The angle turns backward, but a phase must grow.",
                $"Write the equations for its negative."
            );
        }

        if (
            free.Rhythm.Refusal is not null
            || free.Diagnostics.Any(warning =>
                (warning.Kind == WarningCode.FewSpikes || warning.Kind == WarningCode.AtRest)
            )
        )
        {
            return Warning.Refusal(
                "The system does not keep firing, so it has no phase to measure.",
                $"Look at it with {SettingNames.Trace}."
            );
        }

        Theories theories = runner.TheoriesOf(settings.Problem);
        if (theories.SpikesPerCycle is > 1 and var spikes && theories.WeakNoise.OrNull is { Doubt: null })
        {
            return NotOneSpike(settings.Problem, spikes);
        }

        double variation = VariationOf(free);
        bool isUneven = settings.Problem.IsNoiseless && variation > 0.01;
        return variation > MostVariation || isUneven
            ? Warning.Refusal(
                Invariant($"The intervals between spikes vary by {variation:0%}, which is too irregular for a phase."),
                $"Use {SettingNames.FullModel}. For bursts, give {SettingNames.SpikeVariable}, {SettingNames.Levels}."
            )
            : null;
    }

    /// <summary>Why a cycle with so many spikes has no phase model that could stand beside a run.</summary>
    internal static Warning NotOneSpike(Problem problem, int spikes) =>
        Warning.Refusal(
            $"One turn of the cycle has {spikes} spikes of {problem.SpikeName}. A run counts spikes and a phase model "
                + "counts turns, so it needs exactly one.",
            $"Choose {SettingNames.SpikeVariable}, {SettingNames.Levels} so that each turn counts once."
        );

    private static double VariationOf(FreeTrial free) => free.Found.Variation?.Value ?? 0;

    private static PairedOptions Checked(PairedOptions options)
    {
        Limit.TargetError.Check(options.TargetError);
        new Limit("pairs", 1024, 1e8).Check(options.Pairs ?? 1024);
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

    private static double NoisyJumpOf(OdeDynamics dynamics, int variable) =>
        dynamics.Roles.Main is { } jump
        && jump.Variable == variable
        && !dynamics.Roles.IsWrap[jump.Index]
        && dynamics.System.Values.NoisyVariables[variable]
            ? jump.Size
            : 0;

    // An angle tells the phase only if it is kept within one turn.
    private static int[] PhaseVariables(Problem problem)
    {
        Dependencies dependencies = problem.Survey.Dependencies;
        IEnumerable<int> bounded = dependencies.Secular.Concat(
            dependencies.Drivers.Where(problem.Equations.Model.IsFolded)
        );
        return [.. bounded.Prepend(problem.Spike).Distinct().Take(MostVariables)];
    }

    // The share of a displacement that one interval leaves. With one variable, every reset leaves the same state.
    private static double? MemoryOf(Problem problem, StationarySample sample, Theories theories)
    {
        int[] drivers = problem.Survey.Dependencies.Drivers;
        return drivers.Length == 1 && problem.Survey.Rule.IsReset ? null
            : theories.WeakNoise.OrNull is { Doubt: null } ? theories.Cycle.Value.Contraction
            : Math.Min(sample.MemoryOf(PhaseVariables(problem)), LongestMemory);
    }

    private static Warning? CheckAmplitude(double memory, KickPlan plan) =>
        -1 / Math.Log(memory) is > 1 and var periods && plan.Rhythm.Diffusion * periods * plan.Period > SlowSpread
            ? new Warning(
                WarningCode.SlowAmplitude,
                Invariant($"The amplitude takes {periods:G2} periods to relax, in which the noise scatters the phase. ")
                    + "So a phase alone describes the oscillator only roughly, though Z holds.",
                $"Rely on {SettingNames.FullModel}."
            )
            : null;

    // Where both y and Z jump, noise gives Γ_d a layer at 0 that is too narrow for the kicks. The slope within it
    // differs from that outside by about Δy ΔZ/2π.
    private double ChangeAcrossLayer()
    {
        var z = new CouplingFunction([.. Measured.Harmonics]);
        double[] beside = Generate.LinearSpacedMap((2 * PhasesBesideSpike) + 1, -Math.PI / 2, Math.PI / 2, z.At);
        return noisyJump * (beside.Max() - beside.Min()) / Math.Tau;
    }

    // The mean of each variable in each cell of Θ. A cell that no state is in takes the last one that has any.
    private double[][] MeanOrbit(List<Look> sample, KMeansPartition partition)
    {
        ILookup<int, Look> inCell = sample.ToLookup(look =>
            ResponseFit.CellOf(ResponseFit.ValueAt(search.Fit.Phases, partition.Locate(look)), OrbitCells)
        );
        int[] found = [.. Enumerable.Range(0, OrbitCells).Where(inCell.Contains)];
        int[] nearest =
        [
            .. Enumerable.Range(0, OrbitCells).Select(cell => found.LastOrDefault(other => other <= cell, found[0])),
        ];
        return
        [
            .. sample[0]
                .State.Select(
                    (_, variable) =>
                        nearest.Select(cell => inCell[cell].Average(look => look.State[variable])).ToArray()
                ),
        ];
    }
}
