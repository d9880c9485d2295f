using SisrPhase.Equations;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>
/// The full models of a network's nodes, which are one user's system at several values of its parameters.
/// </summary>
internal static class OdeNodes
{
    // With more kinds, pilots run only at the extremes of the parameters.
    private const int MostSurveyed = 8;

    public static NodeModel[] Build(IReadOnlyList<RunSettings> kinds, Runner runner)
    {
        // All blocks share one kernel, so the first node says which variables spike and take the input.
        OdeSystem[] given = [.. kinds.Select(kind => kind.Equations!)];
        Theories first = runner.TheoriesOf(given[0]);
        OdeSystem Aligned(OdeSystem system) =>
            system.WithInput(first.Variables[first.Input]).WithSpike(first.Variables[first.Spike]);

        OdeSystem[] systems = [.. given.Select(Aligned)];
        bool isEachSurveyed = systems.Length <= MostSurveyed;
        Dictionary<OdeSystem, Survey> surveys = (isEachSurveyed ? systems : Extremes(systems)).ToDictionary(
            one => one,
            runner.SurveyOf
        );
        Survey usual = FullModel.RequireLevels(
            surveys.Values.FirstOrDefault(one => one.Rate.IsSteady) ?? surveys.Values.First()
        );
        var shared = new Lazy<PhaseReader>(usual.SpikePhaseReader);

        NodeModel NodeOf(OdeSystem system)
        {
            Survey? own = surveys.GetValueOrDefault(system) is { AreLevelsGuessed: false } found ? found : null;
            PhaseReader frame = isEachSurveyed && own is not null ? own.Frame : shared.Value;
            return new NodeModel((own ?? usual).Dynamics(system, frame, kinds[0].Step), [frame.Doubt]);
        }

        return [.. systems.Select(NodeOf)];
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
