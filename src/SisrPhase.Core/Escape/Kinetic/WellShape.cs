namespace SisrPhase.Escape;

/// <summary>
/// A well of the fast variable at frozen progress u, in fast time: dx = f dτ + √D dW, in Itô's sense. It is turned so
/// that the way out is towards larger x.
/// </summary>
internal abstract class WellShape
{
    /// <summary>D, or its value at the fold if it varies.</summary>
    public abstract double Noise { get; }

    /// <summary>The progress at which the well vanishes.</summary>
    public abstract double Fold { get; }

    /// <summary>The range of progress over which noise rounds off the fold.</summary>
    public abstract double FoldWidth { get; }

    /// <summary>The x beyond the barrier from which there is no way back.</summary>
    public abstract double Absorber { get; }

    /// <summary>The x of the well's bottom, or past the fold that of the fold.</summary>
    public abstract double Bottom(double progress);

    /// <summary>−∫ 2f/D dx between two places that are close together, which is 2ΔU/D where D is constant.</summary>
    public abstract double BarrierOverNoise(double from, double to, double progress);

    /// <summary>The potential 2U/D at each of the points x, up to a constant.</summary>
    public abstract double[] Heights(double[] x, double progress);

    /// <summary>D at one place.</summary>
    public virtual double NoiseAt(double x, double progress) => Noise;

    /// <summary>du/dt, or the part of it that depends on x. Its mean over the well is called the depth.</summary>
    public abstract double SlowDrift(double x, double progress);
}
