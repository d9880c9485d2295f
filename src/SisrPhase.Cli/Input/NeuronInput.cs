using SisrPhase.Cli.Text;
using SisrPhase.Equations;
using SisrPhase.Experiments;
using SisrPhase.Model;
using static SisrPhase.Cli.Input.SystemOptions;

namespace SisrPhase.Cli.Input;

/// <summary>
/// The built-in neuron. It is run as equations where the options ask for what its tuned kernel cannot do.
/// </summary>
internal sealed class NeuronInput(Settings settings) : SystemInput(settings)
{
    public override bool ListsChoicesLast => FitsTunedKernel;

    public override IEnumerable<(Limit Range, double Value)> NodeParameters =>
        [(Limit.A, Neuron.A), (Limit.Noise, Neuron.Noise)];

    private Neuron Neuron => new(Settings.Get(Options.A), Settings.Get(Options.Epsilon), Settings.Get(Options.Noise));

    private bool FitsTunedKernel =>
        !Differs(SystemOptions.Input, "y")
        && !Differs(Spike, "x")
        && !Differs(Precision, "single")
        && !new Option[] { AddNoise, Wall, Threshold, Rearm }.Any(Settings.Has);

    public override Problem Pose()
    {
        if (Settings.Has(Set))
        {
            throw new UsageException("--set goes with --system. The built-in neuron has --a, --eps and --noise.");
        }

        return FitsTunedKernel ? Problem.Of(Neuron) : WithOptions(OdeSystem.Of(Neuron));
    }
}
