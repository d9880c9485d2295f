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
        + $"phases mean little. {PhaseFrame.Reassurance}";

    private readonly OdeSystem system;
    private readonly Theories theories;
    private readonly Lazy<Exploration> exploration;
    private readonly Lazy<StepSurvey> steps;
    private readonly Lazy<Units> units;
    private readonly Lazy<OdeFrame> frame;
    private readonly Lazy<Answer<Turn>> turn;

    internal Survey(OdeSystem system, Runner runner)
    {
        this.system = system;
        theories = runner.TheoriesOf(system);
        var pilots = new PilotMaker(system with { IsSinglePrecision = false }, theories.Spike, runner);
        exploration = new(() => new Exploration(pilots, SpikingChart, FirstStep()));
        steps = new(() => new StepSurvey(pilots, exploration.Value, system));
        units = new(FindUnits);
        turn = new(() => theories.Cycle.Then(cycle => Turns.Of(cycle, system, Rule)));
        frame = new(() => (OdeFrame?)BranchFrame() ?? SpikeFrame());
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
    public double Duration => Math.Max(system.Duration, Round.ToDigits((IsLonePath ? 150 : 50) * Units.Memory, 1));

    internal SpikeRule Rule => exploration.Value.Rule;

    /// <summary>The rearm level and the threshold. Those of a bistable variable need no pilot.</summary>
    internal (double Rearm, double Threshold) Levels
    {
        get
        {
            SpikeRule rule = SpikingChart is { } chart
                ? Exploration.RuleOf(system, theories.Spike, chart.LeftEnd, chart.RightEnd)
                : Rule;
            return (rule.Rearm, rule.Threshold);
        }
    }

    internal string? DoubtAboutLevels => SpikingChart is null ? exploration.Value.Doubt : null;

    /// <summary>States that span the region in which the system moves: its folds and landings, or a pilot's.</summary>
    internal IEnumerable<double[]> Landmarks =>
        theories.Wells.OrNull is NumericWells wells && SpikingChart is { } chart
            ? new[] { Branch.Left, Branch.Right }
                .Select(wells.WellOf)
                .Select(well => chart.State(well.Bottom(-Nullcline.Fold), well.Y(-Nullcline.Fold)))
                .Where(state => state.All(double.IsFinite))
                .Append(chart.State(chart.Middle, chart.Centre))
            : exploration.Value.Pilot.States.DefaultIfEmpty(system.InitialState());

    internal Units Units => units.Value;

    /// <summary>How the free system fires.</summary>
    internal SpikeRate Rate => steps.Value.Pilot.Rate;

    internal StepSurvey Advice => steps.Value;

    internal bool AreLevelsGuessed => exploration.Value.AreLevelsGuessed;

    /// <summary>Where in the theory's cycle the spike comes, if it has exactly one.</summary>
    internal Answer<Turn> Turn => turn.Value;

    /// <summary>For runs whose phases are compared with those of the theory's cycle.</summary>
    internal OdeFrame Frame => frame.Value;

    private bool IsLonePath => system.IsNoiseless && exploration.Value.Pilot.Rate.IsSteady;

    private Chart? SpikingChart =>
        theories.Wells.OrNull?.Chart is { } chart && chart.Fast == theories.Spike ? chart : null;

    /// <summary>The system's own equations, with phases read in the given frame.</summary>
    internal OdeDynamics Dynamics(OdeSystem own, OdeFrame reading, double? step, bool startsFromFile = false) =>
        new(own, theories.Input, Rule, reading)
        {
            GivenStep = step,
            Advice = Advice,
            Time = Units.Time,
            StartsFromFile = startsFromFile,
        };

    /// <summary>For a free run, which needs no limit cycle: without a hybrid one, θ is 0 at a spike.</summary>
    internal OdeFrame FreeFrame(bool readsStates) =>
        (readsStates ? (OdeFrame?)BranchFrame() : null) ?? new SpikeFrame(UnitsPerPeriod * Units.Time, turn: null);

    /// <summary>The phase by the spikes, which also serves systems at other parameters.</summary>
    internal SpikeFrame SpikeFrame()
    {
        if (!Rate.IsSteady)
        {
            return new SpikeFrame(UnitsPerPeriod * Units.Time, turn: null) { Doubt = NoStart };
        }

        double left = Math.Log(0.01) / Math.Log(Math.Max(theories.Cycle.OrNull?.Contraction ?? 0, 1e-9));
        Turn? start = Turn.OrNull ?? Turns.Recorded(Settled(), Rule, Step, Rate.Period);
        return new SpikeFrame(Rate.Period, start)
        {
            SettlingTurns = (int)Math.Clamp(Math.Ceiling(left), 4, 8),
            Doubt = start is null ? NoStart : DoubtAboutSpikePhase(isSlowToSettle: left > 16),
        };
    }

    // A file's dt may be far shorter than its wells need. Pilots at a multiple of it cost less, and show more bias.
    private double FirstStep()
    {
        double enough = theories.Wells.OrNull is NumericWells wells
            ? Math.Min(wells.FastTime / 10, wells.Chart.Time / 1000)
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
                + PhaseFrame.Reassurance;
        }

        return isSlowToSettle
            ? "The limit cycle attracts weakly, so a phase that is read from "
                + $"the spikes settles slowly. {PhaseFrame.Reassurance}"
            : null;
    }

    private BranchFrame? BranchFrame() =>
        SpikingChart is { } chart && theories.IsCycleHybrid
            ? new BranchFrame(theories.Frame.Value, chart) { Doubt = theories.Frame.Value.Doubt }
            : null;

    private Units FindUnits()
    {
        Units With(double time, double memory, double centre, double range) =>
            new(time, memory, range, Math.Abs(centre) + (Units.RunawayRanges * range));

        if (theories.Wells.OrNull?.Chart is { } chart)
        {
            return theories.Input == chart.Slow
                ? With(chart.Time, chart.Time, chart.Centre, Math.Abs(chart.Scale))
                : With(chart.Time, chart.Time, chart.Middle, chart.RightEnd - chart.LeftEnd);
        }

        Pilot pilot = exploration.Value.Pilot;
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
