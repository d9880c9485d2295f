using SisrPhase.Escape;
using SisrPhase.FokkerPlanck;
using SisrPhase.Hybrid;
using SisrPhase.Model;
using SisrPhase.Phase;
using static System.FormattableString;

namespace SisrPhase.Experiments.Problems;

/// <summary>The variables that a phase model must know, by their indices.</summary>
/// <param name="Driven">Those whose Z is wanted.</param>
/// <param name="Read">Those whose values along the orbit are wanted.</param>
internal sealed record ModelScope(int[] Driven, int[] Read)
{
    public IEnumerable<int> All => Driven.Union(Read);

    /// <summary>What a force on one variable needs.</summary>
    public static ModelScope Of(int input) => new([input], Read: []);
}

/// <summary>Makes a phase model from each theory of a problem.</summary>
internal sealed class TheoryModels(Problem problem, Theories theories)
{
    // A theory's phase is exact to first order in an input, and its amplitude is fast.
    private const double WeakInput = 1;

    // Beyond this CV of the period, a phase model's locking and synchrony are only roughly right.
    private const double MostVariation = 0.4;

    private string Input => problem.Variables[problem.Input];

    public Answer<PhaseModel> Of(Sensitivity sensitivity, ModelScope scope) =>
        sensitivity == Sensitivity.Hybrid
            ? theories.Cycle.Map(cycle => OnCycle(cycle, scope))
            : theories.Profile(sensitivity).Then(profile => OfInputAlone(sensitivity, profile, scope));

    /// <summary>The paper's reduction: Z is the cycle's adjoint solution.</summary>
    private PhaseModel OnCycle(HybridCycle cycle, ModelScope scope)
    {
        Dictionary<string, PhaseProfile> profiles = scope
            .All.Union([problem.Input])
            .ToDictionary(
                variable => problem.Variables[variable],
                variable => problem.Portrait.ProfileOf(variable).Value
            );
        WeakNoise? weak = theories.WeakNoise.OrNull;
        IEnumerable<Warning?> omissions = theories.IsCycleHybrid
            ? scope.Driven.Select(theories.FastInputWarningFor)
            : [];
        return new PhaseModel(Exact(cycle.Frequency), weak is null ? null : Exact(weak.Diffusion), Input, profiles)
        {
            FindSpikePhases = () => problem.SpikePhasesOnCycle,
            RelaxationRate = -weak?.FloquetExponent,
            Omission = WarningLists.Found(omissions).FirstOrDefault(),
            WeakInput = WeakInput,
        }.With(theories.CycleDiagnostics);
    }

    private Answer<PhaseModel> OfInputAlone(Sensitivity sensitivity, PhaseProfile profile, ModelScope scope)
    {
        if (scope.All.Except([problem.Input]).ToArray() is [int other, ..])
        {
            return Answer<PhaseModel>.None(
                $"This sensitivity knows only {Input}, and the coupling also concerns {problem.Variables[other]}.",
                $"Use {SettingNames.CycleSensitivity}, or {SettingNames.FullModel}."
            );
        }

        return sensitivity == Sensitivity.Kinetic
            ? theories.Kinetic.Map(theory => OfKinetic(theory, profile))
            : theories.FokkerPlanck.Map(OfPlane);
    }

    private PhaseModel OfKinetic(KineticTheory theory, PhaseProfile profile) =>
        new PhaseModel(Exact(theory.Frequency), Exact(theory.Diffusion), Input, new() { [Input] = profile })
        {
            FindSpikePhases = () => [theory.SpikePhase],
            WeakInput = WeakInput,
        }.With(theory.Diagnostics);

    private PhaseModel OfPlane(FokkerPlanckSolution solution)
    {
        var frequency = new Estimate(solution.Frequency, solution.FrequencyError);
        var diffusion = new Estimate(solution.Diffusion, solution.DiffusionError);
        return new PhaseModel(frequency, diffusion, Input, new() { [Input] = solution.Profile })
        {
            FindSpikePhases = () => [solution.SpikePhase],
            WeakInput = WeakInput,
        }.With(
            WarningLists.Found([
                .. solution.Diagnostics,
                solution.ProfileWarning,
                CheckRegularity(solution.PeriodVariation),
            ])
        );
    }

    private static Estimate Exact(double value) => new(value, 0);

    private static Warning? CheckRegularity(double variation) =>
        variation > MostVariation
            ? new Warning(
                WarningCode.IrregularFiring,
                Invariant($"The period varies by {variation:0%}, so a phase that diffuses evenly ")
                    + "describes the spikes only roughly.",
                $"Rely on {SettingNames.FullModel}."
            )
            : null;
}
