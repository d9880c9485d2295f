using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Escape;

/// <summary>The size of what the kinetic theory leaves out, each as a share of the result that it moves.</summary>
internal sealed class KineticErrors(Neuron neuron, KineticTheory theory)
{
    // Against simulations over the whole range, these keep ω_e within 1% and D_e within 10% wherever nothing is said.
    private const double MostLag = 0.5;
    private const double MostInFrequency = 0.008;
    private const double MostInDiffusion = 0.045;
    private const double LeastCaptured = 0.99;

    // The other terms of second order add up to this many times the lag's.
    private const double SecondOrders = 2.5;

    private const string Advice = "Use sisr simulate with --model full.";

    private readonly BranchPassage[] passages = [theory.Along(Branch.Left), theory.Along(Branch.Right)];

    /// <summary>The mean lag of ln(rate) at the jumps, on the branch where it is larger. The theory is first order in it.</summary>
    private double Lag => passages.Max(passage => passage.Mean(i => Math.Abs(passage.Law.Delay(passage.Progress[i]))));

    /// <summary>Of ω_e: the second order in the lag.</summary>
    private double LagInFrequency => InFrequency((law, progress) => Math.Pow(law.Delay(progress), 2) / 2);

    /// <summary>Of ω_e: y diffuses inside a well, and the rate is convex in y.</summary>
    private double DiffusionInFrequency => InFrequency((law, progress) =>
    {
        double steepness = law.LogRateSlope(progress);
        double forgetting = Math.Abs(law.SpeedSlope(progress)) + Math.Abs(steepness * law.Speed(progress)) + Math.Exp(law.LogRate(progress));
        double variance = DiffusionOfY(law, progress) / (2 * forgetting);
        return steepness * steepness * variance / 2;
    });

    /// <summary>Of D_e: the same diffusion moves the phase by Z_y.</summary>
    private double DiffusionInPhase
    {
        get
        {
            double sum = 0;
            double time = 0;
            foreach (BranchLaw law in passages.Select(passage => passage.Law))
            {
                foreach (OrbitPiece piece in theory.Pieces(law.Branch))
                {
                    sum += piece.Weight * piece.Sensitivity * piece.Sensitivity * DiffusionOfY(law, law.Branch.Sign() * piece.Y);
                    time += piece.Weight;
                }
            }

            return sum / time / theory.Diffusion;
        }
    }

    /// <summary>Of D_e: the part of the variance that comes from landings at which the neuron is thrown straight back.</summary>
    private double LateLandings
    {
        get
        {
            double late = 0;
            double all = 0;
            foreach ((BranchPassage from, BranchPassage to) in passages.Zip(passages.Reverse()))
            {
                double Share(int i) => from.Time[i] - to.TimeAt(from.Landing[i]);
                double mean = from.Mean(Share);
                late += from.Mean(i => Math.Pow(Share(i) - mean, 2) * (1 - Math.Exp(-to.HazardAt(from.Landing[i]))));
                all += from.Variance(Share);
            }

            return late / all;
        }
    }

    /// <summary>The first cause by which the theory is out of its range, or null.</summary>
    public string? Doubt()
    {
        if (Lag > MostLag)
        {
            return Invariant($"The time scales are not well separated: while x relaxes, the escape rate changes by a factor of e^{Lag:G2}. {Advice}");
        }

        if (theory.CapturedProbability < LeastCaptured || LateLandings > MostInDiffusion)
        {
            return $"The neuron may jump back as soon as it lands, which the kinetic theory's moments ignore. {Advice}";
        }

        double ofFrequency = (SecondOrders * LagInFrequency) + DiffusionInFrequency;
        if (ofFrequency > MostInFrequency)
        {
            string cause = DiffusionInFrequency > ofFrequency / 2 ? "the diffusion of y inside a well" : "terms of second order in eps";
            return Invariant($"The kinetic theory leaves out {cause}, which may move omega_e by about {ofFrequency:0.#%} here. {Advice}");
        }

        double ofDiffusion = DiffusionInPhase;
        return ofDiffusion > MostInDiffusion
            ? Invariant($"The kinetic theory leaves out the diffusion of y inside a well, which may raise D_e by {ofDiffusion:0%} or more here. {Advice}")
            : null;
    }

    // x scatters about its mean M with a spectrum of ε D M′² at low frequency, and y integrates it.
    private double DiffusionOfY(BranchLaw law, double progress) => neuron.Epsilon * neuron.Noise * Math.Pow(law.SpeedSlope(progress), 2);

    // A change of ln(rate) by 1 moves a jump by the time in which the rate acts or grows.
    private double InFrequency(Func<BranchLaw, double, double> errorOfLogRate)
    {
        double Shift(BranchPassage passage) => passage.Mean(i =>
        {
            double progress = passage.Progress[i];
            double growth = Math.Abs(passage.Law.LogRateSlope(progress) * passage.Law.Speed(progress));
            return errorOfLogRate(passage.Law, progress) / Math.Max(passage.Rate[i], growth);
        });
        return passages.Sum(Shift) * theory.Frequency / Math.Tau;
    }
}
