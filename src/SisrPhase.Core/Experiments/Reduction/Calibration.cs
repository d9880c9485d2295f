using SisrPhase.Experiments.Trials;

namespace SisrPhase.Experiments.Reduction;

/// <summary>The free run of the full model that measures ω_e and D_e for another run.</summary>
internal static class Calibration
{
    /// <summary>At the given step, or the model's own. All that ask a runner for the same one share it.</summary>
    public static FreeTrial Of(RunSettings settings, double? step, Runner runner)
    {
        Problem problem = settings.Problem;
        var own = new RunSettings(problem)
        {
            Step = step,
            Duration = problem.FreeDuration,
            Paths = problem.IsNoiseless ? 1 : settings.CalibrationPaths,
            Seed = settings.CalibrationSeed ?? settings.Seed,
            MayExtend = true,
            StepTolerance = settings.StepTolerance,
        };
        return runner.Once(own, () => FreeTrial.Run(own, new FullModel(), runner, recorders: []));
    }
}
