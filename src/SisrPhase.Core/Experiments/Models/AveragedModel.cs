using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>The averaged equations (7) and (9), in which a coupling function Γ stands for Z times the input.</summary>
internal sealed class AveragedModel : PhaseModel
{
    // Eq. (7) keeps only the slow term of Z(θ) sin Ωt. Beyond this share of ω_e, that term is not slow.
    private const double WidestMismatch = 0.2;

    public override string Title => "averaged, Eq. (7)";

    public override double BytesPerKind => 1e3;

    public override Dynamics BuildDriven(RunSettings settings, Runner runner) =>
        DynamicsOf(PhaseReduction.Of(settings, runner), settings, profile: null);

    public override Drive Forcing(RunSettings settings, double mu, double frequency, Runner runner) =>
        Drive.AveragedForcing(mu, frequency, PhaseReduction.Of(settings, runner).Profile.Forcing());

    public override Drive Coupling(RunSettings settings, double mu, Runner runner) =>
        Drive.AveragedPairs(mu, PhaseReduction.Of(settings, runner).Profile.Coupling());

    public override Exchange Connect(Graph graph, double mu, IEnumerable<NodeModel> nodes, Units units) =>
        new Exchange<Averaged>(
            graph,
            (float)mu,
            new Averaged([.. nodes.Select(node => node.FourierModes!)]),
            double.PositiveInfinity
        );

    public override string? DoubtAboutForce(RunSettings settings, double frequency, Runner runner)
    {
        double mismatch = Math.Abs((frequency / AssumedRhythm(settings, runner).Frequency) - 1);
        return mismatch > WidestMismatch
            ? "The force is far from 1:1 with the neuron, and the averaged model knows no other resonance. "
                + "Use --model full or jump."
            : null;
    }

    protected override NodeModel NodeOf(PhaseReduction reduction, RunSettings settings) =>
        new(DynamicsOf(reduction, settings, profile: null), reduction.Warnings, new FourierModes(reduction.Profile));
}
