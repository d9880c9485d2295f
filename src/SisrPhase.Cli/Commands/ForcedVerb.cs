using SisrPhase.Cli.Figures;
using SisrPhase.Cli.Input;
using SisrPhase.Cli.Storage;
using SisrPhase.Cli.Tables;
using SisrPhase.Cli.Text;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Cli.Commands;

internal sealed class ForcedVerb : ComputingVerb
{
    private static readonly Option<double> Detuning = Values.Number(Limit.Detuning, "(omega_e - forcing frequency)/mu, by default 0.5");
    private static readonly Option<double> Frequency = Values.Number(Limit.Frequency, "Forcing frequency, instead of --detuning");

    private static readonly DefaultSize<int> Paths = new(Options.Paths, 256, 64);
    private static readonly DefaultSize<double> Duration = new(Options.Duration, 500, 500);

    public override string Name => "forced";

    public override string Description => "An ensemble under periodic forcing (Eqs. 6, 7): locking, rotation number and drift.";

    public override string Example => "sisr forced --mu 0.05 --detuning 0.5 --model averaged";

    public override IReadOnlyList<DefaultSize> Sizes => [Paths, Duration];

    public override ResultPicture Picture => new ForcedPicture();

    protected override IReadOnlyList<Option> Inputs => [.. Options.OfSimulation, Options.Mu, Detuning, Frequency, Options.Paths, Options.Duration, .. Options.OfRhythm];

    public override Outcome Compute(Settings settings, Runner runner, FileSet? files)
    {
        RunSettings run = settings.Run() with { Paths = Paths.In(settings), Duration = Duration.In(settings) };
        double mu = settings.Get(Options.Mu);
        if (settings.Has(Frequency) && settings.Has(Detuning) && settings.HasFlag(Frequency) == settings.HasFlag(Detuning))
        {
            throw new UsageException("Give --detuning or --frequency, not both: each fixes the other.");
        }

        bool byFrequency = settings.Has(Frequency) && !settings.HasFlag(Detuning);
        settings.Drop(byFrequency ? Detuning : Frequency);
        ForcedRun forced = byFrequency ? new ForcedRun(run, mu, settings.Get(Frequency), runner) : ForcedRun.Detuned(run, mu, settings.Get(Detuning, 0.5), runner);

        // The averaged equation's prediction, where there is one.
        Rhythm? rhythm = NoAnswerException.OrNull(() => runner.RhythmOf(run));
        CouplingFunction? forcing = NoAnswerException.OrNull(() => runner.Profile(run.Neuron).Forcing());
        double? detuning = byFrequency ? (rhythm?.Frequency - forced.ForcingFrequency) / mu : settings.Get(Detuning, 0.5);
        AveragedEquation? equation = forcing is not null && detuning is >= -1e4 and <= 1e4 && rhythm is not null ? new(forcing, mu, detuning.Value, rhythm.Diffusion) : null;
        LockedState[] locked = equation is null ? [] : [.. equation.LockedStates()];
        double? Predicted(bool stable) => locked.Where(state => state.IsStable == stable).Select(state => (double?)state.Phase).FirstOrDefault();
        var summary = new Summary
        {
            { "forcing_frequency", forced.ForcingFrequency },
            { "locked_phase", forced.LockedPhase },
            { "drift", forced.Drift },
            { "coherence", forced.Coherence },
            { "omega_e", rhythm?.Frequency },
            { "detuning", detuning },
            { "predicted_phase", Predicted(stable: true) },
            { "unstable_phase", Predicted(stable: false) },
            { "predicted_drift", equation?.MeanDrift() },
            { "tongue_low", rhythm?.Frequency - (Math.Abs(mu) * forcing?.Maximum().Value) },
            { "tongue_high", rhythm?.Frequency + (Math.Abs(mu) * forcing?.Maximum().Value) },
            { "rotation_number", forced.RotationNumber },
            { "vector_strength", forced.VectorStrength },
            { "locked", forced.IsLocked },
            { "coherence_se", forced.CoherenceError },
            { "omega_e_se", rhythm?.FrequencyError },
        };
        return new Outcome(summary, forced.Warnings)
        {
            Tables = () =>
            [
                new Table(ForcedPicture.Series, "t", "phi_mean", "phi_sd")
                    .AddRows(forced.Times.Zip(forced.Mean, forced.Deviation), row => [row.First, row.Second, row.Third]),
                new Table(ForcedPicture.Spikes, "force_phase", "density")
                    .AddRows(forced.SpikePhases, bin => [bin.Phase, bin.Density]),
            ],
        };
    }
}
