using System.Numerics;
using SisrPhase.Experiments.Estimation;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments.Reduction;

/// <summary>
/// Kicks pairs until their own data show that the kick is small enough, the wait long enough, and Z sharp enough.
/// </summary>
internal sealed class KickSearch
{
    private const int PilotPairs = 1024;
    private const int FirstPairs = 4096;
    private const int MostPilots = 4;
    private const int MostRestarts = 5;

    // The larger kick moves the phase half as far as the noise does in a period, but by no less and no more than these
    // angles. Under strong noise a smaller kick acts only on a few pairs, whose shifts then scatter widely.
    private const double LeastPhaseOfKick = 0.06;
    private const double MostPhaseOfKick = 0.3;

    // The kick may be so many times the first that is tried.
    private const double MostGrowth = 10;

    // A change is real beyond so many errors, and matters beyond this share of Z's size.
    private const double Errors = 3.5;
    private const double Tolerance = 0.02;

    // A wait lasts at most so many periods. An amplitude is slow if the phase spreads by more than this variance in it.
    private const double LongestWait = 64;
    private const double SlowSpread = 3;

    private readonly KMeansPartition partition;
    private readonly FreeState[] states;
    private readonly Seed seed;
    private readonly Runner runner;
    private readonly PairedOptions options;
    private double work;
    private double nonlinearity;
    private double relaxation;

    public KickSearch(
        KickPlan first,
        KMeansPartition partition,
        FreeState[] states,
        PairedOptions options,
        Seed seed,
        Runner runner
    )
    {
        (this.partition, this.states) = (partition, states);
        (this.options, this.seed, this.runner) = (options, seed, runner);
        KickPlan plan = options.Kick is { } given ? first with { Kick = given } : Sized(first);
        plan = plan with { Wait = Math.Clamp(plan.Wait, PairedResponse.ShortestWait, LongestWait) };
        for (int attempt = 0; ; attempt++)
        {
            Kicks = new PairedKicks(plan, partition, seed.Child(attempt), runner);
            if (Sharpen(mayRestart: attempt < MostRestarts) is not { } better)
            {
                return;
            }

            plan = better;
        }
    }

    public PairedKicks Kicks { get; }

    public ResponseFit Fit { get; private set; } = null!;

    /// <summary>What errors of Z are measured against: its first harmonic, unless that is nearly 0.</summary>
    public double Size => Math.Max(Fit.Coefficients[1].Magnitude, 0.1 * Math.Abs(Fit.Coefficients[0].Real));

    public IEnumerable<Warning> Warnings =>
        WarningLists.Found(
            CheckAmplitude(),
            nonlinearity is > Tolerance and var bias
                ? new Warning(
                    WarningCode.NonlinearKick,
                    Invariant($"The response to a kick of {Kicks.Plan.Kick:G2} is not ")
                        + Invariant($"linear, which moves Z by about {bias:0%}."),
                    $"Use a smaller kick."
                )
                : null,
            Error > 2 * options.TargetError && options.Pairs is null
                ? new Warning(
                    WarningCode.TargetMissed,
                    Invariant($"After {Kicks.Pairs} pairs, the first harmonic of Z still has an error of {Error:0.#%}.")
                )
                : null
        );

    private double Error => Fit.Of(z => z[1].Magnitude).StandardError!.Value / Size;

    private static Func<Complex[], double>[] Metrics => [z => z[0].Real, z => z[1].Real, z => z[1].Imaginary];

    private Warning? CheckAmplitude()
    {
        KickPlan plan = Kicks.Plan;
        string? sign =
            relaxation > Tolerance ? Invariant($"still changes by {relaxation:0%} after {plan.Wait + 1:G3} periods")
            : plan.Rhythm.Diffusion * plan.Wait * plan.Period > SlowSpread
                ? Invariant($"takes {plan.Wait:G3} periods to settle, in which the noise scatters the phase")
            : null;
        return sign is null
            ? null
            : new Warning(
                WarningCode.SlowAmplitude,
                $"A kick's effect {sign}. So the amplitude is too slow for a phase alone to describe the oscillator.",
                $"Rely on {SettingNames.FullModel}."
            );
    }

    private ResponseFit FitTo(KickSums[] groups, KickReading shift = KickReading.Shift) =>
        new(groups, states, shift, runner);

    // Pilots show the size of Z, and so of the kick.
    private KickPlan Sized(KickPlan first)
    {
        KickPlan plan = first with { Wait = PairedResponse.ShortestWait };
        double phase = Math.Clamp(
            Math.Sqrt(plan.Rhythm.Diffusion * plan.Period) / 2,
            LeastPhaseOfKick,
            MostPhaseOfKick
        );
        for (int pilot = 0; pilot < MostPilots; pilot++)
        {
            var kicks = new PairedKicks(plan, partition, seed.Child("pilot").Child(pilot), runner);
            kicks.Run(PilotPairs);
            Complex[] z = FitTo(kicks.Groups).Coefficients;
            double size = Math.Sqrt((z[0].Real * z[0].Real) + (2 * z[1].Magnitude * z[1].Magnitude));
            double kick = RoundNumber.ToDigits(Math.Min(phase / size, MostGrowth * first.Kick), 2);
            bool wasLinear = kick > plan.Kick / 3;
            plan = plan with { Kick = kick };
            if (wasLinear)
            {
                break;
            }
        }

        return first with
        {
            Kick = plan.Kick,
        };
    }

    // Adds pairs until the error is small or the budget spent. It returns a better plan as soon as one is needed.
    private KickPlan? Sharpen(bool mayRestart)
    {
        KickPlan plan = Kicks.Plan;
        for (double more = options.Pairs ?? FirstPairs; more >= PairedKicks.Paths || Kicks.Pairs == 0; )
        {
            Kicks.Run(more);
            work += more * Kicks.WorkOfPair;
            Fit = FitTo(Kicks.Groups);
            (nonlinearity, relaxation) = (Nonlinearity(), Relaxation());
            if (mayRestart && options.Kick is null && nonlinearity > Tolerance / 2)
            {
                return plan with { Kick = plan.Kick / 2 };
            }

            if (mayRestart && plan.LaterWait <= LongestWait && relaxation > Tolerance / 2)
            {
                return plan with { Wait = plan.LaterWait };
            }

            // The error itself is uncertain, so the pairs aim a little beyond it, and at most multiply by eight.
            double missing = Kicks.Pairs * Math.Min((1.2 * Math.Pow(Error / options.TargetError, 2)) - 1, 7);
            double affordable = (options.MostWork - work) / Kicks.WorkOfPair;
            more = options.Pairs is null && Error > options.TargetError ? Math.Min(missing, affordable) : 0;
        }

        return null;
    }

    // As a share of the size of what changes, as far as it stands out from the noise.
    private double Largest(Func<Func<Complex[], double>, Estimate> change) =>
        Metrics
            .Select(metric => (Change: change(metric), Scale: Math.Max(Size, Math.Abs(metric(Fit.Coefficients)))))
            .Max(one =>
                Math.Abs(one.Change.Value) > Errors * one.Change.StandardError
                    ? Math.Abs(one.Change.Value) / one.Scale
                    : 0
            );

    private double Relaxation()
    {
        ResponseFit later = FitTo(Kicks.Groups, KickReading.LaterShift);
        return Largest(metric => Fit.ChangeTo(later, metric));
    }

    // The bias goes as δ², so that of both kicks together is 5/6 of the difference between them.
    private double Nonlinearity()
    {
        ResponseFit OfKick(int parity) => FitTo([.. Kicks.Groups.Where((_, index) => index % 2 == parity)]);
        (ResponseFit larger, ResponseFit smaller) = (OfKick(0), OfKick(1));
        return Largest(metric => larger.Of(metric).Minus(smaller.Of(metric)).Times(5.0 / 6));
    }
}
