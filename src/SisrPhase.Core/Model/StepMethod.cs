namespace SisrPhase.Model;

/// <summary>How the full model is stepped.</summary>
public enum StepMethod
{
    /// <summary>Euler–Maruyama, of first order.</summary>
    Euler,

    /// <summary>Heun's, of second order in the mean. It needs additive noise.</summary>
    Heun,
}
