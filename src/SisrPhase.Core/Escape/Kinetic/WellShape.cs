namespace SisrPhase.Escape;

/// <summary>
/// A well of the fast variable at frozen progress u, in fast time: dx = −∂U/∂x dτ + √D dW. It is turned so that the
/// way out is towards larger x.
/// </summary>
internal abstract class WellShape
{
    /// <summary>D.</summary>
    public abstract double Noise { get; }

    /// <summary>The progress at which the well vanishes.</summary>
    public abstract double Fold { get; }

    /// <summary>The range of progress over which noise rounds off the fold.</summary>
    public abstract double FoldWidth { get; }

    /// <summary>The x beyond the barrier from which there is no way back.</summary>
    public abstract double Absorber { get; }

    /// <summary>The x of the well's bottom, or past the fold that of the fold.</summary>
    public abstract double Bottom(double progress);

    /// <summary>U(x; u).</summary>
    public abstract double PotentialAt(double x, double progress);

    /// <summary>The part of du/dt that depends on x. Its mean over the well is called the depth.</summary>
    public abstract double Pull(double x);
}
