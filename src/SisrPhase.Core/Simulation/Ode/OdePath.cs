using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>One path of a system: where it starts, its resets and its spikes. A stepper moves its rows.</summary>
internal sealed class OdePath
{
    /// <summary>
    /// A condition's row is set to this to keep its reset armed, though noise has already carried it past.
    /// </summary>
    public const double Armed = -1e-30;

    public OdePath(OdeDynamics dynamics, Oscillator member, int lane, double step)
    {
        Dynamics = dynamics;
        OdeSystem system = dynamics.System;
        Variables = system.Variables.Count;

        // An angle's wrap changes no rate, so it need not be met early. Without noise no reset need be.
        IEnumerable<double> isEarly = dynamics.Roles.IsWrap.Select(wraps => wraps || dynamics.IsQuiet ? 0.0 : 1);
        Parameters = [.. system.Values.Parameters, step, .. isEarly];
        Resets = new PathResets(system, dynamics.Roles, Parameters);
        InitialCondition start = (dynamics.StartsFromFile ? null : dynamics.Reader.InitialConditionAt(member.Phase))
            ?? FromFile();
        double blur = StepTerms.Of(system).BlurOf(dynamics.Rule.Row).Bind(Parameters)(start.State)[0];
        Detector = new SpikeDetector(dynamics.Rule, lane, start, dynamics.IsQuiet ? 0 : blur);
        FirstSpikePhase = start.SpikePhase;
        IsKickTrial = member.Kick is not null;

        // The conditions are those before the kick, so that a kick across one sets it off.
        StartingRows = RowsOf(start.State);
        double[] onTime = ExactConditions(start.State);
        for (int reset = 0; reset < onTime.Length; reset++)
        {
            ref double condition = ref StartingRows[Variables + reset];
            condition =
                onTime[reset] < 0 || (onTime[reset] == 0 && dynamics.Roles.IsWrap[reset])
                    ? Math.Min(condition, Armed)
                    : condition;
        }

        StartingRows[dynamics.Ports[0]] += member.Kick ?? 0;
    }

    public OdeDynamics Dynamics { get; }

    /// <summary>The system's parameters, and then those of <see cref="StepTerms"/>.</summary>
    public double[] Parameters { get; }

    public PathResets Resets { get; }

    public SpikeDetector Detector { get; }

    /// <summary>θ at the spike before its start.</summary>
    public double FirstSpikePhase { get; }

    /// <summary>Whether it is kicked, or is the partner of a path that is.</summary>
    public bool IsKickTrial { get; }

    public double[] StartingRows { get; }

    public int Variables { get; }

    public double[] RowsOf(double[] state, double time = 0)
    {
        double[] rows = new double[Resets.Rows];
        state.AsSpan(0, Variables).CopyTo(rows);
        Resets.Observe(rows, time);
        return rows;
    }

    /// <summary>
    /// Takes the resets that are met between two rows, at the state that was reached, into other rows.
    /// </summary>
    public void Reset(double[] before, double[] after, double[] reached, double[] landed, double time, List<Jump> jumps)
    {
        reached.CopyTo(landed, 0);
        Detector.Turn(Resets.Take(before, after, landed, time), reached, time, jumps);
        Detector.Follow(reached, landed, time, duration: 0, jumps);
    }

    /// <summary>Puts the variables back between their walls, after a step that the kernel did not take.</summary>
    public void Confine(double[] rows)
    {
        OdeValues values = Dynamics.System.Values;
        if (values.Model.Walls.Length > 0)
        {
            values.Bind("confined", () => values.Model.Confined)(rows).CopyTo(rows, 0);
        }
    }

    private double[] ExactConditions(double[] state) => Dynamics.System.Values.ResetConditions()(state);

    private InitialCondition FromFile()
    {
        double[] state = Dynamics.System.InitialState();
        foreach ((int index, Reset reset) in Dynamics.System.Model.Resets.Index())
        {
            if (reset.MayOpenRun && ExactConditions(state)[index] == 0)
            {
                Resets.Apply(index, state, time: 0);
            }
        }

        SpikeRule rule = Dynamics.Rule;
        return new InitialCondition(
            state,
            IsArmed: rule.IsReset || RowsOf(state)[rule.Row] < (rule.Threshold + rule.Rearm) / 2
        );
    }
}
