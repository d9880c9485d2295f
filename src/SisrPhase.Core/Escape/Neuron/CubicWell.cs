using SisrPhase.Model;

namespace SisrPhase.Escape;

/// <summary>
/// The neuron's left well, dx = (f(x) + u) dτ + √D dW with u = −y. The right one is its mirror image.
/// </summary>
internal sealed class CubicWell(double noise) : WellShape
{
    public const double LeastNoise = 1e-4;
    public const double MostNoise = 0.3;

    /// <summary>The neuron counts as having left once it has crossed over to |x| = 1.</summary>
    public const double FarSide = 1;

    public override double Noise => noise;

    public override double Fold => Nullcline.Fold;

    public override double FoldWidth => Math.Pow(noise, 2.0 / 3);

    public override double Absorber => FarSide;

    public static bool Covers(double noise) => noise is >= LeastNoise and <= MostNoise;

    /// <summary>The table depends on D alone, so it serves both branches and every a and ε.</summary>
    public static Answer<WellTable> Tabulate(double noise)
    {
        if (!Covers(noise))
        {
            return Answer<WellTable>.None(
                FormattableString.Invariant($"The kinetic theory needs a noise from 1e-4 to 0.3, not {noise}: ")
                    + "outside that, jumps are not rare escapes from a well.",
                $"Use {SettingNames.Simulation} with {SettingNames.FullModel}."
            );
        }

        return new(WellTable.Solve(new CubicWell(noise)));
    }

    public override double Bottom(double progress) => -Nullcline.Depth(progress);

    public override double BarrierOverNoise(double from, double to, double progress) =>
        Height(to, progress) - Height(from, progress);

    public override double[] Heights(double[] x, double progress) => [.. x.Select(place => Height(place, progress))];

    public override double SlowDrift(double x, double progress) => -x;

    private double Height(double x, double progress) => 2 * Potential.U(x, -progress) / noise;
}
