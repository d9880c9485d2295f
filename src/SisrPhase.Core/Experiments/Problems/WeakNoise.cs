using SisrPhase.Equations;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>
/// What weak noise G dW does to a limit cycle, to first order: its phase diffuses at D_e = ⟨|Z · G|²⟩.
/// </summary>
public sealed class WeakNoise
{
    // Each arc is integrated over so many of the solver's steps at least, by the midpoint rule.
    private const int Intervals = 4096;

    // A smaller multiplier has few digits that are not the solver's error.
    private const double ClearMultiplier = 1e-3;

    // Noise is weak while the period's CV is below WeakVariation, and D_e times the amplitude's relaxation time is
    // below WeakSpread.
    private const double WeakVariation = 0.05;
    private const double WeakSpread = 0.1;

    internal WeakNoise(OdeSystem system, HybridCycle cycle)
    {
        Frequency = cycle.Frequency;
        (double Weight, double[] State, double[] Sensitivity)[] points =
        [
            .. from arc in Enumerable.Range(0, cycle.JumpPhases.Count)
            let intervals = Math.Max(Intervals / cycle.JumpPhases.Count, Intervals / 16)
            let weight = (cycle.PhaseOn(arc, 1) - cycle.PhaseOn(arc, 0)) / Math.Tau / intervals
            from share in Enumerable.Range(0, intervals).Select(index => (index + 0.5) / intervals)
            select (weight, cycle.StateOn(arc, share), cycle.SensitivityOn(arc, share)),
        ];
        Func<double[], double[], double> intensity = PhaseIntensity(system);
        Diffusion = points.Sum(point => point.Weight * intensity(point.State, point.Sensitivity));
        double? ofMultiplier = cycle.Contraction > 0 ? Math.Log(cycle.Contraction) / cycle.Period : null;
        FloquetExponent =
            cycle.Contraction > ClearMultiplier ? ofMultiplier : MeanDivergence(system, cycle) ?? ofMultiplier;
        Diagnostics = WarningLists.Found([.. cycle.Diagnostics, Check()]);
    }

    /// <summary>ω of the cycle.</summary>
    public double Frequency { get; }

    /// <summary>D_e.</summary>
    public double Diffusion { get; }

    /// <summary>The CV of the period that goes with it.</summary>
    public double PeriodVariation => Math.Sqrt(Diffusion / (Math.Tau * Frequency));

    /// <summary>
    /// The rate of the slowest displacement from the cycle, which is negative. Null if there is no such displacement,
    /// or if one turn leaves too little of it to tell.
    /// </summary>
    public double? FloquetExponent { get; }

    /// <summary>Why this may be off, as where the noise is too strong. Empty if it is sound.</summary>
    public IReadOnlyList<Warning> Diagnostics { get; }

    // |Z · G|², from a state and Z.
    private static Func<double[], double[], double> PhaseIntensity(OdeSystem system)
    {
        (int Variable, int Source, Term Factor)[] entries =
        [
            .. from rate in system.Model.Rates.Index()
            from factor in rate.Item.Factors
            select (rate.Index, factor.Key, factor.Value),
        ];
        Formulas factors = new Tape([.. entries.Select(entry => entry.Factor)]).Bind(system.Values.Parameters);
        return (state, sensitivity) =>
        {
            double[] bySource = new double[system.Model.NoiseSources];
            foreach (((int variable, int source, _), double factor) in entries.Zip(factors(state)))
            {
                bySource[source] += sensitivity[variable] * factor;
            }

            return bySource.Sum(gain => gain * gain);
        };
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

    private Warning? Check()
    {
        double spread = Diffusion / -FloquetExponent ?? 0;
        string? sign =
            PeriodVariation > WeakVariation ? Invariant($"it would make the period vary by {PeriodVariation:0%}")
            : spread > WeakSpread
                ? Invariant($"the phase spreads by {Math.Sqrt(spread):G2} rad before the amplitude has relaxed")
            : null;
        return sign is null
            ? null
            : new Warning(
                WarningCode.NoiseLeftOut,
                "This is the limit cycle without the noise, and the noise is "
                    + $"not weak: {sign}. So D_e and Z may be far off.",
                $"Use {SettingNames.Simulation}, and {SettingNames.PairedKicks}."
            );
    }
}
