using SisrPhase.Experiments.Problems;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Experiments.Reduction;

/// <summary>
/// Gives a problem's measured phase model. Each variable is kicked once, unless the runner was given its Z.
/// </summary>
internal sealed class Measurer(RunSettings settings, Runner runner)
{
    // All that a measurement depends on. The step in the settings may be a reduced model's.
    private readonly RunSettings own = new(settings.Problem)
    {
        Seed = settings.CalibrationSeed ?? settings.Seed,
        CalibrationPaths = settings.CalibrationPaths,
    };

    private Problem Problem => settings.Problem;

    /// <exception cref="NoAnswerException">The system does not fire steadily.</exception>
    public PairedResponse KicksOf(int variable) =>
        runner.Once((own, variable), () => new PairedResponse(own, variable, new PairedOptions(), runner));

    public Answer<MeasuredPhase> Of(int variable)
    {
        MeasuredPhase? given = runner.GivenFor(Problem, variable);
        if (given is null && PairedResponse.WhyNot(own, runner) is { } refusal)
        {
            return new(refusal);
        }

        MeasuredPhase measured = given ?? KicksOf(variable).Measured;
        runner.NoteUse(measured);
        return new(measured);
    }

    /// <summary>Its θ is moved so that the spike has the phase that the full model's runs give it.</summary>
    public Answer<PhaseModel> ModelOf(ModelScope scope)
    {
        Answer<MeasuredPhase>[] all = [.. scope.Driven.Prepend(Problem.Input).Distinct().Select(Of)];
        if (Array.Find(all, one => one.OrNull is null)?.Refusal is { } refusal)
        {
            return new(refusal);
        }

        // Every question of a run ends here, and Z is tabulated only for the first.
        MeasuredPhase[] parts = [.. all.Select(one => one.Value)];
        object key = parts.Aggregate((object)(Problem, string.Join(',', scope.Read)), (known, part) => (known, part));
        return new(
            runner.Once(key, () => MeasuredPhase.ModelOf(parts, Problem.Variables, scope.Read, Problem.SpikePhase))
        );
    }
}
