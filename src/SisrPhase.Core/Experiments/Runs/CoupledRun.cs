using SisrPhase.Experiments.Estimation;
using SisrPhase.Experiments.Predictions;
using SisrPhase.Experiments.Runs;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;

namespace SisrPhase.Experiments;

/// <summary>Pairs of like oscillators that are coupled, Eq. (8) or a reduction. φ = θ₁ − θ₂ starts uniform.</summary>
public sealed partial class CoupledRun
{
    /// <summary>The density of φ is given in this many equal bins of (−π, π].</summary>
    public const int Bins = 32;

    // A density near a phase is the mean over the bins within this angle.
    private const double Near = 0.3;

    private readonly CoupledTrial trial;

    // What the error of D_e adds to the share's, in a phase model.
    private readonly double inherited;

    /// <summary>Runs as many pairs as the settings have paths.</summary>
    public CoupledRun(RunSettings settings, Coupling coupling, Runner runner)
        : this(SelfCheck.Run(settings, own => new CoupledTrial(own, coupling, runner))) { }

    internal CoupledRun(CoupledTrial trial, PairPrediction? prediction = null)
    {
        this.trial = trial;
        inherited = trial.Settings.Model.HasStates() ? 0 : prediction?.ShareError ?? 0;
        Diagnostics = WarningLists.Found([
            trial.Settling.Doubt ?? (prediction is null ? null : CheckHops(prediction)),
            .. trial.Doubts,
            prediction is null ? null : CheckPrediction(prediction),
        ]);
    }

    /// <summary>The share of the last fifth of the run spent at |φ| &gt; π/2.</summary>
    public Estimate AntiphaseShare => trial.AntiphaseShare.Widened(inherited);

    /// <summary>The spike levels, if the coupling has moved the cycle off the free system's.</summary>
    public (double Rearm, double Threshold)? MovedLevels => trial.Levels.Moved;

    /// <summary>How long it ran, which <see cref="RunSettings.MayExtend"/> lets be more than was asked.</summary>
    public double Duration => trial.Settings.Duration;

    /// <summary>The density of φ in each bin, over the last fifth of the run.</summary>
    public IReadOnlyList<Estimate> Density =>
        [.. Enumerable.Range(0, Bins).Select(own => trial.Mean(bin => bin == own ? Bins / Math.Tau : 0))];

    /// <summary>The times of the series.</summary>
    public IReadOnlyList<double> Times => trial.Clock.SeriesTimes();

    /// <summary>φ in (−π, π] at each time, for the first hundred pairs.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Paths => trial.Kept;

    /// <summary>Why a result may mislead. Empty where all are sound.</summary>
    public IReadOnlyList<Warning> Diagnostics { get; }

    /// <summary>The phase at the centre of a bin.</summary>
    public static double BinCentre(int bin) => -Math.PI + (Math.Tau * (bin + 0.5) / Bins);

    /// <summary>
    /// The same run beside its prediction. It warns if it contradicts that, and its error includes that of a D_e which
    /// it was posed with.
    /// </summary>
    public CoupledRun ComparedWith(PairPrediction prediction) => new(trial, prediction);

    /// <summary>The total variation distance to the predicted density, once that is merged into the bins.</summary>
    public Estimate DistanceTo(PairPrediction prediction)
    {
        double[] predicted = SharesOf(prediction);
        bool Exceeds(int bin) => trial.Shares[bin] / trial.Pairs > predicted[bin];
        double expected = Enumerable.Range(0, Bins).Where(Exceeds).Sum(bin => predicted[bin]);
        return ShareIn(Exceeds).Minus(new Estimate(expected, ErrorAgainst(prediction)));
    }

    /// <summary>The mean density over the bins within 0.3 of ±phase, for a phase from 0 to π.</summary>
    public Estimate DensityNear(double phase)
    {
        double centre = Math.Abs(Angle.Signed(phase));
        bool IsNear(int bin) => Math.Abs(Math.Abs(BinCentre(bin)) - centre) < Near;
        return ShareIn(IsNear).Times(Bins / Math.Tau / Enumerable.Range(0, Bins).Count(IsNear));
    }

    private static double[] SharesOf(PairPrediction prediction)
    {
        double total = prediction.Density.Sum();
        return [.. prediction.Density.Chunk(prediction.Density.Count / Bins).Select(merged => merged.Sum() / total)];
    }

    // A phase model and its prediction have the same D_e.
    private double ErrorAgainst(PairPrediction prediction) =>
        trial.Settings.Model.HasStates() ? prediction.ShareError : 0;

    private Estimate ShareIn(Func<int, bool> isCounted) => trial.Mean(bin => isCounted(bin) ? 1 : 0);

    // Hops between basins may be too rare for the run to show, while the averaged equation knows where they lead.
    private Warning? CheckHops(PairPrediction prediction) =>
        !trial.Problem.IsNoiseless
        && Math.Abs(prediction.StationaryAntiphaseShare - prediction.AntiphaseShare) > Tolerance.Order.Size
            ? new Warning(
                WarningCode.Transient,
                FormattableString.Invariant($"The pairs hop between their basins too rarely for this run. ")
                    + FormattableString.Invariant($"The averaged equation says that antiphase_share goes on to ")
                    + FormattableString.Invariant($"{prediction.StationaryAntiphaseShare:G2}."),
                $"Take it as the share at this duration, or run for far longer."
            )
            : null;

    // The prediction is of the same stretch of time, so it holds for a transient too.
    private Warning? CheckPrediction(PairPrediction prediction)
    {
        // On the scale of arcsin √share a small share is held to a tighter bound, as its errors are smaller too.
        static double Scaled(double share) => Math.Asin(Math.Sqrt(Math.Clamp(share, 0, 1)));
        Estimate share = trial.AntiphaseShare.Widened(ErrorAgainst(prediction));
        double error = share.StandardError ?? 1;
        var ofShare = new Comparison("antiphase_share", share, prediction.AntiphaseShare, Tolerance.Order)
        {
            Difference = new Estimate(
                Scaled(share.Value) - Scaled(prediction.AntiphaseShare),
                Math.Max((Scaled(share.Value + error) - Scaled(share.Value - error)) / 2, Scaled(1.0 / trial.Pairs) / 2)
            ),
        };

        double cosine = SharesOf(prediction).Select((own, bin) => own * Math.Cos(BinCentre(bin))).Sum();
        Estimate measured = trial.MeanCosine.Widened(2 * ErrorAgainst(prediction));
        return Comparison.Contradiction(
            ofShare,
            trial.Pairs > 1 ? new("the mean of cos φ", measured, cosine, PairSettling.CosineTolerance) : null
        );
    }
}
