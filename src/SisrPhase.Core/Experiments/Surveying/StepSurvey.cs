using SisrPhase.Equations;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>
/// Chooses the step of a user's system. A coarser pilot has four times the bias of one at a step, and so differs from
/// it by three times that bias. The file's dt, or four times it at second order, is halved until the bias is small.
/// </summary>
internal sealed class StepSurvey : IStepAdvice
{
    // The coarser pilot's bias over the finer one's.
    private const int Coarser = 4;
    private const int SecondOrderStride = 4;
    private const int MostHalvings = 12;

    // A default step may bias the firing rate by this share, with two errors added.
    private const double Accepted = 0.0045;

    // A pilot whose bias has a smaller error is not made longer.
    private const double Resolved = 0.001;

    // The spread of the spike variable may be off by this many times as much as the rate.
    private const double SpreadAllowance = 3;

    private readonly PilotMaker pilots;
    private readonly ThresholdDetection first;
    private readonly Comparison last;
    private readonly Lazy<Warning?> ofPrecision;

    public StepSurvey(PilotMaker pilots, ThresholdDetection first, OdeSystem asRun)
    {
        this.pilots = pilots;
        this.first = first;
        last = Settle(Stride * first.Pilot.Step);
        for (int halving = 0; halving < MostHalvings && !last.IsAccepted && CanHalve(); halving++)
        {
            last = Settle(last.Fine.Step / 2);
        }

        ofPrecision = new(() => asRun.IsSinglePrecision ? CheckPrecision(asRun) : null);
    }

    public double Step => Math.Min(Pilot.Step, Stride * pilots.System.Step);

    /// <summary>The pilot at the step that was accepted.</summary>
    public Pilot Pilot => last.Fine;

    private int Order => pilots.Stepper.OrderFor(pilots.System);

    private int Stride => Order == 2 ? SecondOrderStride : 1;

    public double StepFor(bool hasInput) => Step;

    public double? BiasAt(double step) => last.IsSound ? last.OfRate?.Size * Growth(step) : null;

    public IEnumerable<Warning> Warnings(double step, bool hasInput) =>
        WarningLists.Found(first.Warning, CheckStep(step, hasInput), ofPrecision.Value);

    private double Growth(double step) => Math.Pow(step / Pilot.Step, Order);

    private bool CanHalve() =>
        !pilots.IsSpent
        && first.Pilot.Breakdown is null
        && first.Pilot.Duration <= 4 * pilots.Affordable(Pilot.Step / 2);

    private Comparison Settle(double step)
    {
        Comparison found = Compare(step, first.Pilot.Duration);
        while (found.IsOpen && !pilots.IsSpent && 4 * found.Fine.Duration <= pilots.Affordable(step))
        {
            found = Compare(step, 4 * found.Fine.Duration);
        }

        return found;
    }

    private Comparison Compare(double step, double duration)
    {
        var both = new Pilot[2];
        pilots.Parallel.For(2, which =>
            both[which] = pilots.Run(first.Rule, which == 0 ? step : Math.Pow(Coarser, 1.0 / Order) * step, duration)
        );
        return new Comparison(both[0], both[1]);
    }

    private Warning? CheckStep(double step, bool hasInput)
    {
        string unknown = $"The bias of {pilots.Stepper}'s step is not known";
        if (!last.IsSound)
        {
            Breakdown breakdown = Pilot.Breakdown ?? last.Coarse.Breakdown!;
            return new Warning("step_bias_unknown", $"{unknown}, as in a pilot run {breakdown}.", IStepAdvice.Remedy);
        }

        if (hasInput && !Pilot.Rate.IsSteady)
        {
            return new Warning(
                "step_bias_unknown",
                $"{unknown}, as the system does not fire without its input.",
                $"Compare with a run at half of {Means.Step}."
            );
        }

        double AtStep(double bias) => Math.Min(bias * Growth(step), 1);
        if (last.OfRate is { } rate && AtStep(rate.Bound) > IStepAdvice.ToleratedBias)
        {
            string tooFew =
                Invariant($"Pilot runs fired too little to show that {pilots.Stepper}'s step of {step:G3} biases ")
                + Invariant($"the firing rate by less than {AtStep(rate.Bound):0.#%}.");
            return rate.Least > 0
                ? IStepAdvice.Biased(pilots.Stepper, step, "bias the firing rate", AtStep(rate.Bound))
                : new Warning("step_bias_unknown", tooFew, IStepAdvice.Remedy);
        }

        string ofAmplitude = $"change the amplitude of {pilots.System.Variables[pilots.Spike]}";
        return AtStep(last.OfSpread.Least / SpreadAllowance) > IStepAdvice.ToleratedBias
            ? IStepAdvice.Biased(pilots.Stepper, step, ofAmplitude, AtStep(last.OfSpread.Size))
            : null;
    }

    private Warning? CheckPrecision(OdeSystem single)
    {
        var gap = new Comparison(Pilot, Pilot.Of(new(single, first.Rule), pilots.Plan(Pilot.Step, Pilot.Duration)));
        bool differs = gap.OfRate is { } rate && (Coarser - 1) * (rate.Size - (4 * rate.Error)) > Resolved;
        return !gap.IsSound || differs
            ? new Warning(
                "single_precision",
                "A pilot run in single precision fires at another rate than in double.",
                $"Use {Means.DoublePrecision}."
            )
            : null;
    }

    /// <summary>A share of a result, and its standard error.</summary>
    private readonly record struct Bias(double Size, double Error)
    {
        public double Bound => Size + (2 * Error);

        public double Least => Size - (2 * Error);
    }

    private sealed record Comparison(Pilot Fine, Pilot Coarse)
    {
        public bool IsSound => Fine.Breakdown is null && Coarse.Breakdown is null;

        /// <summary>Null if neither pilot fires.</summary>
        public Bias? OfRate
        {
            get
            {
                if (!Fine.Rate.IsSteady && !Coarse.Rate.IsSteady)
                {
                    return null;
                }

                double change = Math.Min(Math.Abs((Fine.Rate.Period / Coarse.Rate.Period) - 1), 1);
                double error = Math.Min(Fine.Rate.Error, Coarse.Rate.Error) * Math.Sqrt(2);
                return new Bias(change / (Coarser - 1), error / (Coarser - 1));
            }
        }

        public Bias OfSpread
        {
            get
            {
                // A single irregular path has no error of its own, and is as uncertain as its spike count.
                Estimate change = Coarse.Spread.Minus(Fine.Spread);
                double scale = (Coarser - 1) * Math.Max(Fine.Spread.Value, 1e-300);
                return new Bias(Math.Abs(change.Value) / scale, (change.StandardError / scale) ?? OfRate?.Error ?? 0);
            }
        }

        /// <summary>Whether a longer pair of pilots would tell more.</summary>
        public bool IsOpen => IsSound && OfRate is { Error: > Resolved, Bound: > Accepted, Least: < Accepted };

        /// <summary>Where even the longest pilots cannot resolve the bias, it is enough that they show none.</summary>
        public bool IsAccepted =>
            IsSound
            && OfSpread.Least <= SpreadAllowance * Accepted
            && (OfRate is not { } rate || rate.Bound <= Accepted || (IsOpen && rate.Least <= 0));
    }
}
