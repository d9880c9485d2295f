using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Experiments;

namespace SisrPhase.Cli.Commands;

/// <summary>A verb that presents one theory of the neuron, and so has no run to plan.</summary>
internal abstract class TheoryVerb : ComputingVerb
{
    protected override IReadOnlyList<Option> Inputs => Options.OfNeuron;

    public sealed override Func<Outcome> Plan(Settings settings, Batch batch, FileSet? files) =>
        () => Present(batch.Runner.TheoriesOf(settings.Neuron));

    protected abstract Outcome Present(Theories theories);
}
