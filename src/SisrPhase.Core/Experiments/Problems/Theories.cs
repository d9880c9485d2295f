using SisrPhase.Escape;
using SisrPhase.Experiments.Problems;
using SisrPhase.Experiments.Surveying;
using SisrPhase.FokkerPlanck;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Phase;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>
/// Each theory of one system, or why it has no answer there. Each is solved once, when first asked for.
/// </summary>
public sealed partial class Theories
{
    // About the share by which the solver may miss a cycle's period.
    private const double PeriodError = 1e-7;

    private readonly Problem problem;
    private readonly PhasePortrait portrait;
    private readonly Lazy<Answer<FirstPassage>> passage;
    private readonly Lazy<Answer<KineticTheory>> kinetic;
    private readonly Lazy<Answer<PhaseProfile>> kineticProfile;
    private readonly Lazy<Answer<FokkerPlanckSolution>> fokkerPlanck;
    private readonly Lazy<Answer<WeakNoise>> weakNoise;

    internal Theories(Problem problem)
    {
        this.problem = problem;
        portrait = problem.Portrait;
        Workspace workspace = problem.Choices.Workspace;
        passage = new(() => Matching.Then(FirstPassage.Solve));
        kinetic = new(() => portrait.Wells.Then(found => KineticTheory.Solve(found)));
        kineticProfile = new(() =>
            WellsUnderInput.Then(_ => Kinetic).Map(theory => new PhaseProfile(theory.Pieces(), workspace.ProfileCells))
        );
        weakNoise = new(() =>
            IsCycleHybrid
                ? Answer<WeakNoise>.None("The noise makes this cycle, so it is not weak.")
                : Cycle.Map(cycle => new WeakNoise(problem, cycle))
        );
        fokkerPlanck = new(() =>
            WhyNoFokkerPlanck is { } refusal
                ? new(refusal)
                : FokkerPlanckSolution.Solve(problem.Diffusion(), workspace.Parallel)
        );
    }

    /// <summary>The names of the variables, in the order of a state.</summary>
    public IReadOnlyList<string> Variables => problem.Variables;

    /// <summary>Which of them is forced, kicked and coupled.</summary>
    public int Input => problem.Input;

    /// <summary>In which of them spikes are counted.</summary>
    public int Spike => problem.Spike;

    /// <summary>Its branches and nullclines, if it has a bistable fast variable and a slow one.</summary>
    public Answer<PhasePlane> Plane => portrait.Wells.Map(found => new PhasePlane(found));

    /// <summary>The paper's jump positions, Eq. (2).</summary>
    public Answer<DistanceMatching> Matching => portrait.Matching;

    /// <summary>Their first-passage densities, Eq. (3).</summary>
    public Answer<FirstPassage> Passage => passage.Value;

    /// <summary>The hybrid cycle of Eq. (4) if <see cref="IsCycleHybrid"/>, and else the limit cycle.</summary>
    public Answer<HybridCycle> Cycle => portrait.Cycle;

    /// <summary>
    /// Whether noise-induced jumps make the cycle. Unless the problem names its cycle, they do where distance matching
    /// has an answer, and either gives no warning or has no limit cycle beside it.
    /// </summary>
    public bool IsCycleHybrid => portrait.IsCycleHybrid;

    /// <summary>Why that cycle is out of its range. A limit cycle is exact, unless events coincide on it.</summary>
    public IReadOnlyList<Warning> CycleDiagnostics =>
        IsCycleHybrid && Matching.OrNull is { } found
            ? WarningLists.Found([.. found.Diagnostics, FastInputWarning])
            : Cycle.OrNull?.Diagnostics ?? [];

    /// <summary>The spikes that a run counts in one turn of that cycle. Null if there is no cycle.</summary>
    public int? SpikesPerCycle => Cycle.OrNull is null ? null : problem.SpikePhasesOnCycle.Count;

    /// <summary>The kinetic theory, to first order in ε.</summary>
    public Answer<KineticTheory> Kinetic => kinetic.Value;

    /// <summary>The Fokker–Planck equation of a planar system, solved on a grid.</summary>
    public Answer<FokkerPlanckSolution> FokkerPlanck => fokkerPlanck.Value;

    /// <summary>The phase diffusion and the stability of the limit cycle, if that is the <see cref="Cycle"/>.</summary>
    public Answer<WeakNoise> WeakNoise => weakNoise.Value;

    /// <summary>
    /// Why the Fokker–Planck solver cannot take the equations at all, or null. Asking solves nothing.
    /// </summary>
    public Warning? WhyNoFokkerPlanck => problem.WhyNotPlanar();

    /// <summary>The two wells, if the input is one that their jump process can take.</summary>
    internal Answer<FastSlowSystem> WellsUnderInput =>
        portrait.Wells.Then(found =>
            found.Scaling.Slow == Input
                ? portrait.Wells
                : Answer<FastSlowSystem>.None(
                    "The kinetic theory and its jump process take input only to the slow variable.",
                    $"Leave out {SettingNames.InputVariable}, or use {SettingNames.FullModel}."
                )
        );

    /// <summary>Why the hybrid cycle's Z does not serve an input to the fast variable. Null for the slow one.</summary>
    internal Warning? FastInputWarning => FastInputWarningFor(Input);

    /// <summary>Solves the kinetic theory without its terms of order ε, which shows how much they matter.</summary>
    public Answer<KineticTheory> KineticToLeadingOrder() =>
        portrait.Wells.Then(found => KineticTheory.Solve(found, corrected: false));

    /// <summary>Why a coupling's delay τ is no mere shift of the <see cref="Cycle"/>'s phase by ωτ, or null.</summary>
    public Warning? CheckDelay(double delay)
    {
        if (delay == 0 || Cycle.OrNull is not { } cycle)
        {
            return null;
        }

        // Diffusion within the delay takes the share D_e τ/2 off the first harmonic of Γ, and more off the others.
        double diffusion = WeakNoise.OrNull?.Diffusion ?? Passage.OrNull?.Diffusion ?? 0;
        string? cause =
            PeriodError * cycle.Frequency * delay > Tolerance.Response.Share
                ? Invariant($"The delay lasts {delay / cycle.Period:G2} periods, and the period has too few digits")
            : diffusion * delay / 2 > Tolerance.Response.Share
                ? Invariant(
                    $"Within the delay the noise moves the phase by {Math.Sqrt(diffusion * delay):G2} rad, too far"
                )
            : null;
        return cause is null
            ? null
            : new Warning(
                WarningCode.LongDelay,
                $"{cause} to tell the phase at which the signal arrives. So Γ and its slopes may be far off.",
                $"Rely on {SettingNames.FullModel}."
            );
    }

    /// <summary>Z(θ) and the waveform of the input variable, from which the coupling functions follow.</summary>
    public Answer<PhaseProfile> Profile(Sensitivity sensitivity) =>
        sensitivity switch
        {
            Sensitivity.Kinetic => kineticProfile.Value,
            Sensitivity.FokkerPlanck => FokkerPlanck.Map(solution => solution.Profile),
            Sensitivity.Measured => Answer<PhaseProfile>.None(
                "A measured sensitivity is no theory: ask a phase reduction for it."
            ),
            _ => portrait.Profile,
        };

    /// <summary>
    /// The phase model of one theory, with its own ω_e and D_e. A cycle's has Z and the orbit of every variable.
    /// </summary>
    public Answer<PhaseModel> PhaseModel(Sensitivity sensitivity)
    {
        int[] all = [.. Enumerable.Range(0, Variables.Count)];
        return PhaseModelOf(
            sensitivity,
            sensitivity == Sensitivity.Hybrid ? new(Driven: [], Read: all) : ModelScope.Of(Input)
        );
    }

    internal Answer<PhaseModel> PhaseModelOf(Sensitivity sensitivity, ModelScope scope) =>
        new TheoryModels(problem, this).Of(sensitivity, scope);

    internal Warning? FastInputWarningFor(int variable) =>
        portrait.Scaling is { } scaling && scaling.Slow != variable
            ? new Warning(
                WarningCode.FastInput,
                $"The hybrid cycle jumps at fixed values of {scaling.SlowName}, so its Z leaves out how an input to "
                    + $"{scaling.FastName} moves the jumps.",
                $"Use {SettingNames.MeasuredSensitivity}, {SettingNames.Kicks}, or {SettingNames.FullModel}."
            )
            : null;
}
