using SisrPhase.Experiments.Models;
using SisrPhase.Experiments.Runs;
using SisrPhase.Experiments.Trials;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments;

/// <summary>
/// Experiments that are planned first and then run together, so that small ones share vector lanes. Each gives the
/// numbers that it would give alone. Asking for any one's value starts all that are planned.
/// </summary>
/// <remarks>
/// A batch is used from one thread. Bad settings throw at once, and a failed run when it is asked for.
/// </remarks>
/// <param name="runner">What runs them.</param>
public sealed partial class Batch(Runner runner)
{
    private readonly List<Ensemble> planned = [];
    private readonly List<Job> started = [];

    /// <summary>What runs the experiments.</summary>
    public Runner Runner => runner;

    /// <summary>Whether one more experiment like the last would find lanes left in the same block.</summary>
    public bool HasRoom
    {
        get
        {
            if (planned is not [.., Ensemble last] || !last.CanShareBlockWith(last))
            {
                return false;
            }

            long taken = planned.Where(last.CanShareBlockWith).Sum(ensemble => (long)ensemble.Size);
            return taken + last.Size <= LaneRows.Width && planned.Count < LaneRows.Width;
        }
    }

    /// <summary>Plans a <see cref="FreeRun"/>.</summary>
    public Lazy<FreeRun> Free(RunSettings settings, params IReadOnlyList<PathRecorder> recorders) =>
        settings.TargetError is not null
            ? new(() => new FreeRun(settings, runner, recorders))
            : Plan(
                settings,
                own => new FreeTrial(own, own.Model.Model(), runner, recorders),
                trial => new FreeRun(trial)
            );

    /// <summary>Plans a <see cref="KickResponse"/>.</summary>
    public Lazy<KickResponse> Kicks(RunSettings settings, IReadOnlyList<double> kicks, int phases) =>
        Plan(settings, own => new KickTrial(own, kicks, phases, runner), trial => new KickResponse(trial));

    /// <summary>Plans a <see cref="ForcedRun"/>.</summary>
    public Lazy<ForcedRun> Forced(RunSettings settings, PeriodicForce force) =>
        Plan(settings, own => new ForcedTrial(own, force, runner), trial => new ForcedRun(trial));

    /// <summary>Plans a <see cref="CoupledRun"/>.</summary>
    public Lazy<CoupledRun> Coupled(RunSettings settings, Coupling coupling) =>
        Plan(settings, own => new CoupledTrial(own, coupling, runner), trial => new CoupledRun(trial));

    private Lazy<TResult> Plan<TTrial, TResult>(
        RunSettings settings,
        Func<RunSettings, TTrial> plan,
        Func<TTrial, TResult> conclude
    )
        where TTrial : EnsembleTrial
    {
        TTrial trial = plan(settings);

        // A run that may break down, and be tried again at a shorter step, keeps its blocks to itself.
        if (trial.Settings.MeasuresStepBias)
        {
            return new(() => conclude(SelfCheck.Run(trial, plan)));
        }

        int place = started.Count + planned.Count;
        planned.Add(trial.Ensemble);
        return new(() =>
        {
            started.AddRange(runner.Start(planned));
            planned.Clear();
            trial.Started = started[place];
            return conclude(SelfCheck.Run(trial, plan));
        });
    }
}
