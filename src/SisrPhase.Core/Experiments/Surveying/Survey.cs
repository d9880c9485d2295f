using MathNet.Numerics.Statistics;
using SisrPhase.Equations;
using SisrPhase.Escape;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>
/// What pilot runs show of a user's system: its spikes, a step that biases their rate by less than half a percent, and
/// how long a run should be. Each is found when it is first asked for.
/// </summary>
public sealed class Survey
{
    // A period is this many units of time, as it is for the paper's neuron.
    private const double UnitsPerPeriod = 2.5;

    private const string NoStart =
        "The system does not keep firing on its own, so all paths start from the file's initial values, and "
        + $"phases mean little. {PlanarPhaseReader.Reassurance}";

    private readonly OdeSystem system;
    private readonly Theories theories;
    private readonly Lazy<ThresholdDetection> thresholds;
    private readonly Lazy<StepSurvey> steps;
    private readonly Lazy<Units> units;
    private readonly Lazy<PhaseReader> frame;
    private readonly Lazy<Answer<Turn>> turn;

    internal Survey(OdeSystem system, Runner runner)
    {
        this.system = system;
        theories = runner.TheoriesOf(system);
        var pilots = new PilotMaker(system with { IsSinglePrecision = false }, theories.Spike, runner);
        thresholds = new(() => new ThresholdDetection(pilots, SpikingScaling, FirstStep()));
        steps = new(() => new StepSurvey(pilots, thresholds.Value, system));
        units = new(FindUnits);
        turn = new(() => theories.Cycle.Then(cycle => SpikePhase.Of(cycle, system, Rule)));
        frame = new(() => (PhaseReader?)BranchFrame() ?? SpikePhaseReader());
    }

    /// <summary>The variable in which spikes are counted.</summary>
    public string SpikeVariable => system.Variables[theories.Spike];

    /// <summary>The level that a spike rises through, or at which a reset takes it.</summary>
    public double Threshold => Rule.Threshold;

    /// <summary>The level that it must fall to before the next, or to which the reset puts it.</summary>
    public double Rearm => Rule.Rearm;

    /// <summary>The default step: the file's dt, halved as often as its bias asks.</summary>
    public double Step => steps.Value.Step;

    /// <summary>
    /// The file's total, or more if that is under 50 times the slowest relaxation, which is at least 20 periods. The
    /// single path of a system without noise runs three times as long.
    /// </summary>
    public double Duration =>
        Math.Max(system.Duration, RoundNumber.ToDigits((IsLonePath ? 150 : 50) * Units.Memory, 1));

    internal SpikeRule Rule => thresholds.Value.Rule;

    /// <summary>The rearm level and the threshold. Those of a bistable variable need no pilot.</summary>
    internal (double Rearm, double Threshold) Levels
    {
        get
        {
            SpikeRule rule = SpikingScaling is { } scaling
                ? ThresholdDetection.RuleOf(system, theories.Spike, scaling.LeftEnd, scaling.RightEnd)
                : Rule;
            return (rule.Rearm, rule.Threshold);
        }
    }

    internal string? DoubtAboutLevels => SpikingScaling is null ? thresholds.Value.Doubt : null;

    /// <summary>States that span the region in which the system moves: its folds and landings, or a pilot's.</summary>
    internal IEnumerable<double[]> Landmarks =>
        theories.Wells.OrNull is NumericWells wells && SpikingScaling is { } scaling
            ? new[] { Branch.Left, Branch.Right }
                .Select(wells.WellOf)
                .Select(well => scaling.State(well.Bottom(-Nullcline.Fold), well.Y(-Nullcline.Fold)))
                .Where(state => state.All(double.IsFinite))
                .Append(scaling.State(scaling.Middle, scaling.Centre))
            : thresholds.Value.Pilot.States.DefaultIfEmpty(system.InitialState());

    internal Units Units => units.Value;

    /// <summary>How the free system fires.</summary>
    internal SpikeRate Rate => steps.Value.Pilot.Rate;

    internal StepSurvey Advice => steps.Value;

    internal bool AreLevelsGuessed => thresholds.Value.AreLevelsGuessed;

    /// <summary>Where in the theory's cycle the spike comes, if it has exactly one.</summary>
    internal Answer<Turn> Turn => turn.Value;

    /// <summary>For runs whose phases are compared with those of the theory's cycle.</summary>
    internal PhaseReader Frame => frame.Value;

    private bool IsLonePath => system.IsNoiseless && thresholds.Value.Pilot.Rate.IsSteady;

    private Nondimensionalisation? SpikingScaling =>
        theories.Wells.OrNull?.Scaling is { } scaling && scaling.Fast == theories.Spike ? scaling : null;

    /// <summary>The system's own equations, with phases read in the given frame.</summary>
    internal OdeDynamics Dynamics(OdeSystem own, PhaseReader reading, double? step, bool startsFromFile = false) =>
        new(own, theories.Input, Rule, reading)
        {
            GivenStep = step,
            Advice = Advice,
            Time = Units.Time,
            StartsFromFile = startsFromFile,
        };

    /// <summary>For a free run, which needs no limit cycle: without a hybrid one, θ is 0 at a spike.</summary>
    internal PhaseReader FreeFrame(bool readsStates) =>
        (readsStates ? (PhaseReader?)BranchFrame() : null)
        ?? new SpikePhaseReader(UnitsPerPeriod * Units.Time, turn: null);

    /// <summary>The phase by the spikes, which also serves systems at other parameters.</summary>
    internal SpikePhaseReader SpikePhaseReader()
    {
        if (!Rate.IsSteady)
        {
            return new SpikePhaseReader(UnitsPerPeriod * Units.Time, turn: null) { Doubt = NoStart };
        }

        double left = Math.Log(0.01) / Math.Log(Math.Max(theories.Cycle.OrNull?.Contraction ?? 0, 1e-9));
        Turn? start = Turn.OrNull ?? SpikePhase.Recorded(Settled(), Rule, Step, Rate.Period);
        return new SpikePhaseReader(Rate.Period, start)
        {
            SettlingTurns = (int)Math.Clamp(Math.Ceiling(left), 4, 8),
            Doubt = start is null ? NoStart : DoubtAboutSpikePhase(isSlowToSettle: left > 16),
        };
    }

    // A file's dt may be far shorter than its wells need. Pilots at a multiple of it cost less, and show more bias.
    private double FirstStep()
    {
        double enough = theories.Wells.OrNull is NumericWells wells
            ? Math.Min(wells.FastTime / 10, wells.Scaling.Time / 1000)
            : 0;
        return enough > 2 * system.Step ? Math.ScaleB(system.Step, Math.ILogB(enough / system.Step)) : system.Step;
    }

    // The system, started where a pilot ended.
    private OdeSystem Settled() =>
        system
            .Variables.Zip(Advice.Pilot.States is [.., var last] ? last : [])
            .Aggregate(system, (sum, at) => sum.With(at.First, Math.Clamp(at.Second, -1e30, 1e30)));

    private string? DoubtAboutSpikePhase(bool isSlowToSettle)
    {
        if (Rate.Variation > (system.IsNoiseless ? 0.01 : 0.5))
        {
            return Invariant(
                    $"The intervals between spikes vary by {Rate.Variation:0%}, so the time since the last one "
                )
                + "is a poor phase. For bursts, count one spike in each with --spike and the levels. "
                + PlanarPhaseReader.Reassurance;
        }

        return isSlowToSettle
            ? "The limit cycle attracts weakly, so a phase that is read from "
                + $"the spikes settles slowly. {PlanarPhaseReader.Reassurance}"
            : null;
    }

    private BranchFrame? BranchFrame() =>
        SpikingScaling is { } scaling && theories.IsCycleHybrid
            ? new BranchFrame(theories.Frame.Value, scaling) { Doubt = theories.Frame.Value.Doubt }
            : null;

    private Units FindUnits()
    {
        Units With(double time, double memory, double centre, double range) =>
            new(time, memory, range, Math.Abs(centre) + (Units.RunawayRanges * range));

        if (theories.Wells.OrNull?.Scaling is { } scaling)
        {
            return theories.Input == scaling.Slow
                ? With(scaling.Time, scaling.Time, scaling.Centre, Math.Abs(scaling.Scale))
                : With(scaling.Time, scaling.Time, scaling.Middle, scaling.RightEnd - scaling.LeftEnd);
        }

        Pilot pilot = thresholds.Value.Pilot;
        var input = new RunningStatistics(
            pilot.States.Select(state => state[theories.Input]).Append(system.InitialState()[theories.Input])
        );
        double spread = theories.Input == theories.Spike ? Math.Abs(Threshold - Rearm) : input.Maximum - input.Minimum;
        double size = spread > 0 ? spread : 1;
        if (!pilot.Rate.IsSteady)
        {
            return With(system.Duration / 50, system.Duration / 50, input.Mean, size);
        }

        double unit = pilot.Rate.Period / UnitsPerPeriod;
        return With(unit, Math.Clamp(Damping.Memory(system, pilot.States), unit, 250 * unit), input.Mean, size);
    }
}
