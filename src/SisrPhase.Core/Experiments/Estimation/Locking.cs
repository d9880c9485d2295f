using MathNet.Numerics;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Experiments.Estimation;

/// <summary>What a forced run's own spikes prove: whether its state lasts, and whether that state is locked.</summary>
internal sealed class Locking
{
    // A rhythm may have any number of spikes in one period, or a few in a few periods.
    private const int MostSpikes = 4;
    private const int MostPeriods = 6;

    // Locked means a net slip of less than one cycle in 200, and spikes that cluster at least this much.
    private const double MostSlipping = 0.005;
    private const double LeastClustering = 0.5;

    // Just outside a tongue of half-width K, the phase creeps by about 1/(K T) in the last fifth of a run of length T.
    // A phase that stands still moves by less than this angle, plus this share of its own scatter.
    private const double StillAngle = 1e-3;
    private const double StillShare = 0.05;

    // In a run that outlasts the phase's memory, the last fifth is off by at most this share of the change between the
    // halves.
    private const double LeftInLastFifth = 0.25;

    // A phase that keeps more than this correlation until slips spread it is at best on the verge of locking.
    private const double SlowReturn = 0.4;

    private readonly Entrainment spikes;
    private readonly Estimate rotation;

    // The simplest rhythm that the spikes keep within the run, whether or not the force holds them to it.
    private readonly LockingRatio? kept;

    public Locking(Entrainment spikes, bool hasForce)
    {
        this.spikes = spikes;
        rotation = spikes.RotationNumber;
        if (spikes.DriftsEvenly)
        {
            IsLocked = false;
            Doubt = CheckRate();
            return;
        }

        kept = Enumerable
            .Range(1, MostPeriods)
            .Select(periods => new LockingRatio((int)Math.Round(periods * rotation.Value), periods))
            .Where(IsKept)
            .Cast<LockingRatio?>()
            .FirstOrDefault();

        // A whole slip that is no rare accident shows that no phase is stable, even in a run that is too short.
        bool isFree = !hasForce || rotation.Value == 0 || (Slips >= 1 && (kept is null || spikes.IsNoiseless));
        Warning? shortness = CheckLength(isFree);
        IsLocked =
            isFree ? false
            : shortness is null ? Returns()
            : null;
        Doubt = shortness ?? CheckRate() ?? CheckTiming();
    }

    /// <summary>Null if the run cannot tell.</summary>
    public bool? IsLocked { get; }

    /// <summary>The rhythm that the spikes are locked to, or null.</summary>
    public LockingRatio? Ratio => IsLocked == true ? kept : null;

    /// <summary>Whether φ keeps its place within the run, for whatever cause.</summary>
    public bool KeepsPace => kept is { RotationNumber: 1 } && Slips < 1;

    /// <summary>Why the run does not show a lasting state, or null.</summary>
    public Warning? Doubt { get; }

    private double Periods => spikes.MeasuredTime / spikes.Period;

    // Several spikes in a rhythm show their place against the force only in the higher harmonics of Ωt.
    private IEnumerable<int> Harmonics => HarmonicsOf(kept?.Spikes ?? 1);

    // The turns that a path gains or loses against the rhythm that it keeps, or else the nearest of 1:n and n:1.
    private double Slips
    {
        get
        {
            double own = rotation.Value;
            double nearest = kept?.RotationNumber ?? (own > 1 ? Math.Round(own) : 1 / Math.Round(1 / own));
            return (kept is { Periods: > 1 } ratio ? ratio.Spikes : 1) * Periods * Math.Abs((own / nearest) - 1);
        }
    }

    // Without noise, a locked phase gains nothing but what is left of its transient.
    private bool SlipsWithoutNoise => spikes.IsNoiseless && Math.Tau * Slips > Tolerance.PhaseGain.Size;

    private static IEnumerable<int> HarmonicsOf(int spikes) =>
        Enumerable.Range(1, spikes > 1 ? PhaseMemory.Harmonics : 1);

    private bool IsKept(LockingRatio ratio)
    {
        // Even n sharp spikes in a period give harmonics of only about 1/√n.
        double least = LeastClustering / Math.Sqrt(ratio.Periods == 1 ? Math.Min(ratio.Spikes, MostSpikes) : 1);
        return Math.Abs((rotation.Value / ratio.RotationNumber) - 1) < MostSlipping
            && Euclid.GreatestCommonDivisor(ratio.Spikes, ratio.Periods) == 1
            && (ratio.Periods == 1 || ratio.Spikes <= MostSpikes)
            && HarmonicsOf(ratio.Spikes).Max(spikes.Clustering) > least;
    }

    // Only a run that passes here is long enough for a trend to show.
    private Warning? CheckLength(bool isFree)
    {
        Warning TooShort(WarningCode code, string cause) =>
            new(
                code,
                $"{cause} So {(isFree ? "" : "it cannot tell whether the oscillator is locked, and ")}drift, "
                    + "rotation_number, vector_strength, locked_phase and coherence may be far from "
                    + "their lasting values.",
                $"Run for longer."
            );

        if (rotation.Value == 0)
        {
            return new Warning(
                WarningCode.NoSpikes,
                "Nothing fired after the first fifth of the run.",
                $"Raise mu or the noise, or run for longer."
            );
        }

        if (!SpikeWindow.Fits(0, spikes.Duration / 5, spikes.Period))
        {
            return TooShort(
                WarningCode.ShortRun,
                Invariant($"The run holds only {spikes.Duration / spikes.Period:G2} periods of the force, ")
                    + "too few to tell a lasting state from a transient."
            );
        }

        if (Slips < SpikeWindow.WholeSlips && !StandsStill())
        {
            bool areInStep = Slips >= 1 && !spikes.IsNoiseless;
            return TooShort(
                areInStep ? WarningCode.PathsInStep
                    : Slips >= 1 ? WarningCode.ShortRun
                    : WarningCode.Transient,
                "The transient has not died: the spikes still move against the force, "
                    + Invariant($"and the run holds only {Slips:G2} slips")
                    + (areInStep ? " of paths that have not spread out yet." : ".")
            );
        }

        return spikes.ProbesMeet || Harmonics.All(harmonic => spikes.Memory.IsLostInRun(harmonic).Holds)
            ? null
            : TooShort(
                WarningCode.ShortRun,
                "Paths that start at different phases have neither converged nor mixed within the run."
            );
    }

    // Either each path stays in place, or noise has spread their slips evenly over time.
    private bool StandsStill()
    {
        if (spikes.LastMove is not { } move || SlipsWithoutNoise)
        {
            return false;
        }

        double scatter = spikes.IsNoiseless ? 0 : spikes.LastScatter;
        double allowed = StillAngle + (StillShare * scatter) + (move.StandardError ?? 0);
        return !new Check(move, allowed, spikes.Freedom).Fails;
    }

    // A locked phase forgets a disturbance sooner than slips spread it over a radian. A free one does both at once.
    private bool? Returns()
    {
        if (kept is not { } ratio || SlipsWithoutNoise)
        {
            return false;
        }

        // Rare slips are a Poisson process, whose variance is at least its mean. That is taken from the later half, as
        // what is left of the transient is no slip.
        double slipsPerRotation = ratio.Periods * Periods;
        double slipping = Math.Abs(rotation.Value - spikes.RotationTrend!.Value.Value - ratio.RotationNumber);
        double slips = slipsPerRotation * Math.Max(slipsPerRotation * spikes.RotationVariance, slipping);
        double spreadingTime = spikes.MeasuredTime / (Math.Tau * Math.Tau * slips);
        double twoRhythms = 2 * ratio.Periods * spikes.Period;
        Check[][] forgets =
        [
            .. Harmonics.Select(harmonic => spikes.Memory.IsLostWithin(harmonic, twoRhythms, longest: spreadingTime)),
        ];
        if (spikes.ProbesMeet || forgets.All(octaves => octaves.Any(check => check.Holds)))
        {
            return true;
        }

        bool IsSlow(Check[] octaves) =>
            octaves is not [var longest, ..] || (longest with { Allowed = SlowReturn }).Fails;
        return forgets.Any(IsSlow) ? false : null;
    }

    // A trend that the drift's own error hides is still bounded by the check of the rotation number.
    private Warning? CheckRate()
    {
        Estimate? trend = spikes.RotationTrend;
        Check ofDrift = CheckOf(trend?.Times(Math.Tau / spikes.Period), spikes.DriftTolerance, spikes.Drift);
        return ofDrift.Fails
            ? Settling.Doubt("drift, and with it rotation_number,", ofDrift)
            : Settling.Doubt("rotation_number, and with it drift,", CheckOf(trend, Tolerance.Frequency, rotation));
    }

    private Warning? CheckTiming()
    {
        Check ofStrength = CheckOf(spikes.StrengthTrend, Tolerance.Order, spikes.VectorStrength!.Value);
        Check ofPhase = CheckOf(spikes.PhaseChange?.Times(LeftInLastFifth), Tolerance.Phase, result: default);
        return Settling.Doubt("vector_strength, and with it coherence,", ofStrength)
            ?? (Ratio is { RotationNumber: 1 } ? Settling.Doubt("locked_phase", ofPhase) : null);
    }

    private Check CheckOf(Estimate? bias, Tolerance tolerance, Estimate result) =>
        new(bias, tolerance.ForOneCause(result), spikes.Freedom);
}
