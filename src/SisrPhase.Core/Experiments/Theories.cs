using SisrPhase.Escape;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>
/// Each theory of one neuron, or why it has no answer there. Each is solved once, when first asked for.
/// </summary>
public sealed class Theories
{
    private readonly ISystem system;
    private readonly Lazy<Answer<DistanceMatching>> matching;
    private readonly Lazy<Answer<FirstPassage>> passage;
    private readonly Lazy<Answer<HybridCycle>> cycle;
    private readonly Lazy<Answer<KineticTheory>> kinetic;
    private readonly Lazy<Answer<PhaseProfile>> hybridProfile;
    private readonly Lazy<Answer<PhaseProfile>> kineticProfile;
    private readonly Lazy<Answer<PhaseFrame>> frame;

    /// <param name="system">Whose theories they are.</param>
    /// <param name="tabulate">Gives the neuron's table of wells for a noise.</param>
    /// <param name="cells">Of the profiles.</param>
    internal Theories(ISystem system, Func<double, Answer<WellTable>> tabulate, int cells = PhaseProfile.FineCells)
    {
        this.system = system;
        Wells = system is Neuron neuron
            ? new(new NeuronWells(neuron, tabulate))
            : Answer<FastSlowSystem>.None("The escape theories need two stable branches, and none are known here.");
        matching = new(() => Wells.Then(DistanceMatching.Solve));
        passage = new(() => Matching.Then(FirstPassage.Solve));
        cycle = new(() => system.IsNoiseless ? SystemCycles.Limit(system) : Matching.Then(SystemCycles.Jumping));
        kinetic = new(() => Wells.Then(wells => KineticTheory.Solve(wells)));
        hybridProfile = new(() =>
            Cycle.Map(orbit => new PhaseProfile(PhaseProfile.Pieces(orbit, system.Input), cells))
        );
        kineticProfile = new(() => Kinetic.Map(theory => new PhaseProfile(theory.Pieces(), cells)));
        frame = new(() => Wells.Map(PhaseFrame.Of));
    }

    /// <summary>The paper's jump positions, Eq. (2).</summary>
    public Answer<DistanceMatching> Matching => matching.Value;

    /// <summary>Their first-passage densities, Eq. (3).</summary>
    public Answer<FirstPassage> Passage => passage.Value;

    /// <summary>The hybrid cycle of Eq. (4), or the limit cycle of a noiseless neuron.</summary>
    public Answer<HybridCycle> Cycle => cycle.Value;

    /// <summary>Why that cycle is out of its range. A limit cycle is exact.</summary>
    public IReadOnlyList<string> CycleWarnings => system.IsNoiseless ? [] : Matching.OrNull?.Warnings ?? [];

    /// <summary>The kinetic theory, to first order in ε.</summary>
    public Answer<KineticTheory> Kinetic => kinetic.Value;

    internal Answer<FastSlowSystem> Wells { get; }

    /// <summary>What phases of a simulated state are read against.</summary>
    internal Answer<PhaseFrame> Frame => frame.Value;

    /// <summary>Solves the kinetic theory without its terms of order ε, which shows how much they matter.</summary>
    public Answer<KineticTheory> KineticToLeadingOrder() =>
        Wells.Then(wells => KineticTheory.Solve(wells, corrected: false));

    /// <summary>Z(θ) and y(θ), from which the coupling functions follow.</summary>
    public Answer<PhaseProfile> Profile(Sensitivity sensitivity) =>
        sensitivity == Sensitivity.Kinetic ? kineticProfile.Value : hybridProfile.Value;
}
