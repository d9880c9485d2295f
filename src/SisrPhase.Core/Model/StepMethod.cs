using System.ComponentModel;

namespace SisrPhase.Model;

/// <summary>Names a stepper, for programs that were written before there were <c>Stepper</c> objects.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum StepMethod
{
    /// <summary>Euler–Maruyama, of first order.</summary>
    Euler,

    /// <summary>Heun's, of second order in the mean. It needs additive noise.</summary>
    Heun,

    /// <summary>The scheme that suits the problem.</summary>
    Auto,
}
