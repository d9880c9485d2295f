using SisrPhase.Experiments.Estimation;
using SisrPhase.Experiments.Runs;
using SisrPhase.Experiments.Trials;
using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Experiments;

/// <summary>Pairs of like oscillators that are coupled, Eq. (8) or a reduction. φ = θ₁ − θ₂ starts uniform.</summary>
public sealed partial class CoupledRun
{
    /// <summary>The density of φ is given in this many equal bins of (−π, π].</summary>
    public const int Bins = 32;

    // A density near a phase is the mean over the bins within this angle.
    private const double Near = 0.3;

    private readonly CoupledTrial trial;

    /// <summary>Runs as many pairs as the settings have paths.</summary>
    public CoupledRun(RunSettings settings, Coupling coupling, Runner runner)
        : this(SelfCheck.Run(settings, own => new CoupledTrial(own, coupling, runner))) { }

    internal CoupledRun(CoupledTrial trial)
    {
        this.trial = trial;
        Diagnostics = [.. CheckTransient(), .. trial.Doubts];
    }

    /// <summary>The share of the last fifth of the run spent at |φ| &gt; π/2.</summary>
    public Estimate AntiphaseShare => trial.AntiphaseShare;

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

    /// <summary>The total variation distance to the predicted density, once that is merged into the bins.</summary>
    public Estimate DistanceTo(PairPrediction prediction)
    {
        double[] cells = [.. prediction.Density];
        double[] predicted = [.. cells.Chunk(cells.Length / Bins).Select(merged => merged.Sum() / cells.Sum())];
        bool Exceeds(int bin) => trial.Shares[bin] / trial.Pairs > predicted[bin];
        double expected = Enumerable.Range(0, Bins).Where(Exceeds).Sum(bin => predicted[bin]);
        return ShareIn(Exceeds).Minus(new Estimate(expected, 0));
    }

    /// <summary>The mean density over the bins within 0.3 of ±phase, for a phase from 0 to π.</summary>
    public Estimate DensityNear(double phase)
    {
        double centre = Math.Abs(Angle.Signed(phase));
        bool IsNear(int bin) => Math.Abs(Math.Abs(BinCentre(bin)) - centre) < Near;
        return ShareIn(IsNear).Times(Bins / Math.Tau / Enumerable.Range(0, Bins).Count(IsNear));
    }

    private Estimate ShareIn(Func<int, bool> isCounted) => trial.Mean(bin => isCounted(bin) ? 1 : 0);

    private IEnumerable<Warning> CheckTransient()
    {
        if (trial.Need != Need.None)
        {
            yield return new Warning(
                WarningCode.Transient,
                "The transient has not died: the share in antiphase changed by "
                    + Invariant($"{trial.ShareChanges.Mean:G2} from one fifth of the run to the last."),
                $"Run for longer to see the lasting state."
            );
        }
    }
}
