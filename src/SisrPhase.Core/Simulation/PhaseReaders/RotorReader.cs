using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>The phase of an angle that turns at a constant rate, as Kuramoto's does. It is the angle itself.</summary>
internal sealed class RotorReader(OdeSystem system, int angle) : PhaseReader
{
    private double Turn => system.Model.Options.Turn;

    /// <summary>Null unless the spikes are the wraps of such an angle.</summary>
    public static RotorReader? Of(OdeSystem system, SpikeRule rule) =>
        system.Model.IsFolded(rule.Row)
        && !system.Model.Drifts[rule.Row].Varies
        && system.Model.Resets.All(reset => reset.IsWrap)
            ? new RotorReader(system, rule.Row)
            : null;

    public override InitialCondition? InitialConditionAt(double phase)
    {
        double[] state = system.InitialState();
        state[angle] = Turn * phase / Math.Tau;
        return new InitialCondition(state, IsArmed: true);
    }

    public override double Phase(OdePath path, Func<int, double> state, double time) =>
        Math.Tau * (path.Detector.NetTurns + (state(angle) / Turn));
}
