using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>The mean-return-time phase on one branch: the solution of v Θ′ + κ (Θ_other − Θ) = ω_e, and its slope.</summary>
/// <remarks>
/// With S the other branch's clock at the landing, G = ⟨time left − S⟩ obeys dG/dt = −1 + κ (G + S), and Θ = const − ω_e G.
/// Its slope q = dG/du obeys dq/dt = (κ − v′) q + κ′ (G + S) + κ S′, which stays regular where v = 0. Both are stable backward.
/// </remarks>
internal sealed class ReturnPhase
{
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
        double[] left = Backward(i => rate[i], i => (rate[i] * clock[i]) - 1);
        double[] slope = Backward(
            i => rate[i] - Math.Min(law.SpeedSlope(u[i]), rate[i] / 2),
            i => rate[i] * ((law.LogRateSlope(u[i]) * (left[i] + clock[i])) + (law.LandingSlope(u[i]) / Math.Max(other.Law.Speed(passage.Landing[i]), 1e-3))));
        phase = [.. left.Select(g => frequency * (origin - g))];
        sensitivity = [.. slope.Select(q => -law.Branch.Sign() * frequency * q)];

        // The stationary density: the neuron has landed before this point, and has not left.
        double[] departures = [.. other.Landing.Select(landing => -landing)];
        occupation = [.. u.Select((progress, i) => Math.Exp(-passage.Hazard[i] - BranchPassage.Read(departures, other.Hazard, -progress)))];
    }

    public Branch Branch => passage.Law.Branch;

    public double PhaseAt(double y) => BranchPassage.Read(passage.Progress, phase, Branch.Sign() * y);

    public double SensitivityAt(double y) => BranchPassage.Read(passage.Progress, sensitivity, Branch.Sign() * y);

    /// <summary>The branch in short pieces, each weighted by the time that a cycle spends in it.</summary>
    public IEnumerable<OrbitPiece> Pieces() => Enumerable.Range(1, phase.Length - 1)
        .Where(i => occupation[i] > 1e-9)
        .Select(i => new OrbitPiece(
            phase[i - 1],
            phase[i],
            (passage.Time[i] - passage.Time[i - 1]) * (occupation[i - 1] + occupation[i]) / 2,
            (sensitivity[i - 1] + sensitivity[i]) / 2,
            Branch.Sign() * (passage.Progress[i - 1] + passage.Progress[i]) / 2));

    // Solves w′ = growth · w + source by the trapezoidal rule, from the balance that holds where escape is immediate.
    private double[] Backward(Func<int, double> growthAt, Func<int, double> sourceAt)
    {
        double[] w = new double[passage.Time.Length];
        (double growth, double source) = (growthAt(w.Length - 1), sourceAt(w.Length - 1));
        w[^1] = -source / growth;
        for (int i = w.Length - 2; i >= 0; i--)
        {
            double half = (passage.Time[i + 1] - passage.Time[i]) / 2;
            double known = w[i + 1] - (half * ((growth * w[i + 1]) + source));
            (growth, source) = (growthAt(i), sourceAt(i));
            w[i] = (known - (half * source)) / (1 + (half * growth));
        }

        return w;
    }
}
