namespace SisrPhase.Equations;

/// <summary>What a file may ask for. Together they bound the time and memory that reading it takes.</summary>
internal static class OdeLimits
{
    /// <summary>Of the text, and again once its arrays are written out.</summary>
    public const int Characters = 1 << 20;

    /// <summary>
    /// Of brackets, signs, calls, and quantities that are defined further down, all counted together.
    /// </summary>
    public const int Nesting = 100;

    public const int ArrayLength = 1000;

    public const int Variables = 1000;

    /// <summary>Of Wiener processes, and again of resets.</summary>
    public const int Sources = 1000;

    /// <summary>Of names, numbers and calls in all formulas, once every function is written out.</summary>
    public const int Operands = 200_000;
}
