using SisrPhase.Equations;
using SisrPhase.FokkerPlanck;
using SisrPhase.Model;

namespace SisrPhase.Experiments;

/// <summary>
/// Poses equations to the Fokker–Planck solver, with the spikes and the origin of phase that their simulations have.
/// </summary>
internal static class PlanarPosing
{
    // The first box is wider than the states that were seen by this share, on either side.
    private const double Margin = 0.1;

    public static Warning WithoutNoise =>
        Warning.Refusal(
            "The Fokker–Planck solver needs noise, and there is none.",
            $"For a limit cycle use {Means.Adjoint}."
        );

    public static Warning? WhyNot(OdeSystem system)
    {
        static Warning Missing(string need) =>
            Warning.Refusal(
                $"The Fokker–Planck solver needs {need}.",
                $"Use {Means.Simulation}, which takes any system."
            );

        return system switch
        {
            { Variables.Count: not 2 } => Missing($"two variables, but {system.Name} has {system.Variables.Count}"),
            { Resets.Count: > 0 } => Missing($"a flow with no reset, but {system.Name} has one"),
            { DependsOnTime: true } => Missing($"equations without t, but {system.Name} depends on it"),
            { IsNoiseless: true } => WithoutNoise,
            { SpikeQuantity: { } quantity } => Missing($"spikes of a variable, but {quantity.Name} is none"),
            _ => null,
        };
    }

    public static PlanarDiffusion Of(OdeSystem system, PhasePortrait portrait, Survey survey)
    {
        IEnumerable<double> Visited(int variable) => survey.Landmarks.Select(state => state[variable]);

        Interval ofSpike = Around([survey.Rearm, survey.Threshold, .. Visited(portrait.Spike)]);
        return new PlanarDiffusion(
            PlanarDiffusion.Of(system, portrait.Spike),
            new Interval(survey.Rearm, survey.Threshold)
        )
        {
            Guess = (ofSpike, Around(Visited(1 - portrait.Spike))),
            Time = survey.Units.Time,
            IsInputX = portrait.Input == portrait.Spike,
            SpikePhase = portrait.IsCycleHybrid
                ? portrait.Matching.Value.Cycle.JumpPhase
                : survey.Turn.OrNull?.SpikePhase ?? 0,
            LevelWarning = survey.LevelWarning,
        };
    }

    private static Interval Around(IEnumerable<double> values)
    {
        (double low, double high) = (values.Min(), values.Max());
        double margin = high > low ? Margin * (high - low) : Math.Max(Math.Abs(low), 1);
        return new Interval(low - margin, high + margin);
    }
}
