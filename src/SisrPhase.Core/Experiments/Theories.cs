using SisrPhase.Equations;
using SisrPhase.Escape;
using SisrPhase.FokkerPlanck;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>
/// Each theory of one system, or why it has no answer there. Each is solved once, when first asked for.
/// </summary>
public sealed class Theories
{
    private const string NeedsSlowInput =
        "The kinetic theory and its jump process take input only to the slow variable. "
        + "Leave out --input, or use --model full.";

    internal const string MissesJumpShift =
        "The hybrid cycle jumps at fixed values of the slow variable, so its Z leaves out how an input to the "
        + "fast one moves the jumps. Use sisr response, or --model full.";

    private readonly ISystem system;
    private readonly Lazy<Answer<FastSlowSystem>> wells;
    private readonly Lazy<Answer<DistanceMatching>> matching;
    private readonly Lazy<Answer<FirstPassage>> passage;
    private readonly Lazy<Answer<HybridCycle>> limitCycle;
    private readonly Lazy<Answer<HybridCycle>> cycle;
    private readonly Lazy<Answer<KineticTheory>> kinetic;
    private readonly Lazy<Answer<PhaseProfile>> hybridProfile;
    private readonly Lazy<Answer<PhaseProfile>> kineticProfile;
    private readonly Lazy<Answer<PlanarPhaseReader>> frame;
    private readonly Lazy<Answer<FokkerPlanckSolution>> fokkerPlanck;

    /// <param name="system">Whose theories they are.</param>
    /// <param name="runner">Lends its threads, and the spike levels of a user's system.</param>
    /// <param name="tabulate">Gives the neuron's table of wells for a noise.</param>
    /// <param name="cells">Of the profiles.</param>
    internal Theories(
        ISystem system,
        Runner runner,
        Func<double, Answer<WellTable>> tabulate,
        int cells = PhaseProfile.FineCells
    )
    {
        this.system = system;
        wells = new(() =>
            Equations is { } own ? NumericWells.Find(own) : new(new NeuronWells((Neuron)system, tabulate))
        );
        matching = new(() => Wells.Then(DistanceMatching.Solve));
        passage = new(() => Matching.Then(FirstPassage.Solve));
        limitCycle = new(() =>
            Equations is { } own
                ? OdeCycles.Limit(own, Spike, Wells.OrNull?.Scaling)
                : SystemCycles.Limit((Neuron)system)
        );
        cycle = new(() => IsCycleHybrid ? Matching.Then(SystemCycles.Jumping) : limitCycle.Value);
        kinetic = new(() => Wells.Then(found => KineticTheory.Solve(found)));
        hybridProfile = new(() => Cycle.Map(orbit => new PhaseProfile(PhaseProfile.Pieces(orbit, Input), cells)));
        kineticProfile = new(() =>
            WellsUnderInput.Then(_ => Kinetic).Map(theory => new PhaseProfile(theory.Pieces(), cells))
        );
        frame = new(() => Wells.Map(PlanarPhaseReader.Of));
        fokkerPlanck = new(() =>
            PlanarProblems
                .Of(system, runner)
                .Then(posed =>
                    FokkerPlanckSolution.Solve(
                        posed,
                        new ParallelOptions
                        {
                            MaxDegreeOfParallelism = runner.Threads,
                            CancellationToken = runner.Cancellation,
                        }
                    )
                )
        );
    }

    /// <summary>The names of the variables, in the order of a state.</summary>
    public IReadOnlyList<string> Variables => Equations?.Variables ?? ["x", "y"];

    /// <summary>Which of them is forced, kicked and coupled.</summary>
    public int Input => Equations?.Input ?? Wells.OrNull?.Scaling.Slow ?? Spike;

    /// <summary>In which of them spikes are counted.</summary>
    public int Spike => Equations?.Spike ?? Wells.OrNull?.Scaling.Fast ?? 0;

    /// <summary>Its branches and nullclines, if it has a bistable fast variable and a slow one.</summary>
    public Answer<PhasePlane> Plane => Wells.Map(found => new PhasePlane(found));

    /// <summary>The paper's jump positions, Eq. (2).</summary>
    public Answer<DistanceMatching> Matching => matching.Value;

    /// <summary>Their first-passage densities, Eq. (3).</summary>
    public Answer<FirstPassage> Passage => passage.Value;

    /// <summary>The hybrid cycle of Eq. (4) if <see cref="IsCycleHybrid"/>, and else the limit cycle.</summary>
    public Answer<HybridCycle> Cycle => cycle.Value;

    /// <summary>
    /// Whether noise-induced jumps make the cycle. They do for a noisy neuron. A user's system takes its limit cycle
    /// instead where distance matching has no answer, or warns while that cycle exists.
    /// </summary>
    public bool IsCycleHybrid
    {
        get
        {
            if (system.IsNoiseless || Equations is null)
            {
                return !system.IsNoiseless;
            }

            return Matching.OrNull is { } found && (found.Warnings.Count == 0 || limitCycle.Value.OrNull is null);
        }
    }

    /// <summary>Why that cycle is out of its range. A limit cycle is exact.</summary>
    public IReadOnlyList<string> CycleWarnings
    {
        get
        {
            if (!IsCycleHybrid || Matching.OrNull is not { } found)
            {
                return [];
            }

            return Input == found.Wells.Scaling.Slow ? found.Warnings : [.. found.Warnings, MissesJumpShift];
        }
    }

    /// <summary>The kinetic theory, to first order in ε.</summary>
    public Answer<KineticTheory> Kinetic => kinetic.Value;

    /// <summary>The Fokker–Planck equation of a planar system, solved on a grid.</summary>
    public Answer<FokkerPlanckSolution> FokkerPlanck => fokkerPlanck.Value;

    internal Answer<FastSlowSystem> Wells => wells.Value;

    /// <summary>The same, if the input is one that their jump process can take.</summary>
    internal Answer<FastSlowSystem> WellsUnderInput =>
        Wells.Then(found => found.Scaling.Slow == Input ? Wells : Answer<FastSlowSystem>.None(NeedsSlowInput));

    /// <summary>What phases of a simulated fast–slow state are read against.</summary>
    internal Answer<PlanarPhaseReader> Frame => frame.Value;

    private OdeSystem? Equations => system as OdeSystem;

    /// <summary>Solves the kinetic theory without its terms of order ε, which shows how much they matter.</summary>
    public Answer<KineticTheory> KineticToLeadingOrder() =>
        Wells.Then(found => KineticTheory.Solve(found, corrected: false));

    /// <summary>Z(θ) and the waveform of the input variable, from which the coupling functions follow.</summary>
    public Answer<PhaseProfile> Profile(Sensitivity sensitivity) =>
        sensitivity switch
        {
            Sensitivity.Kinetic => kineticProfile.Value,
            Sensitivity.FokkerPlanck => FokkerPlanck.Map(solution => solution.Profile),
            _ => hybridProfile.Value,
        };
}
