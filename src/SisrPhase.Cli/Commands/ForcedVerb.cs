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
    private static readonly Option<double> Detuning = Values.Quantity(
        Limit.Detuning,
        "(omega_e - forcing frequency)/mu, by default 0.5, or for a --system 0.4 of its delta_c"
    );
    private static readonly Option<double> Frequency = Values.Quantity(
        Limit.Frequency,
        "Forcing frequency, instead of --detuning"
    );

    private static readonly DefaultCount Paths = new(Options.Paths, 256, 64) { WithoutNoise = 1 };
    private static readonly DefaultDuration Duration = new(500, 500);

    public override string Name => "forced";

    public override string Description =>
        "Paths under a periodic force: locking, rotation number and drift (Eqs. 6, 7).";

    public override string Example => "sisr forced --mu 0.05 --detuning 0.5 --model averaged";

    public override IReadOnlyList<DefaultSize> Sizes => [Paths, Duration];

    public override Picture Picture => new ForcedPicture();

    protected override IReadOnlyList<Option> Inputs =>
        [
            .. Options.OfSimulation,
            Options.Mu,
            WaveformText.Option,
            Detuning,
            Frequency,
            Options.Paths,
            Options.Duration,
            .. Options.OfPhaseModel,
        ];

    // A flag for one of the two overrules a config's other.
    public override void Reconcile(Settings settings)
    {
        if (settings.HasFlag(Frequency) != settings.HasFlag(Detuning))
        {
            settings.Drop(settings.HasFlag(Frequency) ? Detuning : Frequency);
        }
    }

    protected override Func<Outcome> PlanOwn(Settings settings, Batch batch, FileSet? files)
    {
        RunSettings run = settings.Run() with
        {
            Paths = Paths.In(settings),
            Duration = Duration.In(settings, batch.Runner),
        };
        Scales scales = new PhaseReduction(run, batch.Runner).Scales;
        PhaseProfile Profile() => new PhaseReduction(run, batch.Runner).Profile.Value;
        Waveform? waveform = WaveformText.In(settings, Profile);
        double mu = settings.Get(Options.Mu, () => waveform is null ? scales.Force : scales.ForceOf(waveform));
        double UsualDetuning() =>
            waveform is not null && new PhaseReduction(run, batch.Runner).Profile.OrNull is { } profile
                ? Scales.DetuningWithin(profile.Forcing(waveform))
                : Scales.Times(0.5, scales.Detuning);

        ForcingPrediction prediction = IsByFrequency(settings)
            ? ForcingPrediction.Of(
                run,
                new PeriodicForce(mu, settings.Get(Frequency)) { Waveform = waveform },
                batch.Runner
            )
            : ForcingPrediction.AtDetuning(run, mu, settings.Get(Detuning, UsualDetuning), waveform, batch.Runner);
        Lazy<ForcedRun> forced = batch.Forced(run, prediction.Force);
        return () =>
            Present(forced.Value.ComparedWith(prediction), prediction) with
            {
                Cycle = CycleOfProfile(run, batch.Runner),
            };
    }

    private bool IsByFrequency(Settings settings)
    {
        Reconcile(settings);
        if (settings.Has(Frequency) && settings.Has(Detuning))
        {
            throw new UsageException("Give --detuning or --frequency, not both: each fixes the other.");
        }

        return settings.Has(Frequency);
    }

    private static Outcome Present(ForcedRun forced, ForcingPrediction prediction)
    {
        var summary = new Summary
        {
            { "forcing_frequency", forced.ForcingFrequency },
            { "locked_phase", forced.LockedPhase },
            { "drift", forced.Drift },
            { "coherence", forced.Coherence },
            { "omega_e", prediction.Rhythm?.Frequency },
            { "detuning", prediction.Detuning },
            { "predicted_phase", prediction.StablePhase },
            { "unstable_phase", prediction.UnstablePhase },
            { "predicted_drift", prediction.Drift },
            { "tongue_low", prediction.Tongue?.Low },
            { "tongue_high", prediction.Tongue?.High },
            { "rotation_number", forced.RotationNumber },
            { "vector_strength", forced.VectorStrength },
            { "locked", forced.Locked },
            { "coherence_se", forced.CoherenceError },
            { "omega_e_se", prediction.Rhythm?.FrequencyError },
        };
        // The run that measures ω_e has the same step, and need not repeat what this one says of it.
        IEnumerable<Warning> ofPrediction = prediction.Diagnostics.ExceptBy(
            forced.Diagnostics.Select(one => one.Code),
            one => one.Code
        );
        return new Outcome(summary, [.. forced.Diagnostics, .. ofPrediction], () => Tables(forced, prediction))
        {
            Duration = forced.Duration,
            MovedLevels = forced.MovedLevels,
            Later = new Summary { { "predicted_vector_strength", prediction.VectorStrength } },
        };
    }

    private static Table[] Tables(ForcedRun forced, ForcingPrediction prediction)
    {
        var series = new Table(ForcedPicture.Series, "t", "phi_mean", "phi_sd");
        series.AddRows(forced.Times.Zip(forced.Mean, forced.Deviation), at => [at.First, at.Second, at.Third]);
        var spikes = new Table(ForcedPicture.Spikes, "force_phase", "density");
        spikes.AddRows(forced.SpikePhases, bin => [bin.Phase, bin.Density]);
        var predicted = new Table(ForcedPicture.Prediction, "force_phase", "density");
        predicted.AddRows(prediction.SpikePhases, point => [point.Phase, point.Density]);
        return predicted.Count > 0 ? [series, spikes, predicted] : [series, spikes];
    }
}
