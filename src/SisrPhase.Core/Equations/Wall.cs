namespace SisrPhase.Equations;

/// <summary>Reflecting walls for a variable. An end that is open is infinite.</summary>
internal sealed record Wall(int Variable, double Low, double High)
{
    // The value comes second, so that the kernel hands a NaN on.
    public Term Clamp(Term value)
    {
        Term above = double.IsFinite(Low) ? Term.Of(Operation.Max, Low, value) : value;
        return double.IsFinite(High) ? Term.Of(Operation.Min, High, above) : above;
    }

    /// <summary>
    /// A noisy step that ends beyond a wall is mirrored in it. Without noise the variable slides along it.
    /// </summary>
    public Term Confine(Term value, bool isNoisy)
    {
        value = isNoisy && double.IsFinite(Low) ? Term.Of(Operation.Max, value, (2 * Low) - value) : value;
        value = isNoisy && double.IsFinite(High) ? Term.Of(Operation.Min, value, (2 * High) - value) : value;
        return Clamp(value);
    }
}
