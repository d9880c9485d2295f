namespace SisrPhase.Experiments;

/// <summary>What is added to the rate of a problem's input variable.</summary>
public abstract class Input
{
    private protected Input(double mu) => Mu = mu;

    /// <summary>Its strength μ.</summary>
    public double Mu { get; }
}
