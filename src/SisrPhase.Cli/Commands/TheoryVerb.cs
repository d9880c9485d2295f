using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;

namespace SisrPhase.Cli.Commands;

/// <summary>A verb that presents one theory, and so has no run to plan.</summary>
internal abstract class TheoryVerb : ComputingVerb
{
    protected override IReadOnlyList<Option> Inputs => Options.OfSystem;

    protected sealed override Func<Outcome> PlanOwn(Settings settings, Batch batch, FileSet? files)
    {
        Problem problem = batch.Runner.Resolve(settings.System.Problem);
        return () => Present(batch.Runner.TheoriesOf(problem), problem);
    }

    protected abstract Outcome Present(Theories theories, Problem problem);
}
