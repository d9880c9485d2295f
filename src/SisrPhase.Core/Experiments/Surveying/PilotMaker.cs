using System.Collections.Concurrent;
using SisrPhase.Equations;
using SisrPhase.Model;
using SisrPhase.Simulation;

namespace SisrPhase.Experiments.Surveying;

/// <summary>Runs the pilots of one system, each once, and knows how much they may cost.</summary>
internal sealed class PilotMaker(OdeSystem system, int spike, CancellationToken cancellation)
{
    // Steps times instructions: about a second of one block. All pilots together may take several times that.
    private const double WorkOfOne = 1e9;
    private const double WorkOfAll = 8e9;

    // A smaller step costs no less than this many instructions, and a spike about so many.
    private const int LeastSize = 50;
    private const int WorkOfSpike = 1000;

    // Single precision may change the rate by this share, beyond four errors.
    private const double ToleratedRounding = 0.001;

    private readonly ConcurrentDictionary<(SpikeRule, Scheme, double), Lazy<Pilot>> done = [];

    public OdeSystem System => system;

    public int Spike => spike;

    /// <summary>Whether the pilots so far have cost as much as all may.</summary>
    public bool IsSpent =>
        done.Values.Select(one => one.Value)
            .Sum(pilot => (pilot.Steps * SizeOf(pilot.Plan.Scheme)) + (pilot.Spikes * WorkOfSpike)) > WorkOfAll;

    public Pilot Run(SpikeRule rule, Scheme scheme, double duration) =>
        done.GetOrAdd((rule, scheme, duration), _ =>
            new(() => Pilot.Of(new(system, rule), Plan(scheme, duration)))
        ).Value;

    public PilotPlan Plan(Scheme scheme, double duration) => new(scheme, duration, cancellation);

    /// <summary>The longest duration of one pilot.</summary>
    public double Affordable(Scheme scheme) => scheme.Step * WorkOfOne / SizeOf(scheme);

    /// <summary>Why single precision does not serve, or null.</summary>
    public Warning? CheckSinglePrecision(SpikeRule rule, Scheme scheme, double duration)
    {
        Pilot exact = Run(rule, scheme, Math.Min(duration, Affordable(scheme) / 2));
        Pilot rounded = Pilot.Of(new(system with { IsSinglePrecision = true }, rule), exact.Plan);
        double change = Math.Abs((exact.Rate.Period / rounded.Rate.Period) - 1);
        double error = Math.Sqrt(2) * Math.Min(exact.Rate.Error, rounded.Rate.Error);
        bool differs = (exact.Rate.IsSteady || rounded.Rate.IsSteady) && change - (4 * error) > ToleratedRounding;
        return differs || (rounded.Breakdown is not null && exact.Breakdown is null)
            ? new Warning(
                WarningCode.SinglePrecision,
                "A pilot run in single precision fires at another rate than in double.",
                $"Use {SettingNames.DoublePrecision}."
            )
            : null;
    }

    private double SizeOf(Scheme scheme) =>
        Math.Max(
            Pilot.DynamicsOf(new(system, SpikeRule.WithoutLevels(system.SpikeRow(spike))), Plan(scheme, 0)).StepWork,
            LeastSize
        );
}
