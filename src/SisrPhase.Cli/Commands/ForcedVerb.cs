using SisrPhase.Cli.Input;
using SisrPhase.Cli.Output;
using SisrPhase.Experiments;
using SisrPhase.Model;
using SisrPhase.Phase;

namespace SisrPhase.Cli.Commands;

internal sealed class ForcedVerb : ComputingVerb
{
    private const string Series = "forced_series";

    private static readonly Option<double> Detuning = Values.Number(Limit.Detuning, "(omega_e - forcing frequency)/mu, by default 0.5");
    private static readonly Option<double> Frequency = Values.Number(Limit.Frequency, "Forcing frequency, instead of --detuning");

    public override string Name => "forced";

    public override string Description => "An ensemble under periodic forcing (Eqs. 6, 7): locked phase and drift.";

    public override string Example => "sisr forced --mu 0.05 --detuning 0.5 --model averaged";

    public override IReadOnlyList<Option> Accepts => [.. Options.OfSimulation, Options.Mu, Detuning, Frequency, Options.Paths, Options.Duration, .. Options.OfRhythm, .. Options.OfEveryVerb];

    public override IEnumerable<string> TableNames(Settings settings) => [Series];

    public override Outcome Compute(Settings settings, Runner runner, FileSet? files)
    {
        RunSettings run = settings.Run(256, 500);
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
        LockedState[] locked = equation is null ? [] : [.. forcing!.LockedStates(detuning!.Value)];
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
            { "tongue_low", rhythm?.Frequency - (mu * forcing?.Maximum().Value) },
            { "tongue_high", rhythm?.Frequency + (mu * forcing?.Maximum().Value) },
        };
        return new Outcome(summary, runner.PhaseWarnings(run))
        {
            Tables = () => [new Table(Series, "t", "phi_mean", "phi_sd").AddRows(forced.Times.Zip(forced.Mean, forced.Deviation), row => [row.First, row.Second, row.Third])],
        };
    }
}
