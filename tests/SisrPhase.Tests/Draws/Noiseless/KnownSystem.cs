namespace SisrPhase.Tests.Draws;

/// <summary>A noiseless system in its natural units, and what it settles on. The first variable spikes.</summary>
/// <param name="Parameters">The names and values that the formulas use.</param>
/// <param name="Equations">The rates and the initial values.</param>
/// <param name="Period">The time in which the whole state repeats, or null if the system comes to rest.</param>
/// <param name="Settling">A time by which the transient has surely died.</param>
internal sealed record KnownSystem(
    (string Name, double Value)[] Parameters,
    Equation[] Equations,
    double? Period,
    double Settling
)
{
    /// <summary>A transient has died after this many of its time constants: e⁻¹⁶ is 1e-7.</summary>
    public const double TimeConstants = 16;

    /// <summary>The resets. Their order must not matter.</summary>
    public GlobalLine[] Resets { get; init; } = [];

    /// <summary>The spikes in one period.</summary>
    public int Spikes { get; init; } = 1;

    /// <summary>Whether those spikes form one burst.</summary>
    public bool Bursts { get; init; }

    /// <summary>The file's dt, as a careful user of a fixed step would choose it.</summary>
    public double Step { get; init; } = 0.01;

    /// <summary>The file's total, if it is to end before the transient has died.</summary>
    public double? CutShort { get; init; }

    public string SpikeVariable => Equations[0].Variable;
}

/// <summary>Assignments made when a condition passes zero upward (+1), downward (−1) or either way (0).</summary>
internal sealed record GlobalLine(int Direction, string Variable, string Level, params (string, string)[] Assignments);
