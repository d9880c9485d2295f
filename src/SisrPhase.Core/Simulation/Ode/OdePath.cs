using SisrPhase.Equations;

namespace SisrPhase.Simulation;

/// <summary>One path of a system: where it starts, its resets and its spikes. A stepper moves its rows.</summary>
internal sealed class OdePath
{
    public OdePath(OdeDynamics dynamics, Oscillator member, int lane, double step)
    {
        Dynamics = dynamics;
        OdeSystem system = dynamics.System;
        Variables = system.Variables.Count;

        // An angle's wrap changes no rate, so it need not be met early. Without noise no reset need be.
        IEnumerable<double> isEarly = dynamics.Roles.IsWrap.Select(wraps => wraps || dynamics.IsQuiet ? 0.0 : 1);
        Parameters = [.. system.Values.Parameters, step, .. isEarly];
        StepTerms terms = StepTerms.Of(system);
        Resets = ResetRule.Of(
            system.Model,
            terms.WatchedTape,
            terms.Watched.Length,
            terms.ResetTapes,
            Parameters,
            dynamics.Roles.IsWrap
        );
        InitialCondition start = (dynamics.StartsFromFile ? null : dynamics.Reader.InitialConditionAt(member.Phase))
            ?? FromFile();
        double blur = terms.BlurOf(dynamics.Rule.Row).Bind(Parameters)(start.State)[0];
        Detector = new SpikeDetector(member.Rule ?? dynamics.Rule, lane, start, dynamics.IsQuiet ? 0 : blur);
        FirstSpikePhase = start.SpikePhase;
        IsKickTrial = member.Kick is not null;

        // The conditions are those before the kick, so that a kick across one sets it off.
        StartingRows = RowsOf(start.State);
        double[] onTime = system.Values.ResetConditions()(start.State);
        for (int reset = 0; reset < onTime.Length; reset++)
        {
            ref double condition = ref StartingRows[Variables + reset];
            condition =
                onTime[reset] < 0 || (onTime[reset] == 0 && dynamics.Roles.IsWrap[reset])
                    ? Math.Min(condition, ResetRule.Armed)
                    : condition;
        }

        StartingRows[dynamics.Ports[0]] += member.Kick ?? 0;
        member.Watch?.Begin(StartingRows[dynamics.Rule.Row], start.IsArmed);
    }

    public OdeDynamics Dynamics { get; }

    /// <summary>The system's parameters, and then those of <see cref="StepTerms"/>.</summary>
    public double[] Parameters { get; }

    /// <summary>Its rows are the variables, and then what <see cref="StepTerms.Watched"/> lists.</summary>
    public ResetRule Resets { get; }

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

    /// <summary>Tells the detector of the resets that were just taken, which led from some rows to others.</summary>
    public void CountResets(double[] reached, double[] landed, double time, List<Jump> jumps)
    {
        Detector.Turn(Dynamics.Roles.TurnsOf(Resets.Sequence), reached, time, jumps);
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

    private InitialCondition FromFile()
    {
        double[] state = Dynamics.System.Values.OpeningState();
        SpikeRule rule = Dynamics.Rule;
        return new InitialCondition(
            state,
            IsArmed: rule.IsReset || RowsOf(state)[rule.Row] < (rule.Threshold + rule.Rearm) / 2
        );
    }
}
