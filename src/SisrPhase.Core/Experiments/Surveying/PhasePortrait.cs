using System.Collections.Concurrent;
using SisrPhase.Equations;
using SisrPhase.Escape;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Surveying;

/// <summary>
/// What a system has, as far as it shows without simulating: two wells, a cycle, and the roles of its variables.
/// Each is found when it is first asked for.
/// </summary>
internal sealed class PhasePortrait
{
    private readonly ISystem system;
    private readonly CycleKind? chosen;
    private readonly Lazy<Answer<FastSlowSystem>> wells;
    private readonly Lazy<Answer<DistanceMatching>> matching;
    private readonly Lazy<OdeFlow> flow;
    private readonly Lazy<Attractor> attractor;
    private readonly Lazy<Answer<HybridCycle>> limitCycle;
    private readonly Lazy<Answer<HybridCycle>> cycle;
    private readonly ConcurrentDictionary<int, Lazy<Answer<PhaseProfile>>> profiles = [];
    private readonly int profileCells;

    private int? spike;

    public PhasePortrait(
        ISystem system,
        Lazy<OdeSystem> equations,
        ProblemChoices choices,
        Func<Answer<FastSlowSystem>> findWells,
        Func<Answer<HybridCycle>> findLimitCycle
    )
    {
        this.system = system;
        chosen = choices.Cycle;
        wells = new(findWells);
        matching = new(() => Wells.Then(DistanceMatching.Solve));
        flow = new(() => FlowOf(equations.Value));
        attractor = new(() => AttractorSearch.Find(Flow, cancellation: choices.Workspace.Parallel.CancellationToken));
        limitCycle = new(() => findLimitCycle().Map(found => found.WithInput(Input)));
        cycle = new(FindCycle);
        profileCells = choices.Workspace.ProfileCells;
    }

    public Answer<FastSlowSystem> Wells => wells.Value;

    /// <summary>Null without two wells.</summary>
    public Nondimensionalisation? Scaling => Wells.OrNull?.Scaling;

    public int Spike => spike ??= system.Spike ?? Scaling?.Fast ?? system.Voltage;

    public int Input => system.Input ?? Scaling?.Slow ?? Spike;

    /// <summary>The equations without their noise.</summary>
    public OdeFlow Flow => flow.Value;

    /// <summary>What they settle on from their initial state.</summary>
    public Attractor Attractor => attractor.Value;

    public Answer<DistanceMatching> Matching => matching.Value;

    /// <summary>
    /// The hybrid cycle, unless distance matching has no answer, or warns while a limit cycle exists.
    /// </summary>
    public bool IsCycleHybrid
    {
        get
        {
            if (chosen is not null || system.IsNoiseless)
            {
                return chosen == CycleKind.Hybrid;
            }

            return Matching.OrNull is { } found && (found.Diagnostics.Count == 0 || limitCycle.Value.OrNull is null);
        }
    }

    public Answer<HybridCycle> Cycle => cycle.Value;

    /// <summary>The input's Z and waveform on the cycle.</summary>
    public Answer<PhaseProfile> Profile => ProfileOf(Input);

    /// <summary>Those of any variable.</summary>
    public Answer<PhaseProfile> ProfileOf(int variable) =>
        profiles
            .GetOrAdd(variable, _ =>
                new(() => Cycle.Map(found => new PhaseProfile(PhaseProfile.Pieces(found, variable), profileCells)))
            )
            .Value;

    /// <summary>A run does without a cycle where there is none, but not if one was asked for.</summary>
    /// <exception cref="NoAnswerException">The cycle that was chosen does not exist.</exception>
    public void RequireChosenCycle()
    {
        if (chosen is not null && Cycle.Refusal is { } refusal)
        {
            throw new NoAnswerException(refusal);
        }
    }

    private OdeFlow FlowOf(OdeSystem equations)
    {
        var roles = new ResetRoles(equations, equations.SpikeRow(Spike), equations.InitialState());
        return new OdeFlow(equations, Spike, Scaling, roles.IsWrap);
    }

    private Answer<HybridCycle> FindCycle()
    {
        if (IsCycleHybrid)
        {
            return Matching.Then(SystemCycles.Jumping);
        }

        bool hasNeither =
            chosen is null && limitCycle.Value.OrNull is null && !system.IsNoiseless && Scaling is not null;
        return hasNeither
            ? new(Matching.Refusal!.Within("There is no limit cycle, and no hybrid cycle either"))
            : limitCycle.Value;
    }
}
