using System.Numerics;
using SisrPhase.Experiments.Estimation;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;
using SisrPhase.Simulation;
using static System.FormattableString;

namespace SisrPhase.Experiments.Reduction;

/// <summary>
/// Kicks pairs until their own data show that the kick is small enough, the wait long enough, and Z sharp enough.
/// </summary>
internal sealed class KickSearch
{
    private const int PilotPairs = 2048;
    private const int FirstPairs = 4096;
    private const int MostPilots = 4;
    private const int MostRestarts = 8;

    // The larger kick moves the phase half as far as the noise does in a period, but by no less and no more than these
    // angles. Under strong noise a smaller kick acts only on a few pairs, whose shifts then scatter widely.
    private const double LeastPhaseOfKick = 0.06;
    private const double MostPhaseOfKick = 0.4;

    // The kick may be so many times the first that is tried.
    private const double MostGrowth = 10;

    // Half the kick or twice the wait takes up to so many times the work for the same error.
    private const double CostOfChange = 4;

    // The bias goes as δ², so that of the smaller kick is this share of the difference between the two.
    private const double BiasOfSmallerKick = 1.0 / 3;

    // The first wait leaves this share of a displacement. It lasts from ShortestWait to LongestFirstWait intervals.
    private const double RelaxedShare = 0.02;
    private const int ShortestWait = 1;
    private const int LongestFirstWait = 64;
    private const int LongestWait = 256;

    // The memory is only an estimate, so the second half of a wait is never taken to leave less than this share.
    private const double LeastShareLeft = 0.2;

    // Where it is cheap, pairs are added until the slopes' errors are this share of their size, or no longer fall
    // below LeastGain of what they were.
    private const double TargetOfSlopes = 0.07;
    private const double LeastGain = 0.8;

    private static readonly double[] SlopePhases = [0, Math.PI];

    private static readonly Func<Spectra, double>[] Metrics =
    [
        fit => fit.Z[0].Real,
        fit => fit.Z[1].Real,
        fit => fit.Z[1].Imaginary,
    ];

    private readonly FreeStates states;
    private readonly double? memory;
    private readonly Seed seed;
    private readonly Runner runner;
    private readonly PairedOptions options;
    private double work;
    private double[] lastErrorsOfSlopes = [];
    private ResponseFit ofLargerKick = null!;
    private Check[] linearity = [];
    private Check[] relaxation = [];

    /// <param name="first">A first guess at the kick.</param>
    /// <param name="states">Free states.</param>
    /// <param name="memory">
    /// The share of a displacement that one interval leaves. Null if every spike leaves the same state.
    /// </param>
    /// <param name="options">What the user has chosen.</param>
    /// <param name="seed">Of the noise.</param>
    /// <param name="runner">Lends its threads.</param>
    public KickSearch(
        KickPlan first,
        FreeStates states,
        double? memory,
        PairedOptions options,
        Seed seed,
        Runner runner
    )
    {
        (this.states, this.memory) = (states, memory);
        (this.options, this.seed, this.runner) = (options, seed, runner);
        double wait = Math.Ceiling(Math.Log(RelaxedShare) / Math.Log(memory ?? 0));
        KickPlan plan = first with
        {
            Wait = memory is null ? 0 : (int)Math.Clamp(wait, ShortestWait, LongestFirstWait),
        };
        plan = plan with { Kick = options.Kick ?? SizedKick(plan) };
        for (int attempt = 0; ; attempt++)
        {
            Kicks = new PairedKicks(plan, states.Partition, seed.Child(attempt), runner);
            if (Sharpen(mayRestart: attempt < MostRestarts) is not { } better)
            {
                return;
            }

            plan = better;
        }
    }

    public PairedKicks Kicks { get; }

    public ResponseFit Fit { get; private set; } = null!;

    /// <summary>Why the slopes may be off by more than their errors say, or null.</summary>
    public Warning? SlopeWarning =>
        Fit.IsCutShort && Tails.MaxBy(tail => tail.Least) is { Fails: true } worst
            ? new Warning(
                WarningCode.FewHarmonics,
                Invariant($"Z has finer detail than the kicks resolve, so the slopes may be off by {worst.Least:G2} ")
                    + "or more.",
                $"Under weak noise, use {SettingNames.Adjoint}."
            )
            : null;

    public IEnumerable<Warning> Warnings =>
        WarningLists.Found(
            Doubt(
                relaxation,
                WarningCode.Transient,
                $"the amplitude has not relaxed {Kicks.Plan.Wait + 1} spikes after a kick",
                $"Rely on {SettingNames.FullModel}."
            ),
            Doubt(
                linearity,
                WarningCode.NonlinearKick,
                Invariant($"the response to a kick of {Kicks.Plan.Kick:G4} is not linear"),
                $"Use a smaller kick."
            ),
            Error > 2 * options.TargetError && options.Pairs is null
                ? new Warning(
                    WarningCode.TargetMissed,
                    Invariant($"After {Kicks.Pairs} pairs, the first harmonic of Z still has an error of {Error:0.#%}.")
                )
                : null
        );

    private double Size => Fit.Size;

    private IEnumerable<Check> Tails =>
        SlopePhases.Select(phase => new Check(
            TailAt(phase),
            Tolerance.Response.Of(Fit.SizeOfSlopes),
            ResponseFit.Freedom
        ));

    private double Error => Fit.Of(fit => fit.Z[1].Magnitude).StandardError!.Value / Size;

    private bool IsSharp => Error <= options.TargetError;

    // Of what is left of a kick's effect at the earlier spike, this share is still left at the final one.
    private double ShareLeft =>
        Math.Max(Math.Pow(memory ?? 0, Kicks.Plan.Wait - Kicks.Plan.EarlierWait), LeastShareLeft);

    /// <summary>Its error includes the biases that stand out from their own noise.</summary>
    public Estimate SlopeAt(double phase)
    {
        static double BeyondNoise(Estimate bias) =>
            Math.Sqrt(Math.Max((bias.Value * bias.Value) - Math.Pow(bias.StandardError!.Value, 2), 0));

        return Fit.Of(Fit.Slope(phase)).Widened(BeyondNoise(TailAt(phase))).Widened(KickBiasAt(phase).Least);
    }

    // Where Z has a jump, the harmonics that a slope leaves out add as much as the later half of those that it keeps.
    private Estimate TailAt(double phase)
    {
        (Func<Spectra, double> all, Func<Spectra, double> firstHalf) = (Fit.Slope(phase), Fit.Slope(phase, 0.5));
        return Fit.Of(fit => all(fit) - firstHalf(fit));
    }

    // A slope may rest on Z beside a reset. The kicks are one-sided there, so their bias goes as δ.
    private Check KickBiasAt(double phase) =>
        new(Fit.ChangeTo(ofLargerKick, Fit.Slope(phase)), Tolerance.Response.Of(Fit.SizeOfSlopes), ResponseFit.Freedom);

    private Warning? Doubt(Check[] checks, WarningCode code, string fault, FormattableString remedy) =>
        checks switch
        {
            _ when Array.TrueForAll(checks, check => check.Holds) => null,
            _ when Array.Exists(checks, check => check.Fails) => new Warning(
                code,
                Invariant($"The pairs show that {fault}, which moves Z by at least ")
                    + Invariant(
                        $"{checks.Where(check => check.Fails).Max(check => check.Least) / Size:0%} of delta_c."
                    ),
                remedy
            ),
            _ => new Warning(
                WarningCode.ShortRun,
                Invariant($"{Kicks.Pairs} pairs cannot rule out that {fault}, which may move Z by up to ")
                    + Invariant(
                        $"{checks.Where(check => !check.Holds).Max(check => check.Most) / Size:0%} of delta_c."
                    ),
                $"Use more pairs."
            ),
        };

    private ResponseFit FitTo(PairedKicks kicks, KickSums[] shifts, KickReading reading = KickReading.Shift) =>
        new(kicks.Groups, (shifts, reading), states, runner);

    // Pilots show the size of Z, and so of the kick.
    private double SizedKick(KickPlan first)
    {
        KickPlan plan = first with { Wait = Math.Min(first.Wait, ShortestWait) };
        double phase = Math.Clamp(
            Math.Sqrt(plan.Rhythm.Diffusion * plan.Period) / 2,
            LeastPhaseOfKick,
            MostPhaseOfKick
        );
        for (int pilot = 0; pilot < MostPilots; pilot++)
        {
            var kicks = new PairedKicks(plan, states.Partition, seed.Child("pilot").Child(pilot), runner);
            kicks.Run(PilotPairs);
            Complex[] z = FitTo(kicks, kicks.Groups).Coefficients;
            double size = Math.Sqrt((z[0].Real * z[0].Real) + (2 * z[1].Magnitude * z[1].Magnitude));
            double kick = RoundNumber.ToDigits(Math.Min(phase / size, MostGrowth * first.Kick), 2);
            bool wasLinear = kick > plan.Kick / 3;
            plan = plan with { Kick = kick };
            if (wasLinear)
            {
                break;
            }
        }

        return plan.Kick;
    }

    // Adds pairs until the error is small and the checks hold, or the budget is spent. It returns a better plan as soon
    // as one is needed.
    private KickPlan? Sharpen(bool mayRestart)
    {
        lastErrorsOfSlopes = [.. SlopePhases.Select(_ => double.PositiveInfinity)];
        for (double more = options.Pairs ?? FirstPairs; more >= PairedKicks.Paths || Kicks.Pairs == 0; )
        {
            Kicks.Run(more);
            work += (more * Kicks.WorkOfPair) + states.GrowFor(Kicks.Pairs);
            Fit = FitTo(Kicks, Kicks.Groups);
            ofLargerKick = FitTo(Kicks, Kicks.LargerGroups);
            linearity = ChecksOf(ofLargerKick, BiasOfSmallerKick);
            relaxation = memory is null
                ? []
                : ChecksOf(FitTo(Kicks, Kicks.Groups, KickReading.EarlierShift), ShareLeft / (1 - ShareLeft));

            if (mayRestart && BetterPlan() is { } better)
            {
                return better;
            }

            more = options.Pairs is null ? MorePairs() : 0;
        }

        return null;
    }

    private KickPlan? BetterPlan()
    {
        // Once Z is sharp, a bias that is real or looks large is removed sooner than its check is decided. One that
        // holds is still brought far below the tolerance, if that is cheap.
        double workOfPlan = Kicks.Pairs * Kicks.WorkOfPair * Math.Max(Math.Pow(Error / options.TargetError, 2), 1);
        bool isCheap = work + (CostOfChange * workOfPlan) < Budget.ForLongerRun(Need.Wish);
        bool NeedsChange(Check check) =>
            check.Fails
            || (IsSharp && !check.Holds && (check.Least > 0 || Math.Abs(check.Deviation!.Value.Value) > check.Allowed))
            || (isCheap && check.Least > Tolerance.Response.Aim(Size));
        bool isSlopeBiased = isCheap && SlopePhases.Any(phase => KickBiasAt(phase).Fails);
        KickPlan plan = Kicks.Plan;
        if (options.Kick is null && (Array.Exists(linearity, NeedsChange) || isSlopeBiased))
        {
            return plan with { Kick = plan.Kick / 2 };
        }

        // Beside a slow amplitude, a longer wait also decides its check sooner than more pairs would.
        bool isSlow = IsSharp && ShareLeft > LeastShareLeft && !Array.TrueForAll(relaxation, check => check.Holds);
        return 2 * plan.Wait <= LongestWait && (isSlow || Array.Exists(relaxation, NeedsChange))
            ? plan with
            {
                Wait = 2 * plan.Wait,
            }
            : null;
    }

    private double MorePairs()
    {
        // An error is itself uncertain, so the pairs aim a little beyond it, and at most multiply by eight.
        static double Growth(double error, double target) =>
            error > target ? Math.Clamp((1.2 * Math.Pow(error / target, 2)) - 1, 0.2, 7) : 0;
        double Afforded(double growth, double budget) =>
            Math.Min(growth * Kicks.Pairs, (budget - work) / Kicks.WorkOfPair);

        // An open check doubles them.
        static bool IsOpen(Check[] checks) =>
            Array.Exists(checks, check => check.IsUndecided) && !Array.Exists(checks, check => check.Fails);
        double needed = Math.Max(Growth(Error, options.TargetError), IsOpen(linearity) || IsOpen(relaxation) ? 1 : 0);

        // More pairs resolve more harmonics, and beside a reset these may add as much error as the pairs take away.
        double[] errors = [.. SlopePhases.Select(phase => SlopeAt(phase).StandardError!.Value / Fit.SizeOfSlopes)];
        double falling = errors.Zip(lastErrorsOfSlopes, (now, last) => now < LeastGain * last ? now : 0).Max();
        lastErrorsOfSlopes = errors;
        double wished = Growth(falling, TargetOfSlopes * options.TargetError / PairedOptions.UsualError);
        return Math.Max(Afforded(needed, options.MostWork), Afforded(wished, Budget.ForLongerRun(Need.Wish)));
    }

    // The bias of each metric is this share of its change in another fit.
    private Check[] ChecksOf(ResponseFit other, double share)
    {
        Check CheckOf(Func<Spectra, double> metric)
        {
            Estimate own = Fit.Of(metric);
            double allowed = Tolerance.Response.ForOneCause(own with { Value = Math.Max(Size, Math.Abs(own.Value)) });
            return new Check(Fit.ChangeTo(other, metric).Times(share), allowed, ResponseFit.Freedom);
        }

        return [.. Metrics.Select(CheckOf)];
    }
}
