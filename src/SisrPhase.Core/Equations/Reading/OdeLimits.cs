namespace SisrPhase.Equations;

/// <summary>What a file may ask for. Together they bound the time and memory that reading it takes.</summary>
internal static class OdeLimits
{
    /// <summary>The most characters in the text, both before and after its arrays are expanded.</summary>
    public const int Characters = 1 << 20;

    /// <summary>
    /// The deepest nesting of brackets, signs, calls and quantities defined further down, all counted together.
    /// </summary>
    public const int Nesting = 100;

    public const int ArrayLength = 1000;

    public const int Variables = 1000;

    /// <summary>The most Wiener processes, and also the most resets.</summary>
    public const int Sources = 1000;

    /// <summary>The most names, numbers and calls in all formulas, once every function is expanded.</summary>
    public const int Operands = 200_000;
}
