using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>
/// The mean-return-time phase on one branch, which solves v Θ′ + κ (Θ_other − Θ) = ω_e, and its slope.
/// </summary>
/// <remarks>
/// With S the other branch's clock at the landing, G = ⟨time left − S⟩ obeys dG/dt = −1 + κ (G + S), and
/// Θ = const − ω_e G. Its slope q = dG/du obeys dq/dt = (κ − v′) q + κ′ (G + S) + κ S′, which stays regular where
/// v = 0. Both are stable backward.
/// </remarks>
internal sealed class ReturnPhase
{
    // A floor on the nondimensional speed at a landing, by which the slope of the clock is divided.
    private const double SlowestLanding = 1e-3;
    private const double NegligibleOccupation = 1e-9;

    private readonly BranchPassage passage;
    private readonly double[] phase;
    private readonly double[] sensitivity;
    private readonly double[] occupation;

    public ReturnPhase(BranchPassage passage, BranchPassage other, double frequency, double origin)
    {
        this.passage = passage;
        BranchLaw law = passage.Law;
        double[] u = passage.Progress;
        double[] rate = passage.Rate;
        double[] clock = [.. passage.Landing.Select(other.TimeAt)];
        double[] timeLeft = Backward(growthAt: i => rate[i], sourceAt: i => (rate[i] * clock[i]) - 1);

        double ClockSlope(int i) =>
            law.LandingSlope(u[i]) / Math.Max(other.Law.Speed(passage.Landing[i]), SlowestLanding / law.Scaling.Time);
        double[] slope = Backward(
            growthAt: i => rate[i] - Math.Min(law.SpeedSlope(u[i]), rate[i] / 2),
            sourceAt: i => rate[i] * ((law.LogRateSlope(u[i]) * (timeLeft[i] + clock[i])) + ClockSlope(i))
        );
        phase = [.. timeLeft.Select(g => frequency * (origin - g))];
        sensitivity = [.. slope.Select(q => -frequency * q / law.Stride)];

        // The stationary density: the neuron has landed before this point, and has not left.
        double[] departures = [.. other.Landing.Select(landing => -landing)];
        double HazardOfOther(double progress) => Interpolation.Read(departures, other.Hazard, -progress);
        occupation = [.. u.Select((progress, i) => Math.Exp(-passage.Hazard[i] - HazardOfOther(progress)))];
    }

    public Branch Branch => passage.Law.Branch;

    public double PhaseAt(double y) => Interpolation.Read(passage.Progress, phase, passage.Law.ProgressAt(y));

    public double SensitivityAt(double y) =>
        Interpolation.Read(passage.Progress, sensitivity, passage.Law.ProgressAt(y));

    /// <summary>The branch in short pieces, each weighted by the time that a cycle spends in it.</summary>
    public IEnumerable<OrbitPiece> Pieces()
    {
        for (int i = 1; i < phase.Length; i++)
        {
            if (occupation[i] > NegligibleOccupation)
            {
                double time = passage.Time[i] - passage.Time[i - 1];
                yield return new OrbitPiece(
                    From: phase[i - 1],
                    To: phase[i],
                    Weight: time * (occupation[i - 1] + occupation[i]) / 2,
                    Sensitivity: (sensitivity[i - 1] + sensitivity[i]) / 2,
                    Y: passage.Law.Y((passage.Progress[i - 1] + passage.Progress[i]) / 2)
                );
            }
        }
    }

    // Solves w′ = growth · w + source by the trapezoidal rule, from the balance that holds where escape is immediate.
    private double[] Backward(Func<int, double> growthAt, Func<int, double> sourceAt)
    {
        double[] w = new double[passage.Time.Length];
        double growth = growthAt(w.Length - 1);
        double source = sourceAt(w.Length - 1);
        w[^1] = -source / growth;
        for (int i = w.Length - 2; i >= 0; i--)
        {
            double half = (passage.Time[i + 1] - passage.Time[i]) / 2;
            double known = w[i + 1] - (half * ((growth * w[i + 1]) + source));
            growth = growthAt(i);
            source = sourceAt(i);
            w[i] = (known - (half * source)) / (1 + (half * growth));
        }

        return w;
    }
}
