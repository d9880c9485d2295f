using SisrPhase.Equations;
using SisrPhase.Experiments.Problems;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>
/// What weak noise G dW does to a limit cycle, to first order: its phase diffuses at D_e = ⟨|Z · G|²⟩.
/// </summary>
public sealed class WeakNoise
{
    // A smaller multiplier has few digits that are not the solver's error.
    private const double ClearMultiplier = 1e-3;

    private readonly Problem problem;
    private readonly HybridCycle cycle;
    private readonly NoiseOnCycle noise;
    private readonly Lazy<Warning?> doubt;

    internal WeakNoise(Problem problem, HybridCycle cycle)
    {
        (this.problem, this.cycle) = (problem, cycle);
        noise = new NoiseOnCycle(problem.Equations, cycle);
        doubt = new(FindDoubt);
        double? ofMultiplier = cycle.Contraction > 0 ? Math.Log(cycle.Contraction) / cycle.Period : null;
        FloquetExponent =
            cycle.Contraction > ClearMultiplier
                ? ofMultiplier
                : MeanDivergence(problem.Equations, cycle) ?? ofMultiplier;
    }

    /// <summary>ω of the cycle.</summary>
    public double Frequency => cycle.Frequency;

    /// <summary>D_e, of the phase that gains 2π in one turn of the cycle.</summary>
    public double Diffusion => noise.Diffusion;

    /// <summary>ω_e as a run has it, whose phase gains 2π at each spike.</summary>
    public double SpikeFrequency => SignedSpikes * Frequency;

    /// <summary>D_e as a run has it.</summary>
    public double SpikeDiffusion => SignedSpikes * SignedSpikes * Diffusion;

    /// <summary>The CV that goes with D_e if the periods are independent.</summary>
    public double PeriodVariation => Math.Sqrt(Diffusion / (Math.Tau * Frequency));

    /// <summary>
    /// The rate of the slowest displacement from the cycle, which is negative. Null if there is no such displacement,
    /// or if one turn leaves too little of it to tell.
    /// </summary>
    public double? FloquetExponent { get; }

    /// <summary>Why this may be off, as where the noise is too strong. Empty if it is sound.</summary>
    public IReadOnlyList<Warning> Diagnostics => WarningLists.Found([.. cycle.Diagnostics, Doubt]);

    /// <summary>Why the noise is too strong for the first order, or null.</summary>
    internal Warning? Doubt => doubt.Value;

    // An angle that turns backward counts −1 at each wrap.
    private double SignedSpikes
    {
        get
        {
            SpikeRule rule = problem.Survey.Rule;
            var roles = new ResetRoles(problem.Equations, rule.Row, problem.Equations.InitialState());
            return rule.IsReset
                ? cycle.Resets.Sum(taken => Math.Sign(roles.TurnsOf(taken)))
                : problem.SpikePhasesOnCycle.Count;
        }
    }

    /// <summary>The <see cref="Diagnostics"/>. If they are empty, it says so where a free run contradicts it.</summary>
    /// <param name="frequency">The run's ω_e.</param>
    /// <param name="diffusion">Its D_e.</param>
    public IReadOnlyList<Warning> DiagnosticsBeside(Estimate? frequency, Estimate? diffusion)
    {
        static Warning? Compare(string name, Estimate? run, double predicted, Tolerance tolerance) =>
            run is { } found && new Check(found.Minus(new(predicted, 0)), tolerance.Of(found.Value)).Fails
                ? NotWeak(Invariant($"The run has {name} = {found.Value:G4}, and not {predicted:G4}"))
                : null;

        return Diagnostics.Count > 0 || problem.IsNoiseless
            ? Diagnostics
            : WarningLists.Found(
                Compare("omega_e", frequency, SpikeFrequency, Tolerance.Frequency)
                    ?? Compare("D_e", diffusion, SpikeDiffusion, Tolerance.Diffusion)
            );
    }

    // In the plane, and with no jump in the rates, the one exponent is the mean of div F. The solver's steps resolve
    // it.
    private static double? MeanDivergence(OdeSystem system, HybridCycle cycle)
    {
        bool hasSwitch = system
            .Model.Drifts.Parts()
            .Any(part => part.Varies && part.Operation is >= Operation.Less and <= Operation.Choose);
        if (system.Variables.Count != 2 || system.Resets.Count > 0 || hasSwitch)
        {
            return null;
        }

        double Divergence(double phase) =>
            system.Values.Jacobian(cycle.State(phase)) is var slopes ? slopes[0, 0] + slopes[1, 1] : 0;
        double[] ends = [.. cycle.Steps.Select(step => step.Phase)];
        return ends.Zip(ends.Skip(1), (from, to) =>
                    (to - from) * (Divergence(from) + (4 * Divergence((from + to) / 2)) + Divergence(to)) / 6
                )
                .Sum() / Math.Tau;
    }

    private static Warning NotWeak(string sign) =>
        new(
            WarningCode.NoiseLeftOut,
            $"This is the limit cycle without the noise, and the noise may not be weak. {sign}. So D_e and Z may be "
                + "far off.",
            $"Use {SettingNames.Simulation}, and {SettingNames.PairedKicks}."
        );

    private Warning? FindDoubt()
    {
        if (problem.IsNoiseless)
        {
            return null;
        }

        if (NoiseSpread.Of(cycle, noise.FactorsAt) is not { } spread)
        {
            return NotWeak("There are too many variables to tell how far it carries a path from the cycle");
        }

        // A changed order of events may cost a whole turn. That and the next order share the tolerance of D_e.
        double allowed = Tolerance.Diffusion.ForOneCause(new Estimate(Diffusion, 0));
        NearMiss? nearest = new NearMisses(problem, cycle, noise, spread).Nearest;
        if (nearest is not null && nearest.Chance * Math.Tau * Frequency > allowed)
        {
            return NotWeak(
                Invariant($"It can change the order of events: the cycle {nearest.Event}, by only ")
                    + Invariant($"{nearest.Margin:0.0} standard deviations of the noise's spread")
            );
        }

        double change = noise.NextOrder(spread);
        string size = change < Diffusion ? Invariant($"about {change / Diffusion:0%}") : "more than its own size";
        return change <= allowed ? null : NotWeak($"Terms of the next order could change D_e by {size}");
    }
}
