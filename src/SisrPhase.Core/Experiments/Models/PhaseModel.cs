using SisrPhase.Model;
using SisrPhase.Phase;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>The phase equation (5), before averaging.</summary>
internal class PhaseModel : OscillatorModel
{
    public override string Title => "before averaging, Eq. (5)";

    public override bool HasStates => false;

    public override double BytesPerKind => 18e3;

    public override Dynamics Build(RunSettings settings, Runner runner)
    {
        PhaseReduction reduction = PhaseReduction.Of(settings, runner);
        return DynamicsOf(reduction, settings, reduction.Profile);
    }

    public override NodeModel BuildNode(RunSettings settings, Theories theories, Runner runner)
    {
        PhaseReduction reduction = PhaseReduction.Of(settings, theories, runner);
        return NodeOf(reduction, settings);
    }

    // Its step is a single one, so it need not be as short as a tick.
    public override double ForcingRate(double frequency) => frequency / 10;

    public override Rhythm AssumedRhythm(RunSettings settings, Runner runner) => RhythmOf(settings, runner).Value;

    public override IReadOnlyList<string> Warnings(RunSettings settings, Runner runner) =>
        PhaseReduction.Of(settings, runner).Warnings;

    public override IEnumerable<string?> InputWarnings(RunSettings settings, double strength, Runner runner)
    {
        double greatest = PhaseReduction.Of(settings, runner).Profile.Sensitivity.Max(Math.Abs);
        double pull = strength * greatest / AssumedRhythm(settings, runner).Frequency;
        if (pull > 1)
        {
            yield return Invariant($"The input is not weak: mu Z_y reaches {pull:G2} times omega_e, ")
                + "and the phase models are first order in it. Use --model full or jump.";
        }
    }

    /// <summary>Without a profile, the input adds to dθ/dt directly.</summary>
    protected static PhaseDynamics DynamicsOf(PhaseReduction reduction, RunSettings settings, PhaseProfile? profile)
    {
        double spikePhase = reduction.SpikePhase;
        Rhythm rhythm = settings.Rhythm ?? reduction.OwnRhythm.Value;
        return new PhaseDynamics(
            rhythm.Frequency,
            rhythm.Diffusion,
            spikePhase,
            profile,
            settings.Step,
            reduction.UnitOfTime
        );
    }

    protected virtual NodeModel NodeOf(PhaseReduction reduction, RunSettings settings) =>
        new(DynamicsOf(reduction, settings, reduction.Profile), reduction.Warnings);

    protected override Answer<Rhythm> OwnRhythm(RunSettings settings, Runner runner) =>
        PhaseReduction.Of(settings, runner).OwnRhythm;
}
