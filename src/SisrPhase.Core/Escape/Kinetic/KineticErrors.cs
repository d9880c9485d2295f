using SisrPhase.Model;
using static System.FormattableString;

namespace SisrPhase.Escape;

/// <summary>The size of what the kinetic theory leaves out, each as a share of the result that it moves.</summary>
internal sealed class KineticErrors(KineticTheory theory)
{
    // Against simulations over the whole range, these keep ω_e within 1% and D_e within 10% wherever nothing is said.
    private const double MostLag = 0.5;
    private const double MostInFrequency = 0.008;
    private const double MostInDiffusion = 0.045;
    private const double LeastCaptured = 0.99;

    // The other terms of second order add up to this many times the lag's.
    private const double SecondOrders = 2.5;

    private static readonly FormattableString Advice = $"Use {SettingNames.Simulation} with {SettingNames.FullModel}.";

    private readonly BranchPassage[] passages = [theory.Along(Branch.Left), theory.Along(Branch.Right)];

    /// <summary>The first cause by which the theory is out of its range, or null.</summary>
    public Warning? FirstTooLarge()
    {
        Nondimensionalisation scaling = passages[0].Law.Scaling;
        string wandering = $"the diffusion of {scaling.SlowName} inside a well";
        double lag = passages.Max(MeanLag);
        if (lag > MostLag)
        {
            return new Warning(
                WarningCode.TimeScales,
                $"The time scales are not well separated: while {scaling.FastName} relaxes, "
                    + Invariant($"the escape rate changes by a factor of e^{lag:G2}."),
                Advice
            );
        }

        if (theory.CapturedProbability < LeastCaptured || LateLandings() > MostInDiffusion)
        {
            return new Warning(
                WarningCode.JumpsBack,
                "The neuron may jump back as soon as it lands, which the kinetic theory's moments ignore.",
                Advice
            );
        }

        double ofWandering = InFrequency(RateGainedByDiffusion);
        double ofFrequency = (SecondOrders * InFrequency(SecondOrderOfLag)) + ofWandering;
        if (ofFrequency > MostInFrequency)
        {
            string cause = ofWandering > ofFrequency / 2 ? wandering : "terms of second order in eps";
            return new Warning(
                WarningCode.KineticFrequency,
                $"The kinetic theory leaves out {cause}, "
                    + Invariant($"which may move omega_e by about {ofFrequency:0.#%} here."),
                Advice
            );
        }

        double ofDiffusion = DiffusionInPhase();
        if (ofDiffusion > MostInDiffusion)
        {
            return new Warning(
                WarningCode.KineticDiffusion,
                $"The kinetic theory leaves out {wandering}, "
                    + Invariant($"which may raise D_e by {ofDiffusion:0%} or more here."),
                Advice
            );
        }

        return null;
    }

    // The theory is first order in the lag of ln(rate) at the jumps.
    private static double MeanLag(BranchPassage passage) =>
        passage.Mean(i => Math.Abs(passage.Law.Delay(passage.Progress[i])));

    private static double SecondOrderOfLag(BranchLaw law, double progress) => Math.Pow(law.Delay(progress), 2) / 2;

    // y diffuses inside a well, and the rate is convex in y.
    private static double RateGainedByDiffusion(BranchLaw law, double progress)
    {
        double steepness = law.LogRateSlope(progress);
        double relaxing = Math.Abs(law.SpeedSlope(progress));
        double passing = Math.Abs(steepness * law.Speed(progress));
        double leaving = Math.Exp(law.LogRate(progress));
        double variance = law.Diffusion(progress) / (2 * (relaxing + passing + leaving));
        return steepness * steepness * variance / 2;
    }

    // A change of ln(rate) by 1 moves a jump by the time in which the rate acts or grows.
    private double InFrequency(Func<BranchLaw, double, double> errorOfLogRate)
    {
        double Shift(BranchPassage passage, int node)
        {
            double progress = passage.Progress[node];
            double growth = Math.Abs(passage.Law.LogRateSlope(progress) * passage.Law.Speed(progress));
            return errorOfLogRate(passage.Law, progress) / Math.Max(passage.Rate[node], growth);
        }

        double delay = passages.Sum(passage => passage.Mean(node => Shift(passage, node)));
        return delay * theory.Frequency / Math.Tau;
    }

    // The diffusion of y moves the phase by Z_y. This is what that adds to D_e, as a share of it.
    private double DiffusionInPhase()
    {
        double sum = 0;
        double time = 0;
        foreach (BranchLaw law in passages.Select(passage => passage.Law))
        {
            foreach (OrbitPiece piece in theory.Pieces(law.Branch))
            {
                double diffusion = law.Diffusion(law.ProgressAt(piece.Y)) * law.Stride * law.Stride;
                sum += piece.Weight * piece.Sensitivity * piece.Sensitivity * diffusion;
                time += piece.Weight;
            }
        }

        return sum / time / theory.Diffusion;
    }

    // The share of D_e that comes from landings at which the neuron is thrown straight back.
    private double LateLandings()
    {
        double late = 0;
        double all = 0;
        foreach ((BranchPassage from, BranchPassage to) in passages.Zip(passages.Reverse()))
        {
            Func<int, double> share = from.ShareBefore(to);
            double mean = from.Mean(share);
            double ThrownBack(int node) => 1 - Math.Exp(-to.HazardAt(from.Landing[node]));
            late += from.Mean(node => Math.Pow(share(node) - mean, 2) * ThrownBack(node));
            all += from.Variance(share);
        }

        return late / all;
    }
}
