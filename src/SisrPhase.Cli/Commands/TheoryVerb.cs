using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Equations;
using SisrPhase.Experiments;

namespace SisrPhase.Cli.Commands;

/// <summary>A verb that presents one theory, and so has no run to plan.</summary>
internal abstract class TheoryVerb : ComputingVerb
{
    protected override IReadOnlyList<Option> Inputs => Options.OfSystem;

    protected sealed override Func<Outcome> PlanOwn(Settings settings, Batch batch, FileSet? files)
    {
        var run = new RunSettings(settings.Neuron) { Equations = settings.System.Equations };
        return () => Present(batch.Runner.TheoriesOf(run), run.Equations);
    }

    /// <summary>The system is null for the neuron.</summary>
    protected abstract Outcome Present(Theories theories, OdeSystem? system);
}
