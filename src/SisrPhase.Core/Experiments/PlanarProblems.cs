using SisrPhase.Equations;
using SisrPhase.FokkerPlanck;
using SisrPhase.Model;

namespace SisrPhase.Experiments;

/// <summary>
/// Poses a system to the Fokker–Planck solver, with the spikes and the origin of phase that its simulations have.
/// </summary>
internal static class PlanarProblems
{
    public static Answer<PlanarDiffusion> Of(ISystem system, Runner runner)
    {
        static Answer<PlanarDiffusion> Missing(string need) =>
            Answer<PlanarDiffusion>.None($"The Fokker–Planck solver needs {need}. sisr simulate takes any system.");

        return system switch
        {
            OdeSystem { Variables.Count: not 2 } own => Missing(
                $"two variables, but {own.Name} has {own.Variables.Count}"
            ),
            OdeSystem { Resets.Count: > 0 } own => Missing($"a flow with no reset, but {own.Name} has one"),
            OdeSystem { DependsOnTime: true } own => Missing($"equations without t, but {own.Name} depends on it"),
            { IsNoiseless: true } => Missing("noise, and there is none. For a limit cycle use sisr adjoint"),
            OdeSystem own => new(OfFile(own, runner.TheoriesOf(own), runner.SurveyOf(own))),
            _ => new(OfNeuron((Neuron)system, runner.TheoriesOf(system))),
        };
    }

    private static PlanarDiffusion OfNeuron(Neuron neuron, Theories theories) =>
        new(PlanarDiffusion.Of(neuron), new Interval(-1, 1))
        {
            Guess = (new(-2.5, 2.5), new(-1, 1)),
            SpikePhase = theories.Matching.OrNull?.Cycle.JumpPhase ?? Math.PI,
        };

    private static PlanarDiffusion OfFile(OdeSystem system, Theories theories, Survey survey)
    {
        (double rearm, double threshold) = survey.Levels;
        return new PlanarDiffusion(PlanarDiffusion.Of(system, theories.Spike), new Interval(rearm, threshold))
        {
            Guess = (Around([rearm, threshold, .. Visited(theories.Spike)]), Around(Visited(1 - theories.Spike))),
            Time = survey.Units.Time,
            IsInputX = theories.Input == theories.Spike,
            SpikePhase = theories.IsCycleHybrid
                ? theories.Matching.Value.Cycle.JumpPhase
                : survey.Turn.OrNull?.SpikePhase ?? 0,
            Doubts = survey.DoubtAboutLevels is { } doubt ? [doubt] : [],
        };

        IEnumerable<double> Visited(int variable) => survey.Landmarks.Select(state => state[variable]);
    }

    private static Interval Around(IEnumerable<double> values)
    {
        (double low, double high) = (values.Min(), values.Max());
        double margin = high > low ? 0.1 * (high - low) : Math.Max(Math.Abs(low), 1);
        return new Interval(low - margin, high + margin);
    }
}
