using SisrPhase.Equations;
using SisrPhase.Experiments.Inputs;
using SisrPhase.Experiments.Surveying;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Trials;

/// <summary>The full models of nodes whose spike levels and step come from pilot runs.</summary>
internal static class SurveyedNodes
{
    // With more kinds, full surveys run only at the extremes of the parameters, and choose the step for all.
    private const int MostSurveyed = 8;

    // The other pilots last so many periods of the slowest node that was surveyed.
    private const int PilotPeriods = 24;

    public static NodeModel[] Build(IReadOnlyList<RunSettings> kinds, Runner runner)
    {
        // All blocks share one kernel, so the first node says which variables spike and take the input.
        Problem first = runner.Resolve(kinds[0].Problem);
        OdeSystem Aligned(RunSettings kind) =>
            kind.Problem.Equations.WithInput(first.Variables[first.Input]).WithSpike(first.SpikeName);

        OdeSystem[] systems = [.. kinds.Select(Aligned)];
        bool isEachSurveyed = systems.Length <= MostSurveyed;
        Dictionary<OdeSystem, Problem> surveyed = (isEachSurveyed ? systems : Extremes(systems))
            .Distinct()
            .ToDictionary(system => system, system => runner.Resolve(Problem.Of(system, first.Choices)));
        Problem usual = surveyed.Values.FirstOrDefault(one => one.Survey.Rate.IsSteady) ?? surveyed.Values.First();
        Problem Guide(OdeSystem system) =>
            surveyed.GetValueOrDefault(system) is { Survey.AreLevelsGuessed: false } own ? own : usual;

        (SpikeRule Rule, PhaseReader Reader) OfSurvey(OdeSystem system) =>
            (
                Guide(system).Survey.RuleUnderInput,
                Guide(system) == surveyed[system] ? Guide(system).Survey.NodeReader : NodeSurvey.Borrowing(usual.Survey)
            );
        // A gate that is too fast in one node is taken implicitly in all.
        Scheme[] schemes = [.. surveyed.Values.Select(one => one.Survey.Scheme)];
        FixedStepper stepper = schemes.OrderBy(one => one.Stepper == RungeKuttaStepper.Instance).First().Stepper;
        var common = new Scheme(stepper, schemes.Min(one => one.Step));
        NodeModel NodeOf(OdeSystem system, (SpikeRule Rule, PhaseReader Reader) fit) =>
            new(
                Guide(system)
                    .Survey.Dynamics(system, fit.Rule, fit.Reader, Guide(system).StepAdvice, kinds[0].Step, stepper)
            );

        var fits = isEachSurveyed
            ? systems.Select(OfSurvey)
            : OfPilots(systems, usual.Survey, [.. surveyed.Values.Select(one => one.Survey)], common, runner);
        return [.. systems.Zip(fits, NodeOf)];
    }

    private static IEnumerable<(SpikeRule, PhaseReader)> OfPilots(
        OdeSystem[] systems,
        Survey usual,
        Survey[] surveys,
        Scheme scheme,
        Runner runner
    )
    {
        double period = surveys.Where(one => one.Rate.IsSteady).DefaultIfEmpty(usual).Max(one => one.Period);
        double duration = PilotPeriods * period;
        var survey = new NodeSurvey(usual, new(scheme, duration, runner.Parallel.CancellationToken));
        return runner.Map("nodes", [.. systems.Chunk(LaneRows.Width)], survey.Of).SelectMany(block => block);
    }

    private static IEnumerable<OdeSystem> Extremes(OdeSystem[] systems)
    {
        IEnumerable<OdeSystem> ends =
            from index in Enumerable.Range(0, systems[0].Values.Parameters.Length)
            from end in new[]
            {
                systems.MinBy(one => one.Values.Parameters[index])!,
                systems.MaxBy(one => one.Values.Parameters[index])!,
            }
            select end;
        return ends.Prepend(systems[0]).Distinct().Take(MostSurveyed);
    }
}
