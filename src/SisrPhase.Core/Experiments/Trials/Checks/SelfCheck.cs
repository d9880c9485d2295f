namespace SisrPhase.Experiments.Trials;

/// <summary>Runs an experiment until its own data show that it is long enough and its step short enough.</summary>
/// <remarks>
/// Each longer run starts again from the first step and levels. So the result is the same as if its duration had been
/// given.
/// </remarks>
internal static class SelfCheck
{
    private const int MostExtensions = 10;

    /// <summary>Returns the trial that stands, once it has run.</summary>
    public static T Run<T>(RunSettings settings, Func<RunSettings, T> plan)
        where T : Trial => Run(plan(settings), plan);

    /// <summary>The same, from a first trial that is planned already.</summary>
    public static T Run<T>(T trial, Func<RunSettings, T> plan)
        where T : Trial
    {
        var firstFactor = trial.Settings.StepFactor;
        for (int extension = 0; ; extension++)
        {
            RunSettings? Longer(T done) =>
                extension < MostExtensions
                && Trial.Extension * done.Work <= Budget.ForLongerRun(new[] { done.Need, done.Levels.Need }.Max())
                    ? done.Longer()
                    : null;

            T done;
            RunSettings? longer;
            if (trial.Settings.MeasuresStepBias)
            {
                // A run that is too short anyway is not worth a finer step.
                var ladder = new StepLadder<T>(trial, plan);
                while (ladder.Best.Levels.Refitted() is { } refitted)
                {
                    ladder = new StepLadder<T>(plan(refitted), plan);
                }

                longer = Longer(ladder.Best) ?? Longer(ladder.Refine());
                done = ladder.Best;
            }
            else
            {
                trial.Start()();
                (done, longer) = (trial, Longer(trial));
            }

            if (longer is null)
            {
                return done;
            }

            trial = plan(longer with { StepFactor = firstFactor, Levels = null });
        }
    }
}
