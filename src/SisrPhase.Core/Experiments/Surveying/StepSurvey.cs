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

    // Of the bias of the firing rate, with two errors added: what a default step may have, and what needs a warning.
    private const double Accepted = 0.0045;
    private const double Tolerated = 0.01;

    // A pilot whose bias has a smaller error is not made longer.
    private const double Resolved = 0.001;

    // The spread of the spike variable may be off by this many times as much as the rate.
    private const double SpreadAllowance = 3;

    private const string Advice = "Lower --dt, or measure the bias with simulate --check-step.";

    private readonly PilotMaker pilots;
    private readonly ThresholdDetection first;
    private readonly Workers workers;
    private readonly Comparison last;
    private readonly Lazy<string?> ofPrecision;

    public StepSurvey(PilotMaker pilots, ThresholdDetection first, OdeSystem asRun)
    {
        this.pilots = pilots;
        this.first = first;
        workers = new Workers(pilots.Runner.Threads, pilots.Runner.Cancellation);
        last = Settle(Stride * first.Pilot.Step);
        for (int halving = 0; halving < MostHalvings && !last.IsAccepted && CanHalve(); halving++)
        {
            last = Settle(last.Fine.Step / 2);
        }

        ofPrecision = new(() => asRun.IsSinglePrecision ? DoubtAboutPrecision(asRun) : null);
    }

    public double Step => Math.Min(Pilot.Step, Stride * pilots.System.Step);

    /// <summary>The pilot at the step that was accepted.</summary>
    public Pilot Pilot => last.Fine;

    private int Order => pilots.System.Order;

    private int Stride => Order == 2 ? SecondOrderStride : 1;

    private StepMethod Method => pilots.System.Method;

    /// <summary>How far a step moves the firing rate, as a share of it, if a pilot has shown that.</summary>
    public double? BiasAt(double step) => last.IsSound ? last.OfRate?.Size * Growth(step) : null;

    public string? DoubtAbout(double step, bool hasInput) =>
        first.Doubt ?? DoubtAboutStep(step, hasInput) ?? ofPrecision.Value;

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
        workers.For(2, which =>
            both[which] = pilots.Run(first.Rule, which == 0 ? step : Math.Pow(Coarser, 1.0 / Order) * step, duration)
        );
        return new Comparison(both[0], both[1]);
    }

    private string? DoubtAboutStep(double step, bool hasInput)
    {
        if (!last.IsSound)
        {
            Breakdown breakdown = Pilot.Breakdown ?? last.Coarse.Breakdown!;
            return $"The bias of {Method}'s step is not known, as in a pilot run {breakdown}. {Advice}";
        }

        if (hasInput && !Pilot.Rate.IsSteady)
        {
            return $"The bias of {Method}'s step is not known, as the system does not fire without its input. "
                + "Compare with a run at half of --dt.";
        }

        double AtStep(double bias) => Math.Min(bias * Growth(step), 1);
        bool IsTooLarge(double bias) => AtStep(bias) > Tolerated;
        string OfStep(string effect, double bias) =>
            Invariant($"{Method}'s step of {step:G3} may {effect} by {AtStep(bias):0.#%} here, ")
            + $"beyond the stated error. {Advice}";

        if (last.OfRate is { } rate && IsTooLarge(rate.Bound))
        {
            return rate.Least > 0
                ? OfStep("bias the firing rate", rate.Bound)
                : Invariant(
                    $"Pilot runs fired too little to show that {Method}'s step of {step:G3} biases the firing rate by "
                ) + Invariant($"less than {AtStep(rate.Bound):0.#%}. {Advice}");
        }

        return IsTooLarge(last.OfSpread.Least / SpreadAllowance)
            ? OfStep($"change the amplitude of {pilots.System.Variables[pilots.Spike]}", last.OfSpread.Size)
            : null;
    }

    private string? DoubtAboutPrecision(OdeSystem single)
    {
        var other = new Pilot(single, first.Rule, Pilot.Step, Pilot.Duration, pilots.Runner);
        var gap = new Comparison(Pilot, other);
        bool IsReal(Bias? bias) => bias is { } found && (Coarser - 1) * (found.Size - (4 * found.Error)) > Resolved;
        return !gap.IsSound || IsReal(gap.OfRate)
            ? "A pilot run in single precision fires at another rate than in double. Use --precision double."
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
