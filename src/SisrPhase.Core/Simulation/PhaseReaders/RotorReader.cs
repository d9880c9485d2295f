using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>The phase of an angle that turns at a constant rate, as Kuramoto's does. It is the angle itself.</summary>
/// <param name="system">The equations.</param>
/// <param name="angle">The variable.</param>
/// <param name="origin">Where a wrap forward lands.</param>
/// <param name="turn">The length of one turn.</param>
internal sealed class RotorReader(OdeSystem system, int angle, double origin, double turn) : PhaseReader
{
    /// <summary>Null unless the spikes are the wraps of an angle whose drift and noise are constant.</summary>
    public static RotorReader? Of(OdeSystem system, SpikeRule rule)
    {
        if (!rule.IsReset || rule.Row >= system.Variables.Count)
        {
            return null;
        }

        NoisyRate rate = system.Model.Rates[rule.Row];
        if (Array.Exists(system.Values.WithNumbers([rate.Drift, .. rate.Factors.Values]), term => term.Varies))
        {
            return null;
        }

        if (system.Model.IsFolded(rule.Row) && system.Model.Resets.All(reset => reset.IsWrap))
        {
            return new RotorReader(system, rule.Row, origin: 0, system.Model.Options.Turn);
        }

        var roles = new ResetRoles(system, rule.Row, system.InitialState());
        return roles.Main is { } wrap && Array.TrueForAll(roles.IsWrap, isWrap => isWrap)
            ? new RotorReader(system, rule.Row, wrap.Landing, wrap.Size)
            : null;
    }

    public override InitialCondition? InitialConditionAt(double phase)
    {
        double[] state = system.InitialState();
        state[angle] = origin + (turn * phase / Math.Tau);
        return new InitialCondition(state, IsArmed: true);
    }

    public override double Phase(OdePath path, Func<int, double> state, double time) =>
        Math.Tau * (path.Detector.NetTurns + ((state(angle) - origin) / turn));
}
